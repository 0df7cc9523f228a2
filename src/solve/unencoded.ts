/** The result of a run that a limit stopped while its model was still being encoded. */

import { isFeasible, type ModelData } from "../model/data.js";
import { isQuadratic, valueAt } from "../model/polynomial.js";
import { isBounded } from "../model/quadratic-form.js";
import { termwiseBound } from "../model/termwise.js";
import { answerOf } from "../problems/answer.js";
import { figuresOf, type Result, type Status, solutionOf } from "./result.js";

/** Its solution is the start, or else the lower ends of a model that has no constraints. */
export function unencodedResult(model: ModelData, status: Status, start?: ArrayLike<number>): Omit<Result, "seconds"> {
  const { sense, variables, constraints } = model;
  const lowest = constraints.length === 0 ? variables.map(({ lower }) => lower) : undefined;
  const values = start ?? (lowest && isFeasible(model, lowest) ? lowest : undefined);
  const hasTermwiseBound = isQuadratic(model.objective) && variables.every(isBounded);
  const answer = values && answerOf(model, values);
  return {
    status,
    sense,
    ...figuresOf(
      sense,
      values ? valueAt(model.objective, values) : null,
      hasTermwiseBound ? termwiseBound(model) : null,
    ),
    solution: values ? solutionOf(model, values) : null,
    nodes: 0,
    ...(answer && { answer }),
  };
}
