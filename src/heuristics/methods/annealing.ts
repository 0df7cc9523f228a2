/**
 * Simulated annealing in sweeps, with temperatures scaled to the weights. A spin glass freezes at about the typical
 * size of a vertex's field, so a run cools from just under that. The best length is unknown, so each run is longer than
 * the last.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Cooling } from "../../../native/flip.js";
import type { Driver } from "../common/driver.js";

export const PARAMETERS = {
  /**
   * The first temperature, as a share of the mean field: just under freezing, since above it the point stays random.
   */
  hot: 0.75,
  /** The last, as a share of the median field. Few flips are then accepted, and steepest ascent does the rest. */
  cold: 0.16,
  /** The first run is short, so that even a huge graph soon has a good point. */
  firstSweeps: 16,
  /** Geometric growth keeps all earlier runs together within a constant factor of the last. */
  growth: 1.5,
  /** The median field is taken from about this many vertices, which spares sorting them all. */
  medianSample: 1000,
};

export function annealing(driver: Driver): never {
  const cooling = coolingFor(driver);
  for (let sweeps = PARAMETERS.firstSweeps; ; sweeps *= PARAMETERS.growth) annealOnce(driver, cooling, sweeps);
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
    const square = weight[t] * weight[t];
    squares[from[t]] += square;
    squares[to[t]] += square;
  }
  const mean = squares.reduce((sum, square) => sum + square, 0) / n;
  const stride = Math.ceil(n / PARAMETERS.medianSample);
  const sampled = Float64Array.from(
    { length: Math.ceil(n / stride) },
    (_, at) => squares[vertices[at * stride]],
  ).sort();
  const median = sampled[sampled.length >> 1];
  return {
    hot: PARAMETERS.hot * Math.sqrt(mean + 1),
    cold: PARAMETERS.cold * Math.sqrt(Math.max(1, Math.min(median, mean))),
  };
}
