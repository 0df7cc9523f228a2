/** A Max-Cut graph as the matrix of its weights: dense, in Matrix Market form, or as a program saved it. */

import type { Parsed, Source } from "../common/source.js";
import { holdsValues } from "../parsing/code.js";
import { readDense } from "../parsing/dense.js";
import { asGraph } from "../parsing/square.js";
import { readMarket } from "../qubo/mtx.js";

export async function read(source: Source): Promise<Parsed> {
  if (holdsValues(source)) return (await import("../python/read.js")).readAs("adjacency", source);
  return asGraph(source, /^\s*%%MatrixMarket/i.test(source.text) ? readMarket(source) : readDense(source));
}
