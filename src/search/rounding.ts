/** Goemans and Williamson's rounding: each vertex takes the side of a random hyperplane on which its vector lies. */
import type { Random } from "../../bounds/random.js";
import type { Factor } from "../../bounds/relaxation.js";
import { scans } from "../../native/scans.js";
import type { Spins } from "../reformulate/maxcut.js";

export function roundFactor({ rank, values }: Factor, size: number, random: Random): Spins {
  const normal = new Float64Array(rank);
  for (let q = 0; q < rank; q++) normal[q] = random.normal();
  return scans().sidesOf(size, values, normal);
}
