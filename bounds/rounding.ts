/** Goemans and Williamson's rounding: each vertex takes the side of a random hyperplane on which its vector lies. */
import type { Random } from "../core/random.js";
import type { Spins } from "../core/terms.js";
import { scans } from "../native/scans.js";
import type { Factor } from "./relaxation.js";

export function roundFactor({ rank, values }: Factor, size: number, random: Random): Spins {
  return scans().sidesOf(size, rank, values, random.seed());
}
