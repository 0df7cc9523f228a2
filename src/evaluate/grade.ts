/** Grades samples against the optimum, in exact arithmetic. Nothing is called optimal unless that is proven or given. */

import type { Frequency } from "../formats/solutions/frequency.js";
import type { ParsedSample } from "../formats/solutions/samples.js";
import { holds, type ModelData, type Sense } from "../model/data.js";
import {
  absolute,
  add,
  compare,
  type Exact,
  formatExact,
  fromNumber,
  multiply,
  parseExact,
  ratio,
  readExact,
  subtract,
  toNumber,
} from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import { encode } from "../reformulate/encode.js";
import { figuresOf, type Result, type Status, solutionOf } from "../solve/result.js";
import { allowanceOf, spanOf } from "../solve/status.js";

export type Verdict =
  | "optimal"
  | "suboptimal"
  | "infeasible"
  /** Better than the optimum that was given, which therefore is none. */
  | "better"
  /** Feasible and as good as any known solution, but the optimum is not known. */
  | "unknown";

export interface Grade {
  /** Where the sample came from, if from a file. */
  file?: string;
  line?: number;
  /** How many times it was drawn. */
  count: number;
  /** Its probability, if its file gave one. */
  weight?: number;
  verdict: Verdict;
  feasible: boolean;
  objective: number;
  /** Every digit of the objective, present when a double cannot hold it. */
  exact?: string;
  /** How much worse than the optimum it is; null if it is infeasible or the optimum is not known. */
  difference: number | null;
  /** `difference / |optimum|`, or null where that is not a finite number. */
  gap: number | null;
  /** How many constraints it breaks, and the names of the first ten. */
  violations: number;
  violated: string[];
}

export interface Evaluation {
  sense: Sense;
  /** How the solve for the optimum ended; or that the optimum was `given`, or the solve `skipped`. */
  status: Status | "given" | "skipped";
  optimum: number | null;
  /** Rigorous, if the model was solved. With `summary.best` it brackets an optimum that is not known. */
  bound: number | null;
  /** As in the result of a solve: the relative gap that counts as optimal, where the data has too many digits. */
  tolerance?: number;
  toleranceIsAbsolute?: true;
  /** Every digit of the optimum and the bound, present when a double cannot hold the optimum. */
  exact?: { optimum: string; bound: string | null };
  samples: Grade[];
  /** Samples are counted by `count`. The share and the mean go by `weight` where there is one. */
  summary: {
    samples: number;
    feasible: number;
    /** Null if any verdict is `unknown`. */
    optimal: number | null;
    optimalShare: number | null;
    /** Over the feasible samples. */
    best: number | null;
    mean: number | null;
  };
}

export interface Entry extends ParsedSample {
  readonly file?: string;
}

/** Where the optimum comes from: the user's word, or else a solve from the best feasible sample, or else nowhere. */
export interface Reference {
  readonly optimum?: number | string;
  readonly solve?: (start?: Record<string, number>) => Promise<Result>;
}

const MOST_NAMED = 10;

export async function gradeSamples(
  model: ModelData,
  entries: readonly Entry[],
  { optimum: given, solve }: Reference,
): Promise<Evaluation> {
  /** Positive when `value` is worse than `other`. */
  const behind = (value: Exact, other: Exact): Exact =>
    model.sense === "max" ? subtract(other, value) : subtract(value, other);
  const scored = entries.map((entry) => {
    const broken = model.constraints.filter((constraint) => !holds(constraint, entry.values));
    const violated = broken.slice(0, MOST_NAMED).map(({ name }) => name);
    return { ...entry, value: valueAt(model.objective, entry.values), violations: broken.length, violated };
  });
  const feasible = scored.filter(({ violations }) => violations === 0);
  const best = feasible.reduce((a, b) => (a && compare(behind(a.value, b.value), 0) <= 0 ? a : b), feasible.at(0));

  const result = given === undefined ? await solve?.(best && solutionOf(model, best.values)) : undefined;
  const found = result?.objective == null ? undefined : readExact(String(result.exact?.objective ?? result.objective));
  const optimum = given !== undefined ? parseExact(String(given)) : result?.status === "optimal" ? found : undefined;
  const allowance = result?.tolerance && found ? allowanceOf(result.tolerance, found, spanOf(encode(model))) : 0;

  const verdictOf = (value: Exact): Verdict => {
    const distance = behind(value, optimum ?? found ?? best?.value ?? value);
    if (compare(absolute(distance), allowance) <= 0) return optimum === undefined ? "unknown" : "optimal";
    return compare(distance, 0) > 0 ? "suboptimal" : optimum === undefined ? "unknown" : "better";
  };
  const samples = scored.map(({ file, line, count, weight, value, violations, violated }): Grade => {
    const difference = violations > 0 || optimum === undefined ? null : toNumber(behind(value, optimum));
    const gap = difference === null ? null : ratio(behind(value, optimum ?? 0), absolute(optimum ?? 0));
    return {
      ...(file !== undefined && { file }),
      ...(line !== undefined && { line }),
      count,
      ...(weight !== undefined && { weight }),
      verdict: violations > 0 ? "infeasible" : verdictOf(value),
      feasible: violations === 0,
      objective: toNumber(value),
      ...(figuresOf(model.sense, value, null).exact && { exact: formatExact(value) }),
      difference,
      gap: Number.isFinite(gap) ? gap : null,
      violations,
      violated,
    };
  });

  const countOf = (list: readonly { count: number }[]): number => list.reduce((sum, { count }) => sum + count, 0);
  const total = feasible.reduce<Exact>((sum, entry) => add(sum, multiply(entry.value, weightOf(entry))), 0);
  const isSettled = samples.every(({ verdict }) => verdict !== "unknown");
  const optimal = samples.filter(({ verdict }) => verdict === "optimal");
  return {
    sense: model.sense,
    status: given !== undefined ? "given" : (result?.status ?? "skipped"),
    optimum: optimum === undefined ? null : toNumber(optimum),
    bound: result?.bound ?? null,
    ...(result?.tolerance && { tolerance: result.tolerance }),
    ...(result?.toleranceIsAbsolute && { toleranceIsAbsolute: true }),
    ...(optimum !== undefined &&
      figuresOf(model.sense, optimum, null).exact && {
        exact: { optimum: formatExact(optimum), bound: result?.exact?.bound ?? null },
      }),
    samples,
    summary: {
      samples: countOf(samples),
      feasible: countOf(feasible),
      optimal: isSettled ? countOf(optimal) : null,
      optimalShare: isSettled ? totalWeight(optimal) / totalWeight(samples) : null,
      best: best ? toNumber(best.value) : null,
      mean: best ? ratio(total, fromNumber(totalWeight(feasible)) ?? 0) : null,
    },
  };
}

/** Summed exactly, so that probabilities of 0.1, 0.2 and 0.7 make 1. */
export function totalWeight(samples: readonly Frequency[]): number {
  return toNumber(samples.reduce<Exact>((sum, sample) => add(sum, weightOf(sample)), 0));
}

function weightOf({ count, weight = count }: Frequency): Exact {
  return fromNumber(weight) ?? 0;
}
