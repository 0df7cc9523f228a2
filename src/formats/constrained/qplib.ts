/**
 * QPLIB (Furini et al., 2019), and its draft of 2018. Nothing marks a section: the three letters of the type say which
 * ones follow. A quadratic entry adds half of its value, once, and any text may follow the numbers of a line.
 */
import type { Constraint } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { absolute, compare, type Exact, halve } from "../../model/exact.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { type Column, INFINITY, modelOf } from "../parsing/columns.js";
import { Scanner } from "../parsing/scanner.js";

export function read(source: Source): Parsed {
  const lines = new Lines(source, /[#%!]/y);
  lines.one("the name", (what) => lines.word(what));
  const type = lines.one("the type", (what) => lines.word(what)).toUpperCase();
  if (!/^[LDCQ][CBMIG][NBLDCQ]$/.test(type)) lines.fail(`expected a type such as QBL, found ${quote(type)}`);
  const [objectiveType, variableType, rowType] = type;
  const goal = lines.one("the sense", (what) => lines.word(what));
  if (!/^(min|max)imi[sz]e$/i.test(goal)) lines.fail(`expected minimize or maximize, found ${quote(goal)}`);
  const size = lines.one("the number of variables", () => lines.count("variables", "variables"));
  const hasRows = !"NB".includes(rowType);
  const rows = hasRows ? lines.one("the number of constraints", () => lines.count("constraints", "constraints")) : 0;
  const variable = (): number => lines.whole("a variable", 1, size) - 1;
  const row = (): number => lines.whole("a constraint", 1, rows) - 1;
  const number = (what: string): Exact => lines.exact(what);

  const objective = polynomial();
  const bodies = Array.from({ length: rows }, () => polynomial());
  const addProduct = (to = objective, i = variable(), j = variable()): void =>
    addTerm(to, halve(number("a value")), i, j);
  if (objectiveType !== "L") lines.each("quadratic terms of the objective", () => addProduct());
  for (const [i, value] of lines.vector("linear coefficients", size, number).entries()) addTerm(objective, value, i);
  objective.constant = lines.one("the objective's constant", number);
  if ("DCQ".includes(rowType)) lines.each("quadratic terms of the constraints", () => addProduct(bodies[row()]));
  const addLinear = (r = row(), i = variable()): void => addTerm(bodies[r], number("a value"), i);
  if (hasRows) lines.each("linear terms of the constraints", () => addLinear());

  const infinity = lines.one("the value for infinity", (what) => (lines.take(/\+?inf\w*/iy) ? INFINITY : number(what)));
  if (compare(infinity, 0) <= 0) lines.fail("the value for infinity must be positive");
  const bound = (what: string): Exact | null => {
    const value = lines.take(/[+-]?inf\w*/iy) ? infinity : number(what);
    return compare(absolute(value), infinity) < 0 ? value : null;
  };
  const [left, right] = ["left", "right"].map((side) =>
    hasRows ? lines.vector(`${side}-hand sides`, rows, bound) : [],
  );
  const [lower, upper] = ["lower", "upper"].map((end) =>
    variableType === "B" ? [] : lines.vector(`${end} bounds`, size, bound),
  );
  const codes = "MG".includes(variableType)
    ? lines.vector("variable types", size, (what) => lines.whole(what, 0, 2))
    : [];
  const columns = Array.from(
    { length: size },
    (_, i): Column => ({
      name: String(i + 1),
      kind: (["continuous", "integer", "binary"] as const)[codes[i] ?? "CIB".indexOf(variableType)],
      lower: lower[i] ?? null,
      upper: upper[i] ?? null,
    }),
  );

  lines.vector("starting values", size, number);
  if (hasRows) lines.vector("starting multipliers", rows, number);
  lines.vector("starting bound multipliers", size, number);
  lines.each("variable names", () => {
    columns[variable()].name = lines.word("a name");
  });
  if (new Set(columns.map(({ name }) => name)).size < size) lines.fail("two variables have the same name");
  const names = new Map<number, string>();
  if (lines.next()) lines.each("constraint names", () => void names.set(row(), lines.word("a name")));
  lines.endFile("its last section");
  const constraints = bodies.map(
    (body, r): Constraint => ({ name: names.get(r) ?? `c${r + 1}`, body, lower: left[r], upper: right[r] }),
  );
  const model = modelOf(source, columns, { sense: /^min/i.test(goal) ? "min" : "max", objective, constraints });
  return { model, summary: `QPLIB problem of type ${type}, ${modelSize(model)}` };
}

class Lines extends Scanner {
  /** Reads the start of the next line. A further number on it means that the sections are out of step. */
  one<Value>(what: string, read: (what: string) => Value): Value {
    this.need(what);
    const value = read(what);
    const isText = typeof value === "string";
    if (!isText && this.take(/[+-]?[\d.]+(?!\S)/y))
      this.fail(`too many numbers for ${what}; does the type fit the file?`);
    this.skipLine();
    return value;
  }

  /** A count, and that many lines. */
  each(what: string, read: () => void): void {
    const count = this.one(`the number of ${what}`, () => this.count(what, "terms"));
    const item = `one of the ${what}`;
    for (let t = 0; t < count; t++) this.one(item, read);
  }

  /** A default, and the exceptions to it. */
  vector<Value>(what: string, length: number, read: (what: string) => Value): Value[] {
    const values = new Array<Value>(length).fill(this.one(`the default of the ${what}`, read));
    this.each(what, () => {
      values[this.whole("an index", 1, length) - 1] = read("a value");
    });
    return values;
  }
}
