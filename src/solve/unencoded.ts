/** The result of a run that a limit stopped while its model was still being encoded. */

import { isFeasible, type ModelData } from "../model/data.js";
import { Digits, LIMB } from "../model/digits.js";
import { add, type Exact, fromNumber, toNumber } from "../model/exact.js";
import { entryAt, readDigits } from "../model/exact-list.js";
import { isQuadratic, LINEAR, valueAt } from "../model/polynomial.js";
import { answerOf } from "../problems/answer.js";
import { figuresOf, type Result, type Status, solutionOf } from "./result.js";

/** Far more than adding up every term of a model in doubles can lose, as a share of their sizes. */
const ROUNDOFF = 1e-7;

/** Its solution is the start, or else the lower ends of a model that has no constraints. */
export function unencodedResult(model: ModelData, status: Status, start?: ArrayLike<number>): Omit<Result, "seconds"> {
  const { sense, variables, constraints } = model;
  const lowest = constraints.length === 0 ? variables.map(({ lower }) => lower) : undefined;
  const values = start ?? (lowest && isFeasible(model, lowest) ? lowest : undefined);
  const answer = values && answerOf(model, values);
  return {
    status,
    sense,
    ...figuresOf(sense, values ? valueAt(model.objective, values) : null, termwiseBound(model)),
    solution: values ? solutionOf(model, values) : null,
    nodes: 0,
    ...(answer && { answer }),
  };
}

/** The sum of the best that each term can be. Null where a range is endless or a term is not quadratic. */
export function termwiseBound({ sense, variables, objective }: ModelData): Exact | null {
  if (!isQuadratic(objective)) return null;
  const { constant, first, second, coefficients } = objective;
  const sign = sense === "max" ? 1 : -1;
  const digits = new Digits();
  const tenths = Array.from({ length: 100 }, (_, places) => Number(`1e-${places}`));
  const one = { lower: 1, upper: 1 };
  let sum = 0;
  let sizes = 0;
  for (let t = 0; t < first.length; t++) {
    const isPlain = readDigits(coefficients, t, digits) && digits.places < tenths.length;
    const c =
      sign * (isPlain ? (digits.high * LIMB + digits.low) * tenths[digits.places] : toNumber(entryAt(coefficients, t)));
    const x = variables[first[t]];
    const y = second[t] === LINEAR ? one : variables[second[t]];
    const best = Math.max(c * x.lower * y.lower, c * x.lower * y.upper, c * x.upper * y.lower, c * x.upper * y.upper);
    sum += best;
    sizes += Math.abs(best);
  }
  const above = fromNumber(sign * Math.ceil(sum + ROUNDOFF * sizes + ROUNDOFF));
  return above === undefined ? null : add(constant, above);
}
