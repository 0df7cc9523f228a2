/**
 * The result of a run that a limit stopped while its model was still being encoded. The limit may have passed while the
 * file was read, when no time could be reserved for this, so it goes over the model as few times as it can.
 */

import { admits, type ModelData } from "../model/data.js";
import { isQuadratic, valueAt } from "../model/polynomial.js";
import { isBounded } from "../model/quadratic-form.js";
import { termwiseBound } from "../model/termwise.js";
import { closingTime, namingTime, type Result, reportOf, type Status } from "./result.js";

/** The milliseconds by which a point that nobody asked for may make a run late. */
const MOST_DELAY = 200;

/**
 * Its solution is the start, or else the lower ends of a model that has no constraints, if there is time to name them.
 * `timeLeft` is in milliseconds, less the `closingTime`.
 */
export function unencodedResult(
  model: ModelData,
  status: Status,
  timeLeft: number,
  start?: ArrayLike<number>,
): Omit<Result, "seconds"> {
  const { variables, objective, constraints } = model;
  const lowest = new Float64Array(variables.length);
  let isLowestFeasible = constraints.length === 0;
  let hasTermwiseBound = isQuadratic(objective);
  let isOrigin = !start && hasTermwiseBound;
  for (let i = 0; i < variables.length; i++) {
    const variable = variables[i];
    lowest[i] = variable.lower;
    isLowestFeasible &&= admits(variable, variable.lower);
    hasTermwiseBound &&= isBounded(variable);
    isOrigin &&= variable.lower === 0;
  }
  const isInTime = namingTime(model) <= Math.max(0, closingTime(model) + timeLeft) + MOST_DELAY;
  const values = start ?? (isLowestFeasible && isInTime ? lowest : undefined);
  const value = !values ? null : isOrigin ? objective.constant : valueAt(objective, values);
  return { status, ...reportOf(model, values, value, hasTermwiseBound ? termwiseBound(model) : null) };
}
