/**
 * BiqCrunch's format (Krislock, Malick and Roupin, 2017), which follows sparse SDPA. Each function is a symmetric
 * matrix over (x, 1), given by one triangle, and a slack in a second block turns a row into an inequality.
 */
import { binary, type Variable } from "../../model/data.js";
import { add, compare, type Exact, multiply, placesOf } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { addTerm, LINEAR, type Polynomial, polynomial } from "../../model/polynomial.js";
import { numbered } from "../../problems/graph.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source, /[#*;\\]/y);
  const comments = source.text.slice(0, scanner.need("the sense").at);
  const sense = headerNumber(scanner, "the sense", -1, 1) || scanner.fail("the sense must be 1 (max) or -1 (min)");
  const rows = headerNumber(scanner, "the number of constraints", 0, LIMITS.constraints);
  const blocks = headerNumber(scanner, "the number of blocks", 1, 2);
  const sizes = scanner.need("the block sizes").take(/[{(]?[ \t]*(\d+)(?![\d.])[ \t,]*(-?\d+)?/y);
  if (!sizes || (blocks === 2 && !sizes[2]))
    return scanner.fail('expected the block sizes, "n+1" or "n+1, -inequalities"');
  const size = Number(sizes[1]) - 1;
  if (size < 0 || size > LIMITS.variables)
    scanner.fail(`the first block's size must be from 1 to ${LIMITS.variables + 1}`);
  const inequalities = blocks === 2 ? Math.abs(Number(sizes[2])) : 0;
  scanner.skipLine();
  const sides = scanner.numbers(rows, "a right-hand side");
  if (rows > 0) scanner.endLine();
  if (sides.some((side) => placesOf(side) > 0))
    source.notice("fractions on the right are kept; BiqCrunch would cut them off");

  const functions = Array.from({ length: rows + 1 }, () => polynomial());
  const slacks = new Map<number, number>();
  while (scanner.next()) {
    const matrix = scanner.whole("a matrix", 0, rows);
    const isSlack = scanner.whole("a block", 1, matrix === 0 ? 1 : blocks) === 2;
    const i = scanner.whole("an index", 1, isSlack ? inequalities : size + 1) - 1;
    const j = scanner.whole("an index", 1, isSlack ? inequalities : size + 1) - 1;
    const value = scanner.exact("a value");
    scanner.endLine();
    if (!isSlack) addEntry(functions[matrix], Math.min(i, j), Math.max(i, j), value, size);
    else if (slacks.has(matrix) || value === 0)
      scanner.fail("an inequality has one slack, positive for <= or negative for >=");
    else slacks.set(matrix, compare(value, 0));
  }
  if (slacks.size !== inequalities) {
    scanner.fail(`the header counts ${inequalities} inequalities, but the file has ${slacks.size}; is it cut short?`);
  }
  // Nothing counts the entries, so this is the only sign that equalities were lost.
  if (rows > 0 && functions[rows].first.length === 0 && functions[rows].constant === 0 && !slacks.has(rows))
    source.notice("the last constraint has no entries; is the file cut short?");
  const constraints = sides.map((side, r) => {
    const slack = slacks.get(r + 1) ?? 0;
    return {
      name: `c${r + 1}`,
      body: functions[r + 1],
      lower: slack > 0 ? null : side,
      upper: slack < 0 ? null : side,
    };
  });
  const variables = namedIn(comments, size) ?? numbered(size);
  const model = {
    sense: sense > 0 ? ("max" as const) : ("min" as const),
    variables,
    objective: functions[0],
    constraints,
  };
  return { model, summary: `BiqCrunch problem, ${modelSize(model)}` };
}

/** Any text may follow the number, even with no space between. */
function headerNumber(scanner: Scanner, what: string, low: number, high: number): number {
  const value = Number(scanner.need(what).take(/[+-]?\d+(\.0*)?(?![\d.])/y)?.[0]);
  if (!(value >= low && value <= high)) scanner.fail(`expected ${what}, a whole number from ${low} to ${high}`);
  scanner.skipLine();
  return value;
}

/** `i <= j`, and the index `one` stands for the constant 1. */
function addEntry(to: Polynomial, i: number, j: number, value: Exact, one: number): void {
  if (i === one) to.constant = add(to.constant, value);
  else if (i === j) addTerm(to, value, i);
  else addTerm(to, multiply(value, 2), i, j === one ? LINEAR : j);
}

/** The names that lp2bc lists in the leading comments, if it lists each variable once. */
function namedIn(comments: string, size: number): Variable[] | undefined {
  const listed = Array.from(comments.matchAll(/^[ \t]*#[ \t]*(\d+):[ \t]*(\S.*)$/gm));
  const names = listed.map(([, , name]) => name.trim());
  const complete = listed.every(([, number], v) => Number(number) === v + 1) && names.length === size;
  return complete && new Set(names).size === size ? names.map(binary) : undefined;
}
