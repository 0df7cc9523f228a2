import { Lagrangian } from "../native/lagrangian.js";
import type { Factor, Relaxation } from "./relaxation.js";

/** The relaxation's primal matrix in full, row by row. */
export function gramOf(relaxation: Relaxation, size: number): Float32Array {
  if (relaxation.gram) return relaxation.gram();
  const { rank, values } = relaxation.factor();
  const product = new Lagrangian();
  product.load(size, new Float64Array(size * size));
  product.setFactor(values, rank, Math.max(1, rank));
  return product.gram();
}

/** One row of `V V'`. */
export function gramRow({ rank, values }: Factor, size: number, vertex: number): Float32Array {
  const row = new Float32Array(size);
  for (let v = 0; v < size; v++) {
    let x = 0;
    for (let q = 0; q < rank; q++) x += values[vertex * rank + q] * values[v * rank + q];
    row[v] = x;
  }
  return row;
}
