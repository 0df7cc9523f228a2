/** The inner loop of `src/presolve/window.ts`. */
import { addon } from "./addon.js";

interface Part {
  windowTies(weights: Float64Array, outside: Float64Array): Int32Array;
}

/**
 * For each member of a window, the first later one that it equals in every undominated pattern, as a literal, or -1.
 * `weights` is the matrix among the members, and `outside` holds the sum of the sizes of each one's other weights.
 */
export function windowTies(weights: Float64Array, outside: Float64Array): Int32Array {
  return addon<Part>().windowTies(weights, outside);
}
