/** A whole heuristic run: from a model and options to a result whose solution has been checked on the model. */

import { now } from "../../core/clock.js";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { prepareAddon } from "../../native/addon.js";
import { runMultistart } from "../heuristics/multistart.js";
import type { ModelData } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { infeasibilityHint } from "../model/interpret.js";
import { type Encoding, encodeUntil, modelValue } from "../reformulate/encode.js";
import { valuesAt } from "../reformulate/expansion.js";
import { HEURISTIC_OPTIONS, type HeuristicSettings } from "./heuristic-options.js";
import { planSearch, type SearchPlan } from "./heuristic-plan.js";
import type { Hooks } from "./hooks.js";
import { checkOptions } from "./option-kinds.js";
import { startValues } from "./points.js";
import { withPenalties } from "./recovery.js";
import { checkedValue, closingTime, figuresOf, type Result, reportOf, type Status } from "./result.js";

export interface HeuristicResult extends Result {
  /** Over all threads. */
  moves: number;
}

const PROGRESS_MILLISECONDS = 250;

export async function runHeuristic(
  model: ModelData,
  { start: named, ...options }: HeuristicSettings = {},
  { signal, started = now(), onProgress, onStep, onNotice = () => {} }: Hooks = {},
): Promise<HeuristicResult> {
  const settings = checkOptions(HEURISTIC_OPTIONS, options);
  const began = started + prepareAddon();
  const opened = now();
  const seconds = (): number => Math.round(1e3 * (now() - opened)) / 1e6;
  const startAt = named && startValues(model, named, onNotice);
  const limit = began + 1000 * (settings.timeLimit ?? Infinity) - closingTime(model);
  const encoding = encodeUntil(model, () => !!signal?.aborted || now() >= limit);
  if (!encoding) {
    const result = (await import("./unencoded.js")).unencodedResult(model, "time-limit", limit - now(), startAt);
    return { ...result, status: statusOf(result.solution !== null, signal), moves: 0, seconds: seconds() };
  }
  const tell = (objective: Exact | null, bound: Exact): void => {
    const { exact: _, ...figures } = figuresOf(model.sense, objective, bound);
    onProgress?.({ seconds: seconds(), nodes: 0, open: 0, ...figures });
  };
  const plan = encoding.form.isInfeasible
    ? undefined
    : await planSearch(model, encoding, { ...settings, limit, startAt }, { signal, onStep });
  const result = plan
    ? await searched(model, encoding, plan, tell, signal)
    : { status: "infeasible" as const, ...reportOf(model, undefined, null, null), moves: 0 };
  const hint = !result.solution && infeasibilityHint(model);
  if (hint) onNotice(hint);
  return { ...result, seconds: seconds() };
}

function statusOf(hasSolution: boolean, signal: Hooks["signal"]): Status {
  return signal?.aborted ? "interrupted" : hasSolution ? "feasible" : "time-limit";
}

/** The point that the search ends with is checked and valued on the model. */
async function searched(
  model: ModelData,
  encoding: Encoding,
  plan: SearchPlan,
  tell: (objective: Exact | null, bound: Exact) => void,
  signal: Hooks["signal"],
): Promise<Omit<HeuristicResult, "seconds">> {
  const { spins, moves } = await search(encoding, plan, (objective) => tell(objective, plan.bound), signal);
  const values = spins && valuesAt(encoding.expansion, spins);
  const objective = values ? checkedValue(model, values) : null;
  tell(objective, plan.bound);
  const result = { status: statusOf(!!values, signal), ...reportOf(model, values, objective, plan.bound), moves };
  return withPenalties(result, plan.penalties?.form, values);
}

/** With the rows of a penalty QUBO first, if it has any, and then on the model itself. */
async function search(
  encoding: Encoding,
  { job, penalties }: SearchPlan,
  tell: (objective: Exact | null) => void,
  signal: Hooks["signal"],
): Promise<{ spins?: Spins; moves: number }> {
  const first = penalties
    ? await (await import("./heuristic-with-rows.js")).searchWithRows(penalties, encoding, job, tell, signal)
    : { start: job.start, moves: 0 };
  if (signal?.aborted) return { spins: fallback(job.problem, first.start), moves: first.moves };
  let told = { at: -Infinity, value: Number.NaN };
  const found = await runMultistart(
    { ...job, start: first.start, moves: job.moves - first.moves },
    ({ best }) => {
      const value = best?.value ?? -Infinity;
      if (value === told.value && now() < told.at + PROGRESS_MILLISECONDS) return;
      told = { at: now(), value };
      tell(best ? modelValue(encoding.objective, value) : null);
    },
    signal,
  );
  return { spins: found.best?.spins ?? fallback(job.problem, first.start), moves: first.moves + found.moves };
}

/** For a run that was over before any thread had sent a point. */
function fallback(problem: MaxCut, spins: Spins = new Int8Array(problem.size).fill(1)): Spins | undefined {
  return satisfies(problem, spins) ? spins : undefined;
}
