/** A Max-Cut graph as the matrix of its weights: dense, or in Matrix Market form. */
import { readDense } from "./dense.js";
import { readMarket } from "./mtx.js";
import type { Parsed, Source } from "./source.js";
import { asGraph } from "./square.js";

export function read(source: Source): Parsed {
  return asGraph(source, /^\s*%%MatrixMarket/i.test(source.text) ? readMarket(source) : readDense(source));
}
