/** From what a search found to the result. The status follows from exact values alone, not from how the search went. */
import { isFeasible, type ModelData, type Sense } from "../model/data.js";
import { absolute, compare, type Exact, parseExact, subtract, toNumber } from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import type { StopReason } from "../parallel/team.js";
import { answerOf } from "../problems/answer.js";
import type { Settings } from "./options.js";
import { figuresOf, type Result, roundedOutwards, type Status, solutionOf } from "./result.js";
import type { Session } from "./session.js";

/** The relative gap that counts as optimal when the objective had to be rounded. */
export const TOLERANCE = 1e-9;
/** Rounding alone can leave more, where the optimum is small beside the coefficients. Past this it is not optimal. */
const WIDEST_TOLERANCE = 1e-6;

export interface Finding {
  /** The best point, and the value that the search takes it to have. */
  readonly best?: { readonly values: ArrayLike<number>; readonly value: Exact };
  /** Null when no point is feasible. */
  readonly bound: Exact | null;
  readonly rootBound?: Exact;
  /** How far the search's value of a point may be from the model's. */
  readonly error: Exact;
  readonly stop: "complete" | StopReason;
  readonly open: number;
}

export function cutoffOf({ cutoff }: Settings): Exact | undefined {
  return cutoff === undefined ? undefined : parseExact(String(cutoff));
}

export function resultOf(model: ModelData, finding: Finding, session: Session): Result {
  const { sense } = model;
  const { best, bound, rootBound, error } = finding;
  const objective = best ? valueAt(model.objective, best.values) : null;
  if (best && objective !== null) {
    if (!isFeasible(model, best.values)) throw new Error("the solution found breaks a constraint of the model");
    if (compare(distance(objective, best.value), error) > 0)
      throw new Error("the solution has another value in the model");
    if (bound === null || isBetter(sense, objective, bound)) throw new Error("the solution is better than the bound");
  }
  const { status, tolerance } = statusOf(sense, objective, finding, session);
  const { exact, ...figures } = figuresOf(sense, objective, bound);
  const answer = best && answerOf(model, best.values);
  session.tell(sense, { objective, bound, open: finding.stop === "complete" ? 0 : finding.open });
  return {
    status,
    sense,
    ...figures,
    solution: best ? solutionOf(model, best.values) : null,
    nodes: session.nodes,
    seconds: session.seconds,
    ...(rootBound !== undefined && { rootBound: roundedOutwards(rootBound, sense) }),
    ...(tolerance && { tolerance }),
    ...(exact && { exact }),
    ...(answer && { answer }),
  };
}

function statusOf(
  sense: Sense,
  objective: Exact | null,
  { bound, error, stop }: Finding,
  { settings, notice }: Session,
): { status: Status; tolerance?: number } {
  const cutoff = cutoffOf(settings);
  if (bound === null) return { status: "infeasible" };
  if (cutoff !== undefined && !isBetter(sense, bound, cutoff)) return { status: "cutoff" };
  if (objective !== null && compare(objective, bound) === 0) return { status: "optimal" };
  const gap =
    objective === null ? Infinity : toNumber(distance(bound, objective)) / (Math.abs(toNumber(objective)) || 1);
  if (error !== 0 && objective !== 0 && gap < TOLERANCE) return { status: "optimal", tolerance: TOLERANCE };
  if (stop !== "complete") return { status: stop };
  if (objective === null || (error === 0 && settings.gap === 0)) throw new Error("the search ended short of its goal");
  if (settings.gap > 0) return { status: "gap-limit" };
  if (gap < WIDEST_TOLERANCE) {
    return { status: "optimal", tolerance: [TOLERANCE, 1e-8, 1e-7].find((wide) => gap < wide) ?? WIDEST_TOLERANCE };
  }
  notice("the objective's coefficients span too many digits for the gap to be closed");
  return { status: "gap-limit" };
}

function isBetter(sense: Sense, value: Exact, than: Exact): boolean {
  return compare(value, than) === (sense === "max" ? 1 : -1);
}

function distance(a: Exact, b: Exact): Exact {
  return absolute(subtract(a, b));
}
