/** What a heuristic run settles before its search: its budget, a bound, the rows of a penalty QUBO, and its target. */

import { now } from "../../core/clock.js";
import { integerModel } from "../heuristics/common/integer-state.js";
import type { MultistartSettings } from "../heuristics/multistart.js";
import type { ModelData } from "../model/data.js";
import { absolute, compare, type Exact, parseExact, toNumber } from "../model/exact.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import type { Recovery, RecoveryControl } from "../penalty/settle.js";
import { type Encoding, leastReaching, modelValue } from "../reformulate/encode.js";
import { spinsFor } from "../reformulate/expansion.js";
import { cheapBound } from "./cheap-bound.js";
import { DEFAULT_MOVES, DEFAULT_SECONDS, type HEURISTIC_OPTIONS } from "./heuristic-options.js";
import type { Hooks } from "./hooks.js";
import type { Filled } from "./option-kinds.js";
import { lookForPenalties } from "./recovery.js";

export interface SearchPlan {
  readonly job: MultistartSettings;
  readonly bound: Exact;
  readonly penalties?: Recovery;
}

type Settings = Filled<typeof HEURISTIC_OPTIONS> & {
  /** When a search with a time limit must end, on the clock of `now`. */
  readonly limit: number;
  readonly startAt?: ArrayLike<number>;
};

/** The most of the time that the bound may take. */
const BOUND_SHARE = 0.1;

export async function planSearch(
  model: ModelData,
  encoding: Encoding,
  { method, seed, threads, target, recovery, timeLimit, moveLimit, limit, startAt }: Settings,
  { signal, onStep }: Hooks,
): Promise<SearchPlan> {
  const { maxcut: problem, expansion, objective: scale, form } = encoding;
  const unlimited = timeLimit === undefined && moveLimit === undefined;
  const moves = moveLimit ?? (unlimited && target === undefined ? DEFAULT_MOVES * problem.size : Infinity);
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
  const job = {
    ...{ problem, method, seed, threads, moves, deadline },
    start: startAt && spinsFor(expansion, startAt),
    target: Math.min(ceiling, leastReaching(scale, bound), leastReaching(scale, wanted ?? bound)),
    unit: toNumber(absolute(scale.unit)),
    integers: method === "integer-tabu" ? integerModel(form.model, expansion) : undefined,
  };
  return { job, bound, penalties };
}
