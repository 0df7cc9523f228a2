/**
 * Constraints, for methods that know nothing of them. A method searches the bare objective, and now and then one of its
 * points starts the search for feasible points. Its runs are kept short, so that there are many starts, and grow
 * without end only while they find nothing.
 */

import type { Solution } from "../../core/maxcut.js";
import { type Spins, sumAt } from "../../core/terms.js";
import { mutated } from "./common/combine.js";
import type { Driver } from "./common/driver.js";
import { createFeasibleImprover, type FeasibleImprover, type FeasibleRun } from "./feasible/index.js";

const PARAMETERS = {
  /** The first call makes a move for each vertex, but at most this many, so that a first point comes soon. */
  firstMoves: 1000,
  /** Each call is this much longer than the last, since the length that is needed is unknown. */
  growth: 1.5,
  /** About how many terms one call may touch once a feasible point is known. */
  work: 1e8,
  /** A row's term counts as this many of the objective's, since a move also prices the rows that it changes. */
  rowTermCost: 8,
  /** Whatever the work, calls may grow long enough to flip every vertex and flip it back. */
  leastMovesPerVertex: 2,
  /** The native search counts moves in 32 bits. */
  mostMoves: 2 ** 30,
  /** One start in this many is random, so that the search is not confined to the incumbent's region. */
  restartOneIn: 3,
  /** The others flip up to n/4 vertices: that times a power of a uniform draw, so that most stay near. */
  mutation: { divisor: 4, power: 2 },
};

export class Repairer {
  private readonly improver: FeasibleImprover;
  private readonly longest: number;
  private moves: number;
  private due = 0;
  private current?: { readonly run: FeasibleRun; readonly moves: number };
  private found = false;
  /** Of all runs so far, in units of about a nanosecond. */
  work = 0;

  constructor(private readonly driver: Driver) {
    const { size, objective, rows } = driver.problem;
    this.improver = createFeasibleImprover(driver.problem);
    this.longest = Math.max(
      PARAMETERS.leastMovesPerVertex * size,
      PARAMETERS.work / (size + (objective.weight.length + PARAMETERS.rowTermCost * rows.weight.length) / size),
    );
    this.moves = Math.min(size, PARAMETERS.firstMoves);
  }

  /** Whether the method has had as many moves since the last repair as that took. */
  isDue(): boolean {
    return this.driver.budget.used >= this.due;
  }

  repair(start: Spins): Solution | undefined {
    let point = this.step(() => start);
    // A point of an unfinished run is given at once, as a limit may end the next slice.
    while (this.current && !point) point = this.step(() => start);
    return point;
  }

  /** Does a slice of the run that is under way, or of a new one, and gives that run's best point so far. */
  step(start: () => Spins, work?: number): Solution | undefined {
    const { budget, random, problem } = this.driver;
    const { moves: left, seconds, halt } = budget.next();
    if (!this.current) {
      const moves = Math.ceil(Math.min(this.moves, left));
      this.current = { run: this.improver.begin(start(), moves, random.seed()), moves };
    }
    const { run, moves } = this.current;
    const before = run.work();
    const isOver = run.advance({ work, seconds, halt });
    const spins = run.best();
    this.work += run.work() - before;
    if (isOver) {
      this.current = undefined;
      budget.charge(moves);
      this.due = budget.used + (this.found ? moves : 0);
      this.found ||= spins !== undefined;
      this.moves = Math.min(PARAMETERS.growth * this.moves, this.found ? this.longest : PARAMETERS.mostMoves);
    }
    return spins && { spins, value: sumAt(problem.objective, spins) };
  }

  /** With no method to give starts: the incumbent with some flips, or now and then a random point. */
  nextStart(incumbent: Solution | undefined): Spins {
    const { driver } = this;
    const spins = new Int8Array(driver.problem.size).fill(1);
    if (incumbent && driver.random.below(PARAMETERS.restartOneIn) > 0) {
      return mutated(
        driver,
        incumbent.spins,
        (driver.random.fraction() ** PARAMETERS.mutation.power * driver.n) / PARAMETERS.mutation.divisor,
      );
    }
    for (let v = 1; v < spins.length; v++) spins[v] = 2 * driver.random.below(2) - 1;
    return spins;
  }
}
