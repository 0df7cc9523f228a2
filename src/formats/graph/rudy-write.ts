/**
 * Writes an unconstrained model as a Max-Cut graph. The note on its sense and constant, if it needs one, comes after
 * the last edge, where programs that take no comments have stopped reading.
 */

import type { ModelData } from "../../model/data.js";
import { formatExact, halve, multiply, placesOf } from "../../model/exact.js";
import { entriesIn, entryAt } from "../../model/exact-list.js";
import { LINEAR } from "../../model/polynomial.js";
import type { Triples } from "../../model/triples.js";
import { graphOf } from "../../reformulate/export.js";
import { asBinary, noteNumbering, refuseConstraints } from "../common/fit.js";
import type { Notify } from "../common/source.js";
import { objectiveNote } from "../parsing/objective-note.js";
import { addTriple, noTriples } from "../parsing/triples.js";

export function write(original: ModelData, notify: Notify): Iterable<string> {
  refuseConstraints(original, "rudy");
  const { model } = asBinary(original, notify);
  const { variables, objective } = graphOf(model);
  const negated = model.sense === "min";
  const edges = noTriples();
  for (const [t, j] of objective.second.entries()) {
    if (j !== LINEAR)
      addTriple(edges, objective.first[t], j, multiply(halve(entryAt(objective.coefficients, t)), negated ? 1 : -1));
  }
  noteNumbering(model, 1, notify);
  if (variables.length > model.variables.length) {
    notify(`vertex ${variables.length} is added: a variable is 1 when its vertex is on the other side from that one`);
  }
  if (entriesIn(edges.weight).some((weight) => placesOf(weight) > 0))
    notify("some weights are fractions, which BiqBin does not take");
  return lines(variables.length, edges, objectiveNote(objective.constant, negated, notify));
}

function* lines(size: number, { from, to, weight }: Triples, note?: string): Generator<string> {
  yield `${size} ${from.length}\n`;
  for (let e = 0; e < from.length; e++) yield `${from[e] + 1} ${to[e] + 1} ${formatExact(entryAt(weight, e))}\n`;
  if (note) yield `# ${note}\n`;
}
