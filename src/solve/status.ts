/** From what a search found to the result. The status follows from exact values alone, not from how the search went. */

import { l1Norm } from "../../core/terms.js";
import type { ModelData, Sense } from "../model/data.js";
import { absolute, compare, decimal, type Exact, fromNumber, multiply, parseExact, subtract } from "../model/exact.js";
import { infeasibilityHint } from "../model/interpret.js";
import type { StopReason } from "../parallel/control.js";
import { answerOf } from "../problems/answer.js";
import type { Encoding } from "../reformulate/encode.js";
import type { Settings } from "./options.js";
import { checkedValue, figuresOf, type Result, roundedOutwards, type Status, solutionOf } from "./result.js";
import type { Session } from "./session.js";

/** The relative gap that counts as optimal when the objective had to be rounded. */
export const TOLERANCE = 1e-9;
/** Rounding alone can leave more, where the optimum is small beside the coefficients. Past these it is not optimal. */
export const TOLERANCES = [TOLERANCE, 1e-8, 1e-7, 1e-6];

export interface SearchSummary {
  /** The best point, and the value that the search takes it to have. */
  readonly best?: { readonly values: ArrayLike<number>; readonly value: Exact };
  /** Null when no point is feasible. */
  readonly bound: Exact | null;
  readonly rootBound?: Exact;
  /** How far the search's value of a point may be from the model's. */
  readonly error: Exact;
  /** Where there is an error: the objective's `spanOf`. */
  readonly span?: Exact;
  readonly stop: "complete" | StopReason;
  readonly open: number;
}

export function cutoffOf({ cutoff }: Settings): Exact | undefined {
  return cutoff === undefined ? undefined : parseExact(String(cutoff));
}

/** How far apart two values of the rounded objective can be, at most. */
export function spanOf({ maxcut, objective }: Encoding): Exact {
  return multiply(absolute(objective.unit), decimal(2n * BigInt(l1Norm(maxcut.objective))));
}

/** What a tolerance lets pass. It is limited by the span, or a large constant would make every point optimal. */
export function allowanceOf(tolerance: number, objective: Exact, span: Exact): Exact {
  const size = absolute(objective) || 1;
  return multiply(fromNumber(tolerance) ?? 0, compare(size, span) < 0 ? size : span);
}

export function resultOf(model: ModelData, summary: SearchSummary, session: Session): Result {
  const { sense } = model;
  const { best, bound, rootBound, error } = summary;
  const objective = best ? checkedValue(model, best.values) : null;
  if (best && objective !== null) {
    // The search may have left the variable that stands for a maximum above it.
    const gains = model.objective.maxima && isBetter(sense, objective, best.value);
    if (!gains && compare(distance(objective, best.value), error) > 0)
      throw new Error("the solution has another value in the model");
    if (bound === null || isBetter(sense, objective, bound)) throw new Error("the solution is better than the bound");
  }
  const { status, tolerance } = statusOf(sense, objective, summary, session);
  const hint = status === "infeasible" && infeasibilityHint(model);
  if (hint) session.notice(hint);
  const { exact, ...figures } = figuresOf(sense, objective, bound);
  const answer = best && answerOf(model, best.values);
  session.reportProgress(sense, { objective, bound, open: summary.stop === "complete" ? 0 : summary.open });
  return {
    status,
    sense,
    ...figures,
    solution: best ? solutionOf(model, best.values) : null,
    nodes: session.nodes,
    seconds: session.seconds,
    ...(rootBound !== undefined && { rootBound: roundedOutwards(rootBound, sense) }),
    ...(tolerance && { tolerance }),
    ...(tolerance && objective === 0 && { toleranceIsAbsolute: true }),
    ...(exact && { exact }),
    ...(answer && { answer }),
  };
}

function statusOf(
  sense: Sense,
  objective: Exact | null,
  { bound, error, span = 0, stop }: SearchSummary,
  { settings, notice }: Session,
): { status: Status; tolerance?: number } {
  const cutoff = cutoffOf(settings);
  if (bound === null) return { status: "infeasible" };
  if (cutoff !== undefined && !isBetter(sense, bound, cutoff)) return { status: "cutoff" };
  if (objective !== null && compare(objective, bound) === 0) return { status: "optimal" };
  const isWithin = (share: number): boolean =>
    objective !== null && compare(distance(bound, objective), allowanceOf(share, objective, span)) < 0;
  const tolerance = error === 0 ? undefined : TOLERANCES.find(isWithin);
  if (tolerance === TOLERANCE && objective !== 0) return { status: "optimal", tolerance };
  if (stop !== "complete") return { status: stop };
  if (objective === null || (error === 0 && settings.gap === 0)) throw new Error("the search ended short of its goal");
  if (settings.gap > 0) return { status: "gap-limit" };
  if (tolerance) return { status: "optimal", tolerance };
  notice("the objective's coefficients span too many digits for the gap to be closed");
  return { status: "gap-limit" };
}

export function isBetter(sense: Sense, value: Exact, than: Exact): boolean {
  return compare(value, than) === (sense === "max" ? 1 : -1);
}

function distance(a: Exact, b: Exact): Exact {
  return absolute(subtract(a, b));
}
