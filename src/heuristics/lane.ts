/** One thread's share of a heuristic run: a method, a seed and an allowance in, and the best feasible point out. */
import { type MaxCut, type Solution, satisfies } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { type Allowance, Budget, Spent } from "./budget.js";
import type { Context } from "./context.js";
import { Driver } from "./driver.js";
import { METHODS } from "./methods/index.js";
import type { MethodName } from "./names.js";

export interface Task extends Pick<Context, "lane" | "lanes" | "unit" | "integers"> {
  readonly problem: MaxCut;
  readonly method: MethodName;
  readonly seed: number;
  readonly allowance: Allowance;
  readonly start?: Spins;
}

export interface Standing {
  readonly best?: Solution;
  readonly moves: number;
}

export interface Links {
  /** Called after every step. */
  readonly onStep?: (best: Solution | undefined, moves: number) => void;
  readonly migrate?: Context["migrate"];
}

export async function runLane(task: Task, { onStep, migrate = () => [] }: Links = {}): Promise<Standing> {
  const { problem, allowance } = task;
  const budget = new Budget(allowance);
  let best: Solution | undefined;
  const offer = (point: Solution | undefined): void => {
    if (point && (!best || point.value > best.value) && satisfies(problem, point.spins)) best = point;
    onStep?.(best, budget.spent);
    if (best && best.value >= allowance.target) throw new Spent();
  };
  const onPoint = (point: Solution): void => {
    offer(point);
    if (repairer?.isDue()) offer(repairer.repair(point.spins));
  };
  const driver = new Driver(problem, budget, task.seed, onPoint, task.start);
  const repairer = problem.rows.lower.length > 0 ? new (await import("./repair.js")).Repairer(driver) : undefined;
  const method = await METHODS[task.method]();
  try {
    onPoint(driver.best);
    // Under constraints the bare objective's optima are poor starts, so `auto` spends nothing on them.
    if (repairer && problem.size > 1 && (task.method === "auto" || driver.n === 0)) {
      for (;;) offer(repairer.repair(repairer.nextStart(best)));
    }
    if (driver.n > 0) method(driver, { ...task, migrate, incumbent: () => best });
  } catch (error) {
    if (!(error instanceof Spent)) throw error;
  }
  return { best: best && { spins: best.spins, value: best.value }, moves: budget.spent };
}
