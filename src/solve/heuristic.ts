/** A whole heuristic run: from a model and options to a result whose solution has been checked on the model. */

import { now } from "../../core/clock.js";
import type { Solution } from "../../core/maxcut.js";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { type Spins, sumAt } from "../../core/terms.js";
import { prepareAddon } from "../../native/addon.js";
import { integerModel } from "../heuristics/common/integer-state.js";
import { runMultistart } from "../heuristics/multistart.js";
import { isFeasible, type ModelData } from "../model/data.js";
import { absolute, compare, type Exact, parseExact, toNumber } from "../model/exact.js";
import { infeasibilityHint } from "../model/interpret.js";
import { valueAt } from "../model/polynomial.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import type { RecoveryControl } from "../penalty/settle.js";
import { answerOf } from "../problems/answer.js";
import { encodeUntil, leastReaching, modelValue } from "../reformulate/encode.js";
import { spinsFor, valuesAt } from "../reformulate/expansion.js";
import { cheapBound } from "./cheap-bound.js";
import { DEFAULT_MOVES, DEFAULT_SECONDS, HEURISTIC_OPTIONS, type HeuristicSettings } from "./heuristic-options.js";
import type { Hooks } from "./hooks.js";
import { checkOptions } from "./option-kinds.js";
import { startValues } from "./points.js";
import { lookForPenalties, withPenalties } from "./recovery.js";
import { closingTime, figuresOf, type Result, solutionOf } from "./result.js";

export interface HeuristicResult extends Result {
  /** Over all threads. */
  moves: number;
}

const PROGRESS_MILLISECONDS = 250;
/** The most of the time that the bound may take. */
const BOUND_SHARE = 0.1;

export async function runHeuristic(
  model: ModelData,
  { start: named, ...options }: HeuristicSettings = {},
  { signal, started = now(), onProgress, onStep, onNotice = () => {} }: Hooks = {},
): Promise<HeuristicResult> {
  const { method, seed, threads, target, recovery, ...limits } = checkOptions(HEURISTIC_OPTIONS, options);
  const began = started + prepareAddon();
  const opened = now();
  const seconds = (): number => Math.round(1e3 * (now() - opened)) / 1e6;
  const startAt = named && startValues(model, named, onNotice);
  const limit = began + 1000 * (limits.timeLimit ?? Infinity) - closingTime(model);
  const encoding = encodeUntil(model, () => !!signal?.aborted || now() >= limit);
  if (!encoding) {
    const { unencodedResult } = await import("./unencoded.js");
    const result = unencodedResult(model, "time-limit", startAt);
    const status = signal?.aborted ? "interrupted" : result.solution ? "feasible" : result.status;
    return { ...result, status, moves: 0, seconds: seconds() };
  }
  const { maxcut: problem, expansion, objective: scale, form } = encoding;
  const hint = (): void => {
    const message = infeasibilityHint(model);
    if (message) onNotice(message);
  };
  if (form.isInfeasible) {
    hint();
    const figures = figuresOf(model.sense, null, null);
    return {
      status: "infeasible",
      sense: model.sense,
      ...figures,
      solution: null,
      nodes: 0,
      moves: 0,
      seconds: seconds(),
    };
  }
  const start = startAt && spinsFor(expansion, startAt);

  const unlimited = limits.timeLimit === undefined && limits.moveLimit === undefined;
  const moves = limits.moveLimit ?? (unlimited && target === undefined ? DEFAULT_MOVES * problem.size : Infinity);
  // The default time is for the search alone, since reading a large model may take as long.
  const deadline = unlimited ? now() + 1000 * DEFAULT_SECONDS : limit;
  const boundBy = now() + BOUND_SHARE * (deadline - now());
  const ceiling = await cheapBound(problem, () => (signal?.aborted ? 0 : boundBy - now()));
  const wanted = target === undefined ? undefined : (parseExact(String(target)) ?? 0);
  let isReached = false;
  const control: RecoveryControl = {
    ...{ seed, heuristics: true, start: startAt },
    timeLeft: () => (signal?.aborted || isReached ? 0 : deadline - now()),
    onImproved: ({ form: { qubo }, best }) => {
      isReached = wanted !== undefined && compare(best.cost, qubo.inSense(wanted)) <= 0;
    },
  };
  // A method that is asked for by name runs as it was published.
  const penalties =
    recovery && method === "auto" ? await lookForPenalties(model, encoding, control, { onStep }) : undefined;
  const cheap = modelValue(scale, ceiling + scale.error);
  const bounds = [cheap, termwiseBound(form.model, cheap), ...(penalties ? [penalties.form.bound] : [])];
  const bound = bounds.reduce((a, b) => tighter(model.sense, a, b));

  let told = { at: -Infinity, value: Number.NaN };
  const tell = (objective: Exact | null): void => {
    const { exact: _, ...figures } = figuresOf(model.sense, objective, bound);
    onProgress?.({ seconds: seconds(), nodes: 0, open: 0, ...figures });
  };
  const job = {
    ...{ problem, method, seed, threads, start, moves, deadline },
    target: Math.min(ceiling, leastReaching(scale, bound), leastReaching(scale, wanted ?? bound)),
    unit: toNumber(absolute(scale.unit)),
    integers: method === "integer-tabu" ? integerModel(form.model, expansion) : undefined,
  };
  const first = penalties
    ? await (await import("./heuristic-with-rows.js")).searchWithRows(penalties, encoding, job, tell, signal)
    : { start, moves: 0 };
  const found = await runMultistart(
    { ...job, start: first.start, moves: moves - first.moves },
    ({ best }) => {
      const value = best?.value ?? -Infinity;
      if (value === told.value && now() < told.at + PROGRESS_MILLISECONDS) return;
      told = { at: now(), value };
      tell(best ? modelValue(scale, value) : null);
    },
    signal,
  );

  const best = found.best ?? fallback(problem, first.start);
  const values = best && valuesAt(expansion, best.spins);
  if (values && !isFeasible(model, values)) throw new Error("the solution found breaks a constraint of the model");
  const objective = values ? valueAt(model.objective, values) : null;
  const answer = values && answerOf(model, values);
  tell(objective);
  if (!values) hint();
  const result: HeuristicResult = {
    status: signal?.aborted ? "interrupted" : values ? "feasible" : "time-limit",
    sense: model.sense,
    ...figuresOf(model.sense, objective, bound),
    solution: values ? solutionOf(model, values) : null,
    nodes: 0,
    moves: first.moves + found.moves,
    seconds: seconds(),
    ...(answer && { answer }),
  };
  return withPenalties(result, penalties?.form, values);
}

/** For a run that was over before any thread had sent a point. */
function fallback(problem: MaxCut, spins: Spins = new Int8Array(problem.size).fill(1)): Solution | undefined {
  return satisfies(problem, spins) ? { spins, value: sumAt(problem.objective, spins) } : undefined;
}
