/** Short ways to read a text and to look at what came of it. */

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { parseModel } from "../../src/formats/read.js";
import { InputError } from "../../src/model/errors.js";
import { formatExact, parseExact } from "../../src/model/exact.js";
import { entriesIn, entryAt } from "../../src/model/exact-list.js";
import { collected, LINEAR } from "../../src/model/polynomial.js";
import { bruteForce } from "../support/brute-force.js";

export async function read(text, options = {}) {
  const notices = [];
  const reading = await parseModel(text, { ...options, onNotice: (notice) => notices.push(notice) });
  return { ...reading, notices: notices.join("\n"), names: reading.model.variables.map(({ name }) => name) };
}

export function optimumOf(model) {
  const best = bruteForce(model);
  return best === null ? "infeasible" : formatExact(best);
}

export const optimum = async (text, options = {}) => optimumOf((await read(text, options)).model);

/** The message of the InputError that a promise must end in. */
export async function messageOf(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export const refusal = (text, options = {}) => messageOf(parseModel(text, options));

/** A function with each term once, in order, such as "3 a, -2 a*b, 5". */
export function termsOf(body, names) {
  const { constant, first, second, coefficients } = collected(body);
  const product = (i, j) => (j === LINEAR ? names[i] : `${names[i]}*${names[j]}`);
  const terms = first.map((i, t) => `${formatExact(entryAt(coefficients, t))} ${product(i, second[t])}`);
  return [...terms, ...(constant === 0 ? [] : [formatExact(constant)])].join(", ");
}

export function rowOf({ body, lower, upper }, names) {
  return [lower === null ? [] : formatExact(lower), termsOf(body, names), upper === null ? [] : formatExact(upper)]
    .flat()
    .join(" <= ");
}

export async function objective(text, options = {}) {
  const { model, names } = await read(text, options);
  return termsOf(model.objective, names);
}

export async function rows(text, options = {}) {
  const { model, names } = await read(text, options);
  return model.constraints.map((row) => rowOf(row, names));
}

/** The rows of `expected.tsv` in a folder of fixtures. */
export function fixturesIn(folder) {
  const pathOf = (name) => fileURLToPath(new URL(`../fixtures/${folder}/${name}`, import.meta.url));
  const [header, ...lines] = readFileSync(pathOf("expected.tsv"), "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return { rows: lines.map((cells) => Object.fromEntries(header.map((key, k) => [key, cells[k]]))), pathOf };
}

/** Whether the rest of the program can rely on the model. */
export function isSound({ variables, objective, constraints }) {
  const isExact = (value) => value === null || formatExact(parseExact(formatExact(value)) ?? "") === formatExact(value);
  const isIndex = (i) => Number.isInteger(i) && i >= 0 && i < variables.length;
  return (
    new Set(variables.map(({ name }) => name)).size === variables.length &&
    variables.every(
      ({ name, lower, upper }) =>
        typeof name === "string" && [lower, upper].every((end) => Math.floor(end) === end) && lower <= upper,
    ) &&
    constraints.every(({ lower, upper }) => isExact(lower) && isExact(upper)) &&
    [objective, ...constraints.map(({ body }) => body)].every(
      ({ constant, first, second, coefficients }) =>
        [constant, ...entriesIn(coefficients)].every(isExact) &&
        first.every(isIndex) &&
        second.every((j) => j === -1 || isIndex(j)),
    )
  );
}
