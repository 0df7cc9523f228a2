/**
 * Constraints, for methods that know nothing of them. A method searches the bare objective, and now and then one of its
 * points starts the search for feasible points. That search cannot be stopped, so its calls are kept short, and grow
 * only while they find nothing.
 */

import { now } from "../../core/clock.js";
import type { Solution } from "../../core/maxcut.js";
import { type Spins, sumAt } from "../../core/terms.js";
import { mutated } from "./common/combine.js";
import type { Driver } from "./common/driver.js";
import { createFeasibleImprover, type FeasibleImprover } from "./feasible/index.js";

/** About how many terms one call may touch, once a feasible point is known. */
const WORK = 1e8;
const MOST_MOVES = 2 ** 30;

export class Repairer {
  private readonly improver: FeasibleImprover;
  private readonly longest: number;
  private moves: number;
  private due = 0;
  private movesPerSecond = Infinity;
  private found = false;

  constructor(private readonly driver: Driver) {
    const { size, objective, rows } = driver.problem;
    this.improver = createFeasibleImprover(driver.problem);
    this.longest = Math.max(2 * size, WORK / (size + (objective.weight.length + 8 * rows.weight.length) / size));
    this.moves = Math.min(size, 1000);
  }

  /** Whether the method has had as many moves since the last repair as that took. */
  isDue(): boolean {
    return this.driver.budget.used >= this.due;
  }

  repair(start: Spins): Solution | undefined {
    const { budget, random, problem } = this.driver;
    const { moves: left, seconds = Infinity } = budget.next();
    const moves = Math.ceil(Math.min(this.moves, left, seconds * this.movesPerSecond));
    const began = now();
    const spins = this.improver.improve(start, moves, random.seed());
    this.movesPerSecond = (1000 * moves) / (now() - began);
    budget.charge(moves);
    this.due = budget.used + (this.found ? moves : 0);
    this.found ||= spins !== undefined;
    this.moves = Math.min(1.5 * this.moves, this.found ? this.longest : MOST_MOVES);
    return spins && { spins, value: sumAt(problem.objective, spins) };
  }

  /** With no method to give starts: the incumbent with some flips, or now and then a random point. */
  nextStart(incumbent: Solution | undefined): Spins {
    const { driver } = this;
    const spins = new Int8Array(driver.problem.size).fill(1);
    if (incumbent && driver.random.below(3) > 0) {
      return mutated(driver, incumbent.spins, (driver.random.fraction() ** 2 * driver.n) / 4);
    }
    for (let v = 1; v < spins.length; v++) spins[v] = 2 * driver.random.below(2) - 1;
    return spins;
  }
}
