/** Writes a model for BiqCrunch. That program cuts right-hand sides to whole numbers, so rows are scaled until they are. */

import type { ModelData } from "../../model/data.js";
import { printable } from "../../model/errors.js";
import { decimal, type Exact, formatExact, halve, multiply, placesOf, powerOfTen } from "../../model/exact.js";
import { entriesIn, entryAt } from "../../model/exact-list.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import { asBinary, simpleRows } from "../common/fit.js";
import type { Notify } from "../common/source.js";

export function write(original: ModelData, notify: Notify): Iterable<string> {
  const { model, legend } = asBinary(original, notify);
  const { constant, coefficients } = model.objective;
  if (placesOf(constant) > 0 || entriesIn(coefficients).some((coefficient) => placesOf(coefficient) > 0)) {
    notify("the objective has fractions, which BiqCrunch itself does not take");
  }
  return lines(model, legend);
}

function* lines({ sense, variables, objective, constraints }: ModelData, legend: readonly string[]): Generator<string> {
  const comment = (text: string): string => `# ${printable(text).replace(/[\u2028\u2029]/g, " ")}\n`;
  for (const line of legend) yield comment(`where ${line}`);
  if (variables.some(({ name }, v) => name !== String(v + 1))) {
    yield comment("List of binary variables:");
    for (const [v, { name }] of variables.entries()) yield comment(`${v + 1}: ${name}`);
  }
  const rows = simpleRows(constraints);
  const scales = rows.map(({ side }) => decimal(powerOfTen(placesOf(side))));
  const inequalities = rows.filter(({ relation }) => relation !== "=").length;
  const one = variables.length + 1;
  yield `${sense === "max" ? "1 = max" : "-1 = min"} problem\n${rows.length} = number of constraints\n`;
  yield inequalities > 0 ? `2 = number of blocks\n${one}, -${inequalities}\n` : `1 = number of blocks\n${one}\n`;
  if (rows.length > 0) yield `${rows.map(({ side }, r) => formatExact(multiply(side, scales[r]))).join(" ")}\n`;
  yield* entries(0, objective, 1, one);
  let slack = 0;
  for (const [r, { body, relation }] of rows.entries()) {
    yield* entries(r + 1, body, scales[r], one);
    if (relation !== "=") yield `${r + 1} 2 ${++slack} ${slack} ${relation === "<=" ? 1 : -1}\n`;
  }
}

function* entries(matrix: number, body: Polynomial, scale: Exact, one: number): Generator<string> {
  const { constant, first, second, coefficients } = body;
  for (let t = 0; t < first.length; t++) {
    const value = formatExact(halve(multiply(entryAt(coefficients, t), scale)));
    yield `${matrix} 1 ${first[t] + 1} ${second[t] === LINEAR ? one : second[t] + 1} ${value}\n`;
  }
  if (constant !== 0) yield `${matrix} 1 ${one} ${one} ${formatExact(constant)}\n`;
}
