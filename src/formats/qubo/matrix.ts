/** A QUBO as a dense matrix, in plain text, CSV or code. The objective is x'Qx as written, so Q may be a triangle or not. */

import type { Parsed, Source } from "../common/source.js";
import { holdsValues } from "../parsing/code.js";
import { readDense } from "../parsing/dense.js";
import { asQubo } from "../parsing/square.js";

export async function read(source: Source): Promise<Parsed> {
  if (holdsValues(source)) return (await import("../python/read.js")).readAs("matrix", source);
  return asQubo(source, readDense(source), "matrix");
}
