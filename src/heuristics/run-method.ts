/** One thread's share of a heuristic run: a method, a seed and stopping criteria in, and the best feasible point out. */
import { type MaxCut, type Solution, satisfies } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { Budget, LimitReached, type StoppingCriteria } from "./common/budget.js";
import { Driver } from "./common/driver.js";
import type { MethodContext } from "./common/method.js";
import type { MethodName } from "./names.js";
import { METHODS } from "./registry.js";

export interface MethodRun extends Pick<MethodContext, "thread" | "threads" | "unit" | "integers"> {
  readonly problem: MaxCut;
  readonly method: MethodName;
  readonly seed: number;
  readonly criteria: StoppingCriteria;
  readonly start?: Spins;
}

export interface MethodResult {
  readonly best?: Solution;
  readonly moves: number;
}

export interface MethodCallbacks {
  /** Called after every step. */
  readonly onStep?: (best: Solution | undefined, moves: number) => void;
  readonly migrate?: MethodContext["migrate"];
}

export async function runMethod(
  run: MethodRun,
  { onStep, migrate = () => [] }: MethodCallbacks = {},
): Promise<MethodResult> {
  const { problem, criteria } = run;
  const budget = new Budget(criteria);
  let best: Solution | undefined;
  const offer = (point: Solution | undefined): void => {
    if (point && (!best || point.value > best.value) && satisfies(problem, point.spins)) best = point;
    onStep?.(best, budget.used);
    if (best && best.value >= criteria.target) throw new LimitReached();
  };
  const onPoint = (point: Solution): void => {
    offer(point);
    if (repairer?.isDue()) offer(repairer.repair(point.spins));
  };
  const driver = new Driver(problem, budget, run.seed, onPoint, run.start);
  const repairer = problem.rows.lower.length > 0 ? new (await import("./repair.js")).Repairer(driver) : undefined;
  const method = await METHODS[run.method]();
  try {
    onPoint(driver.best);
    // Under constraints the bare objective's optima are poor starts, so `auto` spends nothing on them.
    if (repairer && problem.size > 1 && (run.method === "auto" || driver.n === 0)) {
      for (;;) offer(repairer.step(() => repairer.nextStart(best)));
    }
    if (driver.n > 0) method(driver, { ...run, migrate, incumbent: () => best });
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
  }
  return { best: best && { spins: best.spins, value: best.value }, moves: budget.used };
}
