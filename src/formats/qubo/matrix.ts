/** A QUBO as a dense matrix, in plain text or CSV. The objective is x'Qx as written, so Q may be a triangle or not. */

import type { Parsed, Source } from "../common/source.js";
import { readDense } from "../parsing/dense.js";
import { asQubo } from "../parsing/square.js";

export function read(source: Source): Parsed {
  return asQubo(source, readDense(source), "matrix");
}
