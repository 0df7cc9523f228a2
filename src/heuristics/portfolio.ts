/** What `heuristic` runs by default, in short steps, for a search that shares its thread with it. */
import { now } from "../../core/clock.js";
import type { MaxCut, Solution } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { Budget, LimitReached } from "./common/budget.js";
import { Driver } from "./common/driver.js";
import { AutoPortfolio } from "./methods/auto.js";
import { Repairer } from "./repair.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** A step stays near this, so that messages and limits do not wait long. */
  stepWork: 1e7,
  /** Milliseconds after which one native call is cut short, which only happens on a very large problem. */
  longestCall: 250,
  /** A move's work is a fixed part, and on a dense problem a vector operation for every so many vertices. */
  move: { fixed: 100, verticesPerUnit: 8 },
  /** A proposal of annealing, with its share of the flips. */
  proposalWork: 10,
};

export interface Portfolio {
  /** Searches for a few milliseconds, or a large problem for one pass, from `hint` if there is one. Returns the work done. */
  step(hint?: Spins): number;
}

/** `onSolution` hears of each feasible point that is the portfolio's best so far. */
export function createPortfolio(
  problem: MaxCut,
  seed: number,
  onSolution: (solution: Solution) => void,
  timeLeft = (): number => Infinity,
): Portfolio {
  const budget = new Budget({
    moves: Infinity,
    target: Infinity,
    stopFlag: new Int32Array(1),
    movesToTarget: new Float64Array(),
    get deadline() {
      return now() + Math.min(timeLeft(), PARAMETERS.longestCall);
    },
  });
  let best: Solution | undefined;
  const offer = (point?: Solution): void => {
    if (!point || (best && point.value <= best.value)) return;
    best = point;
    onSolution(point);
  };
  const hasRows = problem.rows.lower.length > 0;
  const driver = new Driver(problem, budget, seed, hasRows ? () => {} : offer);
  if (hasRows) {
    const repairer = new Repairer(driver);
    return {
      step(hint) {
        const before = repairer.work;
        untilLimit(() => offer(repairer.step(() => hint ?? repairer.nextStart(best), PARAMETERS.stepWork)));
        return repairer.work - before;
      },
    };
  }
  if (driver.n === 0) return { step: () => Infinity };
  const auto = new AutoPortfolio(driver, PARAMETERS.stepWork / (PARAMETERS.proposalWork * driver.n));
  const moveWork = PARAMETERS.move.fixed + (driver.sparse ? 0 : driver.n / PARAMETERS.move.verticesPerUnit);
  return {
    step(hint) {
      const before = budget.used;
      untilLimit(() => (hint ? auto.add(hint) : auto.step()));
      return moveWork * (budget.used - before);
    },
  };
}

function untilLimit(search: () => void): void {
  try {
    search();
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
  }
}
