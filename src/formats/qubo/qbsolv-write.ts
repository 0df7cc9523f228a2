/** Writes an unconstrained model for qbsolv, which minimises, and wants the diagonal first and `i < j` in the rest. */

import type { ModelData } from "../../model/data.js";
import { formatExact, multiply } from "../../model/exact.js";
import { entryAt } from "../../model/exact-list.js";
import { LINEAR } from "../../model/polynomial.js";
import { asBinary, noteNumbering, refuseConstraints } from "../common/fit.js";
import type { Notify } from "../common/source.js";
import { objectiveNote } from "../parsing/objective-note.js";

export function write(original: ModelData, notify: Notify): Iterable<string> {
  refuseConstraints(original, "qbsolv");
  const { model } = asBinary(original, notify);
  noteNumbering(model, 0, notify);
  return lines(model, objectiveNote(model.objective.constant, model.sense === "max", notify));
}

function* lines({ sense, variables, objective }: ModelData, note?: string): Generator<string> {
  const { first, second, coefficients } = objective;
  const diagonals = second.reduce((count, j) => count + (j === LINEAR ? 1 : 0), 0);
  if (note) yield `c ${note}\n`;
  yield `p qubo 0 ${variables.length} ${diagonals} ${second.length - diagonals}\n`;
  for (const diagonal of [true, false]) {
    for (let t = 0; t < first.length; t++) {
      if ((second[t] === LINEAR) !== diagonal) continue;
      const value = formatExact(multiply(entryAt(coefficients, t), sense === "max" ? -1 : 1));
      yield `${first[t]} ${diagonal ? first[t] : second[t]} ${value}\n`;
    }
  }
}
