/**
 * The root bound alone. It is not rounded to the objective's lattice, and presolve is kept for models that are too
 * large without it, so that the figure is the relaxation's own and can be set beside published ones.
 */

import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";
import type { RootBound } from "../engines/common/engine.js";
import { BOUND_NAMES } from "../engines/common/options.js";
import { engineFor, MAX_DENSE_BITS } from "../engines/index.js";
import type { ModelData } from "../model/data.js";
import { absolute, add, decimal, type Exact, halve, multiply } from "../model/exact.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import { unreduced } from "../presolve/reduced.js";
import { encodeUntil, modelValue } from "../reformulate/encode.js";
import { valuesAt } from "../reformulate/expansion.js";
import { exactGoal } from "../search/job.js";
import { usableCores } from "../threads/cores.js";
import type { Hooks } from "./hooks.js";
import { choice, type Filled, type OptionTable, pick, toggle } from "./option-kinds.js";
import { SOLVE_OPTIONS } from "./options.js";
import { PartResults } from "./part-results.js";
import { hasTimeToSetUp, jobFor } from "./parts.js";
import { reduce } from "./pipeline.js";
import { type Result, roundedOutwards } from "./result.js";
import { openSession, stoppedEarly } from "./run.js";
import type { Session } from "./session.js";
import { resultOf, spanOf } from "./status.js";

export const BOUND_OPTIONS = {
  bound: { ...choice([...BOUND_NAMES, "linear", "roof"]), default: "low-rank", help: "which bound to compute" },
  cuts: { ...toggle, default: true, help: "compute the basic semidefinite bound, or the roof dual without iterating" },
  presolve: { ...toggle, default: true, help: "do not presolve even a large model" },
  threads: { ...SOLVE_OPTIONS.threads, help: "threads that share the kernels of a large root (default: all cores)" },
  ...pick(SOLVE_OPTIONS, "timeLimit", "seed", "heuristics", "tuning"),
} as const satisfies OptionTable;

export interface BoundResult extends Result {
  /** For the bound `roof`: the plain roof dual, from one maximum flow. Null if a limit cut it short. */
  roofDual?: number | null;
  /** The iterated roof dual, which is then also `bound`. Null without `cuts`, or if a limit cut it short. */
  iteratedRoofDual?: number | null;
}

export async function runBound(
  model: ModelData,
  { bound: name, ...options }: Filled<typeof BOUND_OPTIONS>,
  hooks: Hooks,
): Promise<BoundResult> {
  const session = await openSession({ ...options, bound: name === "roof" ? undefined : name }, hooks);
  session.reserveClosing(model);
  const encoding = encodeUntil(model, () => session.timeLeft() <= 0);
  if (!encoding) return stoppedEarly(model, session);
  if (encoding.form.isInfeasible) return resultOf(model, { bound: null, error: 0, stop: "complete", open: 0 }, session);
  const { maxcut, expansion, objective: scale } = encoding;
  const fits = name === "roof" || maxcut.size - 1 <= MAX_DENSE_BITS;
  const reduced = fits ? unreduced(maxcut) : await reduce(maxcut, session);
  const partResults = new PartResults(reduced, exactGoal(maxcut));
  const inModel = (value: Exact): Exact => add(scale.constant, multiply(scale.unit, add(value, scale.error)));
  const roof = name === "roof" ? await roofDuals(maxcut, session) : undefined;
  let sum: Exact = reduced.offset;
  for (const [index, part] of reduced.parts.entries()) {
    const { bound, solution }: RootBound = roof ?? (await relaxed(part, session));
    partResults.record(index, solution, Math.floor(bound));
    if (!partResults.infeasible) sum = add(sum, decimalAbove(Math.min(bound, l1Norm(part.objective))));
  }
  const point = partResults.point();
  const computed = partResults.infeasible ? null : inModel(reduced.scale === 2 ? halve(sum) : sum);
  const summary = {
    best: point && { values: valuesAt(expansion, point), value: modelValue(scale, partResults.value as number) },
    bound: tighter(model.sense, computed, termwiseBound(encoding.form.model)),
    error: multiply(absolute(scale.unit), scale.error),
    span: spanOf(encoding),
    stop: session.limit() ?? (session.nodes === 0 && !roof && reduced.parts.length > 0 ? "time-limit" : "node-limit"),
    open: 0,
  };
  const result = resultOf(model, summary, session);
  if (result.status === "node-limit" && point) result.status = "feasible";
  const figure = (dual?: number): number | null =>
    dual === undefined ? null : roundedOutwards(inModel(decimalAbove(dual)), model.sense);
  return roof ? { ...result, roofDual: figure(roof.plain), iteratedRoofDual: figure(roof.iterated) } : result;
}

async function relaxed(part: MaxCut, session: Session): Promise<RootBound> {
  const engine = engineFor(part, session.settings);
  if ((session.nodes > 0 && session.limit()) || !hasTimeToSetUp(part, session))
    return { bound: l1Norm(part.objective) };
  session.nodes++;
  const { settings, timeLeft, notice } = session;
  const idleCores = (): number => (settings.threads ?? usableCores()) - 1;
  return engine.rootBound(jobFor(engine, part, exactGoal(part), settings), { timeLeft, notice, idleCores });
}

/** Each dual is given only if it was finished. `bound` holds in any case. */
async function roofDuals(
  problem: MaxCut,
  { settings, notice, timeLeft }: Session,
): Promise<{ bound: number; plain?: number; iterated?: number }> {
  const { roofBound } = await import("../presolve/roof-dual.js");
  if (problem.rows.lower.length > 0) notice("the roof dual bounds the objective alone, without the constraints");
  const plain = roofBound(problem, { timeLeft });
  if (timeLeft() <= 0) return { bound: plain };
  if (!settings.cuts) return { bound: plain, plain };
  const bound = Math.min(plain, roofBound(problem, { iterated: true, timeLeft }));
  return { bound, plain, iterated: timeLeft() > 0 ? bound : undefined };
}

/** A decimal of a few places that is at least the double. */
function decimalAbove(value: number): Exact {
  const whole = Math.floor(value);
  const sixteenths = (value - whole) * 16;
  const millionths = Number.isInteger(sixteenths) ? sixteenths * 62_500 : Math.floor(sixteenths * 62_500) + 1;
  return decimal(BigInt(whole) * 1_000_000n + BigInt(millionths), 6);
}
