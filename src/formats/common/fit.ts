/** What writers do to a model that their format cannot hold as it is. The optimum never changes, and the user is told. */

import { binary, type Constraint, type ModelData, type Sides, type Variable } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Exact, fromNumber, stepsIn, subtract } from "../../model/exact.js";
import { asWritten } from "../../model/interpret.js";
import { collected, type Polynomial } from "../../model/polynomial.js";
import { isBounded, isPlain, quadraticForm } from "../../model/quadratic-form.js";
import { expand } from "../../reformulate/expansion.js";
import { checkBitTerms, inBits } from "../../reformulate/export-bits.js";
import { counted, type Notify } from "./source.js";

/** One comparison, with each term once and no constant on its left. */
export interface SimpleRow {
  readonly name: string;
  readonly body: Polynomial;
  readonly relation: "<=" | ">=" | "=";
  readonly side: Exact;
  readonly when?: Constraint["when"];
}

/** A range becomes two rows, and a row with no side becomes none. */
export function simpleRows(constraints: readonly Constraint[]): SimpleRow[] {
  return constraints.flatMap(({ name, body: original, lower, upper, when }) => {
    const body = { ...collected(original), constant: 0 };
    const row = (relation: SimpleRow["relation"], side: Exact, suffix = ""): SimpleRow => ({
      name: name + suffix,
      body,
      relation,
      when,
      side: subtract(side, original.constant),
    });
    if (lower === null) return upper === null ? [] : [row("<=", upper)];
    if (upper === null) return [row(">=", lower)];
    return compare(lower, upper) === 0 ? [row("=", lower)] : [row(">=", lower, "_lower"), row("<=", upper, "_upper")];
  });
}

/** For a format that holds all that users write. No file can hold a tolerance, so the rows are written with it. */
export function asStated(model: ModelData, notify: Notify): ModelData {
  if ((model.origin?.tolerance ?? 0) === 0) return asWritten(model);
  notify("the rows and bounds are written with the feasibility tolerance added");
  const { sense, variables, objective, constraints } = model.objective.maxima ? asQuadratic(model, notify) : model;
  // A special ordered set counts variables, so a tolerance changes nothing, and files hold it only with its whole side.
  const rows = constraints.map((row) => (row.onSupport ? { ...row, upper: stepsIn(row.upper as Exact, 1) } : row));
  return { sense, variables: variables.map(({ stated, ...whole }) => whole), objective, constraints: rows };
}

/** The bounds as they were written. */
export function boundsOf({ lower, upper, stated }: Variable): Sides {
  return stated ?? { lower: fromNumber(lower) ?? null, upper: fromNumber(upper) ?? null };
}

/** The model's `quadraticForm` if it needs one, with a name of its own for each variable and row. */
function asQuadratic(original: ModelData, notify: Notify): ModelData {
  const isReady = isPlain(original) && original.variables.every(isBounded);
  const { model, auxiliaries } = isReady ? { model: original, auxiliaries: [] } : quadraticForm(original);
  const own = original.variables.length;
  if (original.derived) notify(`continuous variables, such as ${quote(original.derived[0].name)}, are eliminated`);
  if (auxiliaries.length > 0)
    notify(`${counted(auxiliaries.length, "auxiliary variable")} added, to make it quadratic`);
  if (isPlain(original)) return model;
  const [variableName, rowName] = [namer(original.variables.map(({ name }) => name)), namer([])];
  return {
    ...model,
    variables: model.variables.map((variable, i) =>
      i < own ? variable : { ...variable, name: variableName(`aux${i - own + 1}`) },
    ),
    constraints: model.constraints.map((row) => ({ ...row, name: rowName(row.name) })),
  };
}

/** The model over 0/1 variables, with each term once and no squares. `legend` says how to get the others back. */
export function asBinary(original: ModelData, notify: Notify): { model: ModelData; legend: string[] } {
  const model = asQuadratic(original, notify);
  const expansion = expand(model.variables);
  checkBitTerms(model, expansion);
  const { start, weight } = expansion;
  const isBinary = model.variables.map(({ lower, upper }) => lower === 0 && upper === 1);
  const unique = namer(model.variables.map(({ name }) => name));
  const legend: string[] = [];
  const variables = model.variables.flatMap((variable, i) => {
    if (isBinary[i]) return [variable];
    const bits = Array.from(weight.subarray(start[i], start[i + 1]), (w, k) => ({
      w,
      name: unique(`${variable.name}_bit${k}`),
    }));
    legend.push(`${variable.name} = ${[variable.lower, ...bits.map(({ w, name }) => `${w} ${name}`)].join(" + ")}`);
    return bits.map(({ name }) => binary(name));
  });
  if (legend.length > 0)
    notify(`${counted(legend.length, "variable")} written as 0/1 bits, such as ${quote(legend[0])}`);
  const constraints = model.constraints.map((row) => ({ ...row, body: inBits(row.body, expansion) }));
  return {
    model: { sense: model.sense, variables, objective: inBits(model.objective, expansion), constraints },
    legend,
  };
}

/** Gives names that are not among these, nor given before. */
export function namer(used: Iterable<string>): (wish: string) => string {
  let taken: Set<string> | undefined;
  const tries = new Map<string, number>();
  return (wish) => {
    taken ??= new Set(used);
    let name = wish;
    for (let k = tries.get(wish) ?? 2; taken.has(name); tries.set(wish, ++k)) name = `${wish}_${k}`;
    taken.add(name);
    return name;
  };
}

export function refuseConstraints(model: ModelData, format: string): void {
  const { constraints } = isPlain(model) ? model : quadraticForm(model).model;
  if (constraints.length === 0) return;
  const has = counted(constraints.length, "constraint");
  throw new InputError(
    `a ${format} file holds no constraints, and the model has ${has}; "biqsolve convert" makes them penalties`,
  );
}

/** Says so if the variables lose their names. */
export function noteNumbering({ variables }: ModelData, base: number, notify: Notify): void {
  if (variables.some(({ name }, i) => name !== String(base + i))) {
    notify(`this format has no names: the variables are numbered from ${base}, in their order`);
  }
}
