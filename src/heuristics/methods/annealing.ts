/**
 * Simulated annealing in sweeps, with temperatures scaled to the weights. A spin glass freezes at about the typical
 * size of a vertex's field, so a run cools from just under that. The best length is unknown, so each run is longer than
 * the last.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Cooling } from "../../../native/flip.js";
import type { Driver } from "../common/driver.js";

const HOT = 0.75;
const COLD = 0.16;
export const FIRST_SWEEPS = 16;

export function annealing(driver: Driver): never {
  const cooling = coolingFor(driver);
  for (let sweeps = FIRST_SWEEPS; ; sweeps *= 1.5) annealOnce(driver, cooling, sweeps);
}

export function annealOnce(driver: Driver, cooling: Cooling, sweeps: number): Solution {
  driver.state.moveTo(driver.freshSpins());
  return driver.climb(driver.anneal(cooling, sweeps * driver.n).spins);
}

/** Hot enough for the mean vertex, which the heavy ones dominate, and cold enough for the median one. */
export function coolingFor({ problem, vertices, n }: Driver): Cooling {
  const { from, to, weight } = problem.objective;
  const squares = new Float64Array(problem.size);
  for (let t = 0; t < weight.length; t++) {
    if (from[t] === 0) continue;
    squares[from[t]] += weight[t] ** 2;
    squares[to[t]] += weight[t] ** 2;
  }
  const mean = squares.reduce((sum, square) => sum + square, 0) / n;
  const stride = Math.ceil(n / 1000);
  const sampled = Float64Array.from(
    { length: Math.ceil(n / stride) },
    (_, at) => squares[vertices[at * stride]],
  ).sort();
  const median = sampled[sampled.length >> 1];
  return { hot: HOT * Math.sqrt(mean + 1), cold: COLD * Math.sqrt(Math.max(1, Math.min(median, mean))) };
}
