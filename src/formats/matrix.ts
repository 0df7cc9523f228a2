/** A QUBO as a dense matrix, in plain text or CSV. The objective is x'Qx as written, so Q may be a triangle or not. */
import { readDense } from "./dense.js";
import type { Parsed, Source } from "./source.js";
import { asQubo } from "./square.js";

export function read(source: Source): Parsed {
  return asQubo(source, readDense(source), "matrix");
}
