/**
 * The default portfolio. Annealing is the strongest method on sparse graphs and tabu search on dense models, and each
 * does better from the other's points. So ever longer annealing runs feed a pool, and between them tabu search starts
 * from kicked or relinked members, each time with a tenure drawn from the range that the papers span.
 */

import type { Solution } from "../../../core/maxcut.js";
import { partitionCrossover } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";
import { PARAMETERS as ANNEALING, annealOnce, coolingFor } from "./annealing.js";
import { kick } from "./iterated-tabu.js";
import { between } from "./relinking.js";

const PARAMETERS = {
  /** As in the path relinking of Wang, Lü, Glover and Hao (2012). */
  population: 10,
  /** Members differ in more than this share of the vertices, or the pool would fill with variants of one point. */
  spacing: 0.02,
  /** Moves of tabu search for each move of annealing, which is the stronger on sparse graphs. */
  tabuShare: { dense: 1, sparse: 0.5 },
  /** On sparse graphs of more vertices than this, tabu search falls ever further behind, and its share shrinks. */
  tabuReach: 2000,
  /** Annealing runs lengthen slowly while they feed tabu search, and fast where they do nearly all the work. */
  growth: { usual: 1.2, annealingAlone: 2, underTabuShare: 0.1 },
  /**
   * Tabu search waits until it is owed half of its patience, so that a short annealing run does not set off a round.
   */
  leastCreditPerVertex: 2,
  /** A kick flips up to n/4 vertices, the length in Glover, Lü and Hao (2010). */
  kickDivisor: 4,
  /**
   * Tenures are log-uniform between n over these: around the papers' n/100 to n/10, or their n/150 for large matrices.
   */
  tenureDivisors: { usual: [100, 8], largeDense: [300, 50] },
  leastLarge: 1000,
  /** A little under the papers' 5n, since a round with an unsuitable tenure should end soon. */
  patiencePerVertex: 4,
};

export function auto(driver: Driver): never {
  const { n, budget } = driver;
  const cooling = coolingFor(driver);
  const pool = new Pool(driver, PARAMETERS.population);
  const tabuShare = driver.sparse
    ? Math.min(1, PARAMETERS.tabuReach / n) * PARAMETERS.tabuShare.sparse
    : PARAMETERS.tabuShare.dense;
  const { usual, annealingAlone, underTabuShare } = PARAMETERS.growth;
  const growth = tabuShare < underTabuShare ? annealingAlone : usual;
  const admit = (point: Solution): void => {
    // Only in a sparse graph do the differences between two solutions fall apart into components.
    const merge = driver.sparse && pool.members.length > 0;
    pool.offer(
      merge ? driver.climb(partitionCrossover(driver, point.spins, pool.best().spins)) : point,
      PARAMETERS.spacing * n,
    );
    pool.offer(point, PARAMETERS.spacing * n);
  };
  for (let sweeps = ANNEALING.firstSweeps, credit = 0; ; sweeps *= growth) {
    const before = budget.used;
    admit(annealOnce(driver, cooling, sweeps));
    credit += tabuShare * (budget.used - before);
    while (credit > PARAMETERS.leastCreditPerVertex * n) {
      const start = budget.used;
      admit(tabuRound(driver, pool));
      credit -= budget.used - start;
    }
  }
}

function tabuRound(driver: Driver, pool: Pool): Solution {
  const { n, random, sparse } = driver;
  const [a, b] = [pool.any(), pool.any()];
  if (a === b || random.below(2) === 0) {
    driver.state.moveTo(a.spins);
    kick(driver, n / PARAMETERS.kickDivisor);
  } else {
    driver.state.moveTo(between(driver, a.spins, b.spins, random.below(2) ? "best" : "in-order"));
  }
  const { usual, largeDense } = PARAMETERS.tenureDivisors;
  const [shortest, longest] = (sparse || n < PARAMETERS.leastLarge ? usual : largeDense).map((divisor) => n / divisor);
  const tenure = shortest * (longest / shortest) ** random.fraction();
  return driver.tabu(undefined, { tenure, patience: PARAMETERS.patiencePerVertex * n });
}
