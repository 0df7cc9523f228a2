/** Products of sets of vectors. A set's vectors have `size` values each, and lie one after another. */
import { addon } from "./addon.js";

interface Part {
  vectorDots(size: number, a: Float64Array, b: Float64Array, out: Float64Array): Float64Array;
  vectorAddCombinations(size: number, to: Float64Array, by: Float64Array, from: Float64Array): void;
}

/** The matrix of `a_i' b_j`, row by row. */
export function dots(size: number, a: Float64Array, b: Float64Array): Float64Array {
  return addon<Part>().vectorDots(size, a, b, new Float64Array((a.length / size) * (b.length / size)));
}

/** Adds to `to_i` the sum of `by_ij * from_j`. The two sets must not overlap. */
export function addCombinations(size: number, to: Float64Array, by: Float64Array, from: Float64Array): void {
  addon<Part>().vectorAddCombinations(size, to, by, from);
}
