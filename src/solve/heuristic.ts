/** A whole heuristic run: from a model and options to a result whose solution has been checked on the model. */

import { now } from "../../core/clock.js";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { prepareAddon } from "../../native/addon.js";
import { runMultistart } from "../heuristics/multistart.js";
import { isFeasible, type ModelData } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { infeasibilityHint } from "../model/interpret.js";
import { valueAt } from "../model/polynomial.js";
import { answerOf } from "../problems/answer.js";
import { type Encoding, encodeUntil, modelValue } from "../reformulate/encode.js";
import { valuesAt } from "../reformulate/expansion.js";
import { HEURISTIC_OPTIONS, type HeuristicSettings } from "./heuristic-options.js";
import { planSearch, type SearchPlan } from "./heuristic-plan.js";
import type { Hooks } from "./hooks.js";
import { checkOptions } from "./option-kinds.js";
import { startValues } from "./points.js";
import { withPenalties } from "./recovery.js";
import { closingTime, figuresOf, type Result, solutionOf } from "./result.js";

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
  const hint = (): void => {
    const message = infeasibilityHint(model);
    if (message) onNotice(message);
  };
  if (!encoding) {
    const { unencodedResult } = await import("./unencoded.js");
    const result = unencodedResult(model, "time-limit", startAt);
    const status = signal?.aborted ? "interrupted" : result.solution ? "feasible" : result.status;
    return { ...result, status, moves: 0, seconds: seconds() };
  }
  const { sense } = model;
  if (encoding.form.isInfeasible) {
    hint();
    const figures = figuresOf(sense, null, null);
    return { status: "infeasible", sense, ...figures, solution: null, nodes: 0, moves: 0, seconds: seconds() };
  }

  const tell = (objective: Exact | null, bound: Exact): void => {
    const { exact: _, ...figures } = figuresOf(sense, objective, bound);
    onProgress?.({ seconds: seconds(), nodes: 0, open: 0, ...figures });
  };
  const plan = await planSearch(model, encoding, { ...settings, limit, startAt }, { signal, onStep });
  const { spins, moves } = await search(encoding, plan, (objective) => tell(objective, plan.bound), signal);
  const values = spins && valuesAt(encoding.expansion, spins);
  if (values && !isFeasible(model, values)) throw new Error("the solution found breaks a constraint of the model");
  const objective = values ? valueAt(model.objective, values) : null;
  const answer = values && answerOf(model, values);
  tell(objective, plan.bound);
  if (!values) hint();
  const result: HeuristicResult = {
    status: signal?.aborted ? "interrupted" : values ? "feasible" : "time-limit",
    sense,
    ...figuresOf(sense, objective, plan.bound),
    solution: values ? solutionOf(model, values) : null,
    nodes: 0,
    moves,
    seconds: seconds(),
    ...(answer && { answer }),
  };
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
