/** Writes biqsolve's own format. A number that a double would not hold is a string, so that no other tool rounds it. */

import type { ModelData, Variable } from "../../model/data.js";
import { type Exact, formatExact } from "../../model/exact.js";
import { entryAt } from "../../model/exact-list.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import { isBounded, isPlain } from "../../model/quadratic-form.js";
import { asStated, boundsOf } from "../common/fit.js";
import type { Notify } from "../common/source.js";

const LINE_WIDTH = 100;

export function write(model: ModelData, notify: Notify): Iterable<string> {
  return lines(asStated(model, notify));
}

/** A model that version 1 can hold is written in it, for the sake of earlier releases. */
function* lines(model: ModelData): Generator<string> {
  const { sense, variables, objective, constraints, problem } = model;
  const version = isPlain(model) && variables.every((variable) => isBounded(variable) && !variable.stated) ? 1 : 2;
  yield `{\n  "format": "biqsolve-model",\n  "version": ${version},\n  "sense": "${sense}",\n`;
  if (problem) yield `  "problem": ${JSON.stringify(problem)},\n`;
  yield '  "variables": ';
  yield* list(variables.map(variableText));
  yield ',\n  "objective": {';
  yield* members(objective);
  yield '},\n  "constraints": [';
  for (const [r, { name, body, lower, upper, when, onSupport }] of constraints.entries()) {
    yield `${r > 0 ? "," : ""}\n    {"name": ${stringText(name)}, `;
    if (lower !== null) yield `"lower": ${numberText(lower)}, `;
    if (upper !== null) yield `"upper": ${numberText(upper)}, `;
    if (when) yield `"when": [${when.variable}, ${when.value}], `;
    if (onSupport) yield '"onSupport": true, ';
    yield* members(body);
    yield "}";
  }
  yield `${constraints.length > 0 ? "\n  " : ""}]\n}\n`;
}

function variableText(variable: Variable): string {
  const { name, lower, upper, spin, stated, continuous } = variable;
  if (lower === 0 && upper === 1 && !stated) return stringText(name);
  const type = spin ? "spin" : continuous ? "continuous" : "integer";
  const ends = Object.entries(spin ? {} : boundsOf(variable)) as [string, Exact | null][];
  const bounds = ends.map(([key, end]) => (end === null ? "" : `, "${key}": ${numberText(end)}`));
  return `{"name": ${stringText(name)}, "type": "${type}"${bounds.join("")}}`;
}

/** Also escapes the characters that reading takes for line ends or byte-order marks. */
function stringText(text: string): string {
  const escaped = (c: string): string => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, escaped);
}

function numberText(value: Exact): string {
  const text = formatExact(value);
  return typeof value === "number" || text.length < 16 ? text : `"${text}"`;
}

function* members(body: Polynomial): Generator<string> {
  if (body.constant !== 0) yield `"constant": ${numberText(body.constant)}, `;
  yield '"linear": ';
  yield* list(terms(body, true));
  if (body.higher) {
    yield ', "higher": ';
    yield* list(body.higher.map(({ coefficient, factors }) => `[${factors.join(", ")}, ${numberText(coefficient)}]`));
  }
  if (body.second.every((j) => j === LINEAR)) return;
  yield ', "quadratic": ';
  yield* list(terms(body, false));
}

function* terms({ first, second, coefficients }: Polynomial, linear: boolean): Generator<string> {
  for (let t = 0; t < first.length; t++) {
    if ((second[t] === LINEAR) !== linear) continue;
    yield `[${first[t]}, ${linear ? "" : `${second[t]}, `}${numberText(entryAt(coefficients, t))}]`;
  }
}

function* list(items: Iterable<string>): Generator<string> {
  let line = "[";
  let separator = "";
  for (const item of items) {
    if (line.length > LINE_WIDTH) {
      yield `${line},\n`;
      line = `      ${item}`;
    } else line += separator + item;
    separator = ", ";
  }
  yield `${line}]`;
}
