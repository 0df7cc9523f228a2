/** What a solve returns: plain data, in the user's own sense and names. */

import { isFeasible, type ModelData, type Sense } from "../model/data.js";
import { absolute, compare, type Exact, formatExact, fromNumber, ratio, subtract, toNumber } from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import { completedValues } from "../model/solution.js";
import type { Penalties } from "../penalty/report.js";
import { type Answer, answerOf } from "../problems/answer.js";

export type Status =
  /** No solution is better, or none by more than `tolerance` if the result has one. */
  | "optimal"
  /** No point meets the constraints. */
  | "infeasible"
  /** A heuristic's answer. */
  | "feasible"
  /** Nothing better than the cutoff exists. */
  | "cutoff"
  | "gap-limit"
  | "time-limit"
  | "node-limit"
  | "interrupted";

export interface Result {
  status: Status;
  sense: Sense;
  /** The value of `solution`, or null when none is known. Infinite beyond a double's range: see `exact`. */
  objective: number | null;
  /** No solution is better than this, whatever the status. Null for an infeasible model, or if none was computed. */
  bound: number | null;
  /** `|bound - objective| / |objective|`, or null where that is not a finite number. */
  gap: number | null;
  /** The value of each variable, by its name or number in the model. */
  solution: Record<string, number> | null;
  /** The bound before any branching, from `solve`. Missing if that proves infeasibility, and for a makespan. */
  rootBound?: number;
  nodes: number;
  seconds: number;
  /** Present when the data has too many digits for an exact proof: the relative gap that counts as optimal. */
  tolerance?: number;
  /** The objective is 0, so `tolerance` is a distance and not a share. */
  toleranceIsAbsolute?: true;
  /** Every digit of the objective and the bound, present when a double cannot hold one of them. */
  exact?: { objective: string | null; bound: string | null };
  /** Present when constraints were found squared into the objective: how many, and whether the solution keeps them. */
  penalties?: Penalties;
  /** The solution in the terms of the problem that the model was built from. */
  answer?: Answer;
  /** Why the proof or the last checkpoint was not written, if one was not. The rest of the result holds all the same. */
  outputErrors?: string[];
}

export type Figures = Pick<Result, "objective" | "bound" | "gap" | "exact">;

/** The figures of a result, from exact values. The bound is rounded away from the solutions, so that it stays one. */
export function figuresOf(sense: Sense, objective: Exact | null, bound: Exact | null): Figures {
  const closed = objective !== null && bound !== null && compare(objective, bound) === 0;
  const figures: Figures = {
    objective: objective === null ? null : toNumber(objective),
    bound: bound === null ? null : roundedOutwards(bound, sense),
    gap: closed ? 0 : objective === null || bound === null ? null : gapBetween(objective, bound),
  };
  if ([objective, bound].every((value) => value === null || printsExactly(value))) return figures;
  const digits = (value: Exact | null): string | null => (value === null ? null : formatExact(value));
  return { ...figures, exact: { objective: digits(objective), bound: digits(bound) } };
}

/** The objective at a point that a search has found. It throws if the point is not feasible. */
export function checkedValue(model: ModelData, values: ArrayLike<number>): Exact {
  if (!isFeasible(model, values)) throw new Error("the solution found breaks a constraint of the model");
  return valueAt(model.objective, values);
}

/** What a result without a tree says of a point, if there is one, and of a bound. */
export function reportOf(
  model: ModelData,
  values: ArrayLike<number> | undefined,
  objective: Exact | null,
  bound: Exact | null,
): Omit<Result, "status" | "seconds"> {
  const answer = values && answerOf(model, values);
  return {
    sense: model.sense,
    ...figuresOf(model.sense, objective, bound),
    solution: values ? solutionOf(model, values) : null,
    nodes: 0,
    ...(answer && { answer }),
  };
}

/** A point by name, with the continuous variables that follow from it. */
export function solutionOf(model: ModelData, values: ArrayLike<number>): Record<string, number> {
  const { variables } = model.origin?.written ?? model;
  const all = model.derived?.length ? completedValues(model, values) : values;
  const solution: Record<string, number> = {};
  for (let i = 0; i < variables.length; i++) {
    const { name, complementOf } = variables[i];
    if (complementOf !== undefined) continue;
    const value = all[i] + 0;
    // Assigning to this name would set the prototype.
    if (name !== "__proto__") solution[name] = value;
    else Object.defineProperty(solution, name, { value, enumerable: true, writable: true, configurable: true });
  }
  return solution;
}

const CLOSING_MILLISECONDS = { perItem: 1e-3, perName: 2e-3, perTerm: 1.5e-4 };

/** Roughly the milliseconds that it takes to check and print a result. A search ends that much before its limit. */
export function closingTime(model: ModelData): number {
  const { variables, objective, constraints } = model;
  const { perItem, perTerm } = CLOSING_MILLISECONDS;
  const terms = constraints.reduce((sum, { body }) => sum + body.first.length, objective.first.length);
  return perItem * (variables.length + constraints.length) + perTerm * terms + namingTime(model);
}

/** The part of that which goes to hashing the variables' names. Numbers need none. */
export function namingTime({ variables }: ModelData): number {
  return /^\d+$/.test(variables[0]?.name) ? 0 : CLOSING_MILLISECONDS.perName * variables.length;
}

function gapBetween(objective: Exact, bound: Exact): number | null {
  const gap = ratio(absolute(subtract(bound, objective)), absolute(objective));
  return Number.isFinite(gap) ? gap : null;
}

function printsExactly(value: Exact): boolean {
  const printed = fromNumber(toNumber(value));
  return printed !== undefined && compare(printed, value) === 0;
}

/** A double stands for the decimal that it prints as, here as in every input. */
export function roundedOutwards(bound: Exact, sense: Sense): number {
  const outwards = sense === "max" ? 1 : -1;
  let rounded = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, toNumber(bound)));
  for (let printed = fromNumber(rounded); printed !== undefined && compare(printed, bound) === -outwards; ) {
    rounded = nextDouble(rounded, outwards);
    printed = fromNumber(rounded);
  }
  return rounded;
}

function nextDouble(value: number, direction: number): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const doubles = Float64Array.of(value);
  new BigInt64Array(doubles.buffer)[0] += BigInt(Math.sign(value) * direction);
  return doubles[0];
}
