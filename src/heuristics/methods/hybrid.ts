/**
 * The hybrid metaheuristic of Lü, Glover and Hao (2010): tabu search on children of distant parents, in a pool that
 * values both quality and distance, where a vertex with heavy weights counts for more.
 */

import type { Solution } from "../../../core/maxcut.js";
import { differing, undecided, uniformCrossover } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const PARAMETERS = {
  /** The paper's pool, phi and beta, in this order. */
  population: 20,
  productShare: 0.2,
  valueShare: 0.6,
  /** The paper's probability that a child with the lowest score enters the pool all the same. */
  acceptance: 0.3,
  /** The paper's tabu search for random matrices: tenure n/150, and 5n moves without a new best. */
  tenureDivisor: 150,
  patiencePerVertex: 5,
  /** Ours. Weights are rounded up so that distances are exact, and this under the root keeps one more digit. */
  weightScale: 100,
};

export function hybrid(driver: Driver): never {
  const { random, n, sparse } = driver;
  const settings = sparse
    ? driver.standardTabu()
    : { tenure: n / PARAMETERS.tenureDivisor, patience: PARAMETERS.patiencePerVertex * n };
  const pool = new Pool(driver, PARAMETERS.population, importance(driver));
  pool.fill(() => driver.tabu(driver.freshSpins(), settings));
  for (;;) {
    const [a, b] = distantParents(driver, pool).map(({ spins }) => spins);
    // In the second combination the parents take turns to give their most profitable value.
    const child = random.below(2)
      ? uniformCrossover(driver, a, b)
      : driver.fillIn(undecided(a, differing(driver, a, b)), "in-turns", a).spins;
    pool.offerByScore(driver.tabu(child, settings), PARAMETERS.valueShare, PARAMETERS.acceptance);
  }
}

function distantParents(driver: Driver, pool: Pool): Solution[] {
  const mean = pool.meanDistance();
  const far = pool.pairs().filter(([a, b]) => pool.distance(a, b) >= mean);
  return far[driver.random.below(far.length)] ?? [pool.any(), driver.visit(driver.freshSpins())];
}

/** The paper's weights, from the coefficients that the objective has in bits. */
function importance({ problem: { size, objective } }: Driver): Float64Array {
  const { from, to, weight } = objective;
  const [linear, products] = [new Float64Array(size), new Float64Array(size)];
  for (let t = 0; t < weight.length; t++) {
    linear[from[t]] += weight[t];
    linear[to[t]] += weight[t];
    if (from[t] === 0) continue;
    products[from[t]] += Math.abs(weight[t]);
    products[to[t]] += Math.abs(weight[t]);
  }
  return linear.map((sum, v) =>
    Math.ceil(Math.sqrt(PARAMETERS.weightScale * (Math.abs(sum) + PARAMETERS.productShare * products[v]))),
  );
}
