/**
 * Writes CPLEX's LP format. The objective lists every variable, if only times 0, so that they read back in their
 * order. The format has no spins, so a model with any is written in bits.
 */

import type { Constraint, ModelData, Variable } from "../../model/data.js";
import { printable, quote } from "../../model/errors.js";
import { absolute, compare, type Exact, formatExact, multiply } from "../../model/exact.js";
import { entryAt } from "../../model/exact-list.js";
import { collected, LINEAR, monomialsOf, type Polynomial, termCount } from "../../model/polynomial.js";
import { asBinary, asStated, boundsOf, namer, type SimpleRow, simpleRows } from "../common/fit.js";
import { counted, type Notify } from "../common/source.js";
import { isKeyword } from "./keywords.js";

const LINE_WIDTH = 100;
const LEGAL = /^[\p{L}_][\p{L}\w!#$%&(),.;?@'{}|~]{0,240}(\[[\p{L}\w,.]{1,40}\])?$/u;
const RESERVED = /^(inf|infinity|nan|free|subject|such|lazy|user|nonlinear)$/i;

export function write(original: ModelData, notify: Notify): Iterable<string> {
  const hasSpins = original.variables.some(({ spin }) => spin);
  const { model, legend } = hasSpins ? asBinary(original, notify) : { model: asStated(original, notify), legend: [] };
  if (model.objective.higher || model.constraints.some(({ body }) => body.higher)) {
    notify("products of three variables and more are written as such, which few other programs read");
  }
  const names = legalNames(model.variables, "x");
  const changed = model.variables.flatMap(({ name }, i) => (name === names[i] ? [] : [{ name, legal: names[i] }]));
  if (changed.length > 0) {
    const example = `${quote(changed[0].name)} to ${changed[0].legal}`;
    notify(`${counted(changed.length, "name")} changed to suit LP files, such as ${example}`);
  }
  const renamings = changed.flatMap(({ name, legal }) => (legal === `x${name}` ? [] : `${legal} stands for ${name}`));
  return lines(model, names, [...legend, ...renamings]);
}

function legalNames(items: readonly { name: string }[], prefix: string): string[] {
  const isLegal = (name: string): boolean => LEGAL.test(name) && !RESERVED.test(name) && !isKeyword(name);
  const unique = namer([...items.map(({ name }) => name), "obj"]);
  const seen = new Set(prefix === "c" ? ["obj"] : []);
  return items.map(({ name }) => {
    if (isLegal(name) && seen.size < seen.add(name).size) return name;
    const plain = name.slice(0, 200).replace(/[^\p{L}\w]/gu, "_");
    return unique(isLegal(plain) ? plain : prefix + plain);
  });
}

function* lines(model: ModelData, names: readonly string[], comments: readonly string[]): Generator<string> {
  for (const comment of comments) yield `\\ ${printable(comment).replace(/[\u2028\u2029]/g, " ")}\n`;
  yield model.sense === "max" ? "Maximize\n" : "Minimize\n";
  yield* wrapped(objectiveWords(collected(model.objective), names));
  yield "Subject To\n";
  const rows = simpleRows(model.constraints.filter(({ onSupport }) => !onSupport));
  for (const [r, name] of legalNames(rows, "c").entries()) yield* wrapped(rowWords(name, rows[r], names));
  const isBinary = ({ lower, upper, stated }: Variable): boolean => lower === 0 && upper === 1 && !stated;
  const binaries = names.filter((_, i) => isBinary(model.variables[i]));
  const integers = names.filter((_, i) => !isBinary(model.variables[i]) && !model.variables[i].continuous);
  if (binaries.length < names.length) yield "Bounds\n";
  for (const [i, variable] of model.variables.entries()) {
    if (isBinary(variable)) continue;
    const { lower, upper } = boundsOf(variable);
    yield ` ${lower === null ? "-inf" : formatExact(lower)} <= ${names[i]} <= ${upper === null ? "+inf" : formatExact(upper)}\n`;
  }
  for (const [heading, members] of [
    ["Binary", binaries],
    ["General", integers],
  ] as const) {
    if (members.length === 0) continue;
    yield `${heading}\n`;
    yield* wrapped(members);
  }
  const sets = model.constraints.flatMap((row) => (row.onSupport ? setsOf(row) : []));
  if (sets.length > 0) yield "SOS\n";
  for (const [s, name] of legalNames(sets, "c").entries()) {
    yield* wrapped([`${name}: S1 ::`, ...sets[s].members.map((i, k) => `${names[i]}:${k + 1}`)]);
  }
  yield "End\n";
}

/** A set of type 2 is written as the pairs that may not both be used. */
function setsOf({ name, body, upper }: Constraint): { name: string; members: readonly number[] }[] {
  return upper === 1
    ? [{ name, members: body.first }]
    : Array.from(monomialsOf(body), ({ factors }) => ({ name, members: factors }));
}

function* objectiveWords(objective: Polynomial, names: readonly string[]): Generator<string> {
  const linear = new Array<Exact>(names.length).fill(0);
  for (const [t, j] of objective.second.entries())
    if (j === LINEAR) linear[objective.first[t]] = entryAt(objective.coefficients, t);
  yield "obj:";
  for (const [i, coefficient] of linear.entries()) yield `${withSign(coefficient)} ${names[i]}`;
  yield* products(objective, names, 2);
  if (objective.constant !== 0) yield withSign(objective.constant);
}

function* rowWords(
  name: string,
  { body, relation, side, when }: SimpleRow,
  names: readonly string[],
): Generator<string> {
  yield `${name}:`;
  if (when) yield `${names[when.variable]} = ${when.value} ->`;
  if (termCount(body) === 0) yield `0 ${names[0] ?? ""}`;
  for (const [t, j] of body.second.entries())
    if (j === LINEAR) yield `${withSign(entryAt(body.coefficients, t))} ${names[body.first[t]]}`;
  yield* products(body, names, 1);
  yield `${relation} ${formatExact(side)}`;
}

function* products(
  { first, second, coefficients, higher = [] }: Polynomial,
  names: readonly string[],
  factor: 1 | 2,
): Generator<string> {
  for (const { coefficient, factors } of higher)
    yield `${withSign(coefficient)} ${factors.map((i) => names[i]).join(" * ")}`;
  if (second.every((j) => j === LINEAR)) return;
  yield "+ [";
  for (const [t, j] of second.entries()) {
    if (j === LINEAR) continue;
    yield `${withSign(multiply(entryAt(coefficients, t), factor))} ${names[first[t]]} ${first[t] === j ? "^2" : `* ${names[j]}`}`;
  }
  yield factor === 2 ? "]/2" : "]";
}

function withSign(value: Exact): string {
  return `${compare(value, 0) < 0 ? "-" : "+"} ${formatExact(absolute(value))}`;
}

function* wrapped(words: Iterable<string>): Generator<string> {
  let line = "";
  for (const word of words) {
    if (line.length + word.length > LINE_WIDTH && line !== "") {
      yield `${line}\n`;
      line = "  ";
    }
    line += ` ${word}`;
  }
  yield `${line}\n`;
}
