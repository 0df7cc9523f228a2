/**
 * Graphs and qbsolv files have a fixed sense and no constant. When a model has others, its file says so in a comment,
 * which other programs pass over and our readers obey, so that it reads back with the same optimum.
 */

import type { ModelData } from "../../model/data.js";
import { type Exact, formatExact } from "../../model/exact.js";
import { addMultiple, polynomial } from "../../model/polynomial.js";
import { lineAt, type Notify } from "../common/source.js";
import type { Scanner } from "./scanner.js";

const NOTE = /^[#c] biqsolve-objective (.*)$/m;
const VERSION_1 = /^1: (\S+) ([+-]) value\s*$/;

/** The comment, after its mark, for a model whose objective is `constant` plus or minus the file's value. */
export function objectiveNote(constant: Exact, negated: boolean, notify: Notify): string | undefined {
  if (constant === 0 && !negated) return undefined;
  const formula = `${formatExact(constant)} ${negated ? "-" : "+"} value`;
  notify(`the model's objective is ${formula} of the file; a comment says so, which only biqsolve obeys`);
  return `biqsolve-objective 1: ${formula}`;
}

/** Applies the file's note, if it has one, to a model with no constant. Returns words to add to the summary. */
export function applyObjectiveNote(scanner: Scanner, model: ModelData): string {
  const note = scanner.text.includes("biqsolve-objective") ? NOTE.exec(scanner.text) : null;
  if (!note) return "";
  scanner.line = lineAt(scanner.text, note.index);
  const [, constant, sign] =
    VERSION_1.exec(note[1]) ?? scanner.fail("this biqsolve-objective comment is damaged, or is from a newer biqsolve");
  const { objective } = model;
  objective.constant = scanner.valueOf(constant, "a constant");
  if (sign === "-") {
    model.sense = model.sense === "max" ? "min" : "max";
    model.objective = { ...addMultiple(polynomial(), -1, objective), constant: objective.constant };
  }
  delete model.problem;
  return `, objective ${constant} ${sign} the file's value`;
}
