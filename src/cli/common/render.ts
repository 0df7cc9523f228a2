/** A result as text for people, as JSON for programs, and as a solution file for other solvers. */
import { printable } from "../../model/errors.js";
import type { BoundResult } from "../../solve/bound.js";
import type { Result } from "../../solve/result.js";

const WIDTH = 100;
const MOST_LISTED = 2000;

export function percent(gap: number | null): string {
  if (gap === null) return "-";
  return `${gap === 0 ? 0 : gap < 1e-4 ? (100 * gap).toExponential(1) : (100 * gap).toFixed(2)}%`;
}

export function within({ tolerance, toleranceIsAbsolute }: Pick<Result, "tolerance" | "toleranceIsAbsolute">): string {
  return `within ${toleranceIsAbsolute ? "an absolute" : "a relative"} ${tolerance}`;
}

/** Labels and values, in two columns. */
export function labelled(rows: readonly (readonly [string, string])[]): string[] {
  return rows.map(([label, value]) => `${label.padEnd(11)}${value}`);
}

/** The figures of a result, each with its label. */
export function summaryOf(result: BoundResult): [string, string][] {
  const { status, sense, objective, bound, gap, nodes, seconds, tolerance, exact, roofDual, iteratedRoofDual } = result;
  const iterated = iteratedRoofDual === null ? "" : `, ${iteratedRoofDual} (iterated)`;
  const roof: [string, string] = ["Roof dual", roofDual === null ? "not finished" : `${roofDual} (plain)${iterated}`];
  return [
    ["Status", tolerance && status === "optimal" ? `optimal, ${within(result)}` : status],
    ["Objective", objective === null ? "none" : `${exact?.objective ?? objective} (${sense})`],
    ["Bound", `${exact?.bound ?? bound ?? "none"}`],
    ...(roofDual === undefined ? [] : [roof]),
    ["Gap", percent(gap)],
    ...(result.penalties ? [["Penalties", describePenalties(result.penalties)] as [string, string]] : []),
    ["Nodes", `${nodes}`],
    ["Time", `${seconds.toFixed(2)} s`],
  ];
}

function describePenalties({ rows, conflicts, violated }: NonNullable<Result["penalties"]>): string {
  const found = rows + conflicts;
  const constraints = found === 1 ? "the constraint" : `${violated || "all"} of the ${found} constraints`;
  return `the solution ${violated > 0 ? "breaks" : "keeps"} ${constraints} found in the objective`;
}

/** `answer` holds the lines that give the solution in the problem's own terms, if it has any. */
export function resultAsText(result: Result, answer: readonly string[] = []): string {
  const solution = answer.length > 0 || result.solution === null ? [] : solutionLines(result.solution);
  return [...labelled(summaryOf(result)), ...solution, ...answer.map(printable)].join("\n");
}

/** Whether the text of a result may leave out some of the solution. */
export function isAbridged({ solution }: Result): boolean {
  return Object.keys(solution ?? {}).length > MOST_LISTED;
}

/**
 * `JSON.stringify` writes null for a figure beyond a double's range, which here would mean that there is none. JSON's
 * own numbers have no such limit, so the figure is written with its exact digits, or as 1e999 where those are not kept.
 */
export function resultAsJson(result: object): string {
  const plain = JSON.stringify(result, null, 2);
  const lastNull = plain.lastIndexOf("null");
  // Going through a large solution takes longer than writing it.
  const suspect = lastNull > plain.indexOf('"solution": {') ? result : { ...result, solution: null };
  if (lastNull < 0 || !holdsInfinity(suspect)) return plain;
  let mark = "number:";
  while (plain.includes(mark)) mark += ":";
  function marked(this: { exact?: string | Record<string, string> }, key: string, value: unknown): unknown {
    if (!isInfinite(value)) return value;
    const { exact } = this;
    const digits = typeof exact === "string" ? key === "objective" && exact : exact?.[key];
    // With an exponent, parsers that have long integers read a float like every other figure.
    return `${mark}${digits ? `${digits}e0` : `${Math.sign(value)}e999`}`;
  }
  return JSON.stringify(result, marked, 2).replace(new RegExp(`"${mark}([^"]*)"`, "g"), "$1");
}

function isInfinite(value: unknown): value is number {
  return value === Infinity || value === -Infinity;
}

function holdsInfinity(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(holdsInfinity) : isInfinite(value);
}

/** The solution file of Gurobi and SCIP: a comment, then a name and a value on each line. */
export function resultAsSolutionFile({ status, objective, exact, solution }: Result): string {
  const values = Object.entries(solution ?? {}).map(([name, value]) => `${printable(name)} ${value}`);
  const value = objective === null ? [] : [`# Objective value = ${exact?.objective ?? objective}`];
  return [`# Status = ${status}`, ...value, ...values].join("\n");
}

function solutionLines(solution: Record<string, number>): string[] {
  // Listing the values is far quicker than listing the keys where those are numbers, and far slower where they are not.
  const isAllZero = "1" in solution && Object.values(solution).every((value) => value === 0);
  const names = isAllZero ? ["1"] : Object.keys(solution);
  const listed = names.filter((name) => solution[name] !== 0);
  const words = listed.slice(0, MOST_LISTED).map((name) => `${printable(name)}=${solution[name]}`);
  if (listed.length > MOST_LISTED) words.push(`and ${listed.length - MOST_LISTED} more (see --json or --output)`);
  else if (listed.length < names.length) words.push(listed.length === 0 ? "all 0" : "(all others 0)");
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return labelled(lines.map((line, at) => [at === 0 ? "Solution" : "", line]));
}
