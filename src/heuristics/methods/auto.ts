/**
 * The default portfolio. Annealing is the strongest method on sparse graphs and tabu search on dense models, and each
 * does better from the other's points. So ever longer annealing runs feed a pool, and between them tabu search starts
 * from kicked or relinked members, each time with a tenure drawn from the range that the papers span.
 */

import type { Solution } from "../../../core/maxcut.js";
import { partitionCrossover } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";
import { annealOnce, coolingFor, FIRST_SWEEPS } from "./annealing.js";
import { kick } from "./iterated-tabu.js";
import { between } from "./relinking.js";

const POPULATION = 10;
const SPACING = 0.02;
/** On sparse graphs of more vertices than this, tabu search falls ever further behind, and gets ever less. */
const TABU_REACH = 2000;

export function auto(driver: Driver): never {
  const { n, budget } = driver;
  const cooling = coolingFor(driver);
  const pool = new Pool(driver, POPULATION);
  const tabuShare = driver.sparse ? Math.min(1, TABU_REACH / n) / 2 : 1;
  const growth = tabuShare < 0.1 ? 2 : 1.2;
  const admit = (point: Solution): void => {
    // Only in a sparse graph do the differences between two solutions fall apart into pieces.
    const merge = driver.sparse && pool.members.length > 0;
    pool.offer(merge ? driver.climb(partitionCrossover(driver, point.spins, pool.best().spins)) : point, SPACING * n);
    pool.offer(point, SPACING * n);
  };
  for (let sweeps = FIRST_SWEEPS, credit = 0; ; sweeps *= growth) {
    const before = budget.used;
    admit(annealOnce(driver, cooling, sweeps));
    credit += tabuShare * (budget.used - before);
    while (credit > 2 * n) {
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
    kick(driver, n / 4);
  } else {
    driver.state.moveTo(between(driver, a.spins, b.spins, random.below(2) ? "best" : "in-order"));
  }
  const [shortest, longest] = sparse || n < 1000 ? [n / 100, n / 8] : [n / 300, n / 50];
  return driver.tabu(undefined, { tenure: shortest * (longest / shortest) ** random.fraction(), patience: 4 * n });
}
