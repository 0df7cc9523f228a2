/**
 * The flip methods of the default portfolio. Annealing is the strongest on sparse graphs and tabu search on dense models, and each
 * does better from the other's points. So ever longer annealing runs feed a pool, and between them tabu search starts
 * from kicked or relinked members, each time with a tenure drawn from the range that the papers span.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Cooling } from "../../../native/flip.js";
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

export class AnnealingWithTabu {
  /** The value of the best point of its own making. */
  record = -Infinity;
  private readonly cooling: Cooling;
  private readonly pool: Pool;
  private readonly tabuShare: number;
  private sweeps: number = ANNEALING.firstSweeps;
  /** The moves that tabu search is owed. */
  private credit = 0;

  /** No annealing run is longer than `mostSweeps`. */
  constructor(
    private readonly driver: Driver,
    private readonly mostSweeps = Infinity,
  ) {
    const { tabuReach, tabuShare } = PARAMETERS;
    this.cooling = coolingFor(driver);
    this.pool = new Pool(driver, PARAMETERS.population);
    this.tabuShare = driver.sparse ? Math.min(1, tabuReach / driver.n) * tabuShare.sparse : tabuShare.dense;
  }

  /** One run of annealing or of tabu search. */
  step(): void {
    const { driver, tabuShare } = this;
    const before = driver.budget.used;
    if (this.credit > PARAMETERS.leastCreditPerVertex * driver.n) {
      this.add(tabuRound(driver, this.pool));
      this.credit -= driver.budget.used - before;
      return;
    }
    const { usual, annealingAlone, underTabuShare } = PARAMETERS.growth;
    this.add(annealOnce(driver, this.cooling, Math.min(this.sweeps, this.mostSweeps)));
    this.credit += tabuShare * (driver.budget.used - before);
    this.sweeps *= tabuShare < underTabuShare ? annealingAlone : usual;
  }

  add(point: Solution): void {
    const { driver, pool } = this;
    // Only in a sparse graph do the differences between two solutions fall apart into components.
    const merges = driver.sparse && pool.members.length > 0;
    const merged = merges ? driver.climb(partitionCrossover(driver, point.spins, pool.best().spins)) : point;
    for (const offered of [merged, point]) pool.offer(offered, PARAMETERS.spacing * driver.n);
    this.record = Math.max(this.record, merged.value, point.value);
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
