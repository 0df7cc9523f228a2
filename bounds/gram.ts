import { Lagrangian } from "../native/lagrangian.js";
import type { Relaxation } from "./relaxation.js";

/** The relaxation's primal matrix in full, row by row. */
export function gramOf(relaxation: Relaxation, size: number): Float32Array {
  if (relaxation.gram) return relaxation.gram();
  const { rank, values } = relaxation.factor();
  const product = new Lagrangian();
  product.load(size, new Float64Array(size * size));
  product.setFactor(values, rank, Math.max(1, rank));
  return product.gram();
}
