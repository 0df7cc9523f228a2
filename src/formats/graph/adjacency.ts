/** A Max-Cut graph as the matrix of its weights: dense, or in Matrix Market form. */

import type { Parsed, Source } from "../common/source.js";
import { readDense } from "../parsing/dense.js";
import { asGraph } from "../parsing/square.js";
import { readMarket } from "../qubo/mtx.js";

export function read(source: Source): Parsed {
  return asGraph(source, /^\s*%%MatrixMarket/i.test(source.text) ? readMarket(source) : readDense(source));
}
