/**
 * What `to_file()` writes for dimod's binary, general and constrained quadratic models. The last is a header and a zip
 * archive, with a folder for each constraint. Version 1 of it stores each function as a model with labels of its own.
 */
import { type Constraint, spin } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { nameOf } from "../json/dimod.js";
import { type Column, modelOf } from "../parsing/columns.js";
import { Bytes } from "./bytes.js";
import {
  type DimodModel,
  type DimodVariable,
  damaged,
  jsonIn,
  labelsOf,
  readExpression,
  readHeader,
  readQuadratic,
  readVartypes,
} from "./dimod-parts.js";
import { scalarOf } from "./scalars.js";
import { openZip } from "./zip.js";

const KINDS = { BINARY: "binary", SPIN: "integer", INTEGER: "integer", REAL: "continuous" } as const;

export function read(source: Source, buffer: Buffer): Parsed {
  if (new Bytes(buffer).accept("DIMODDQM")) {
    throw new InputError(
      "dimod's discrete models are not read; convert it with from_discrete_quadratic_model to a CQM",
    );
  }
  const isConstrained = new Bytes(buffer).accept("DIMODCQM");
  const { variables, objective, constraints } = isConstrained
    ? readConstrained(buffer)
    : { ...readQuadratic(buffer), constraints: [] };
  const columns = variables.map(
    ({ name, vartype, lower, upper }): Column => ({
      name,
      kind: KINDS[vartype],
      ...(vartype === "SPIN" ? { lower: -1, upper: 1 } : { lower, upper }),
    }),
  );
  const model = modelOf(source, columns, { sense: "min", objective, constraints });
  const spins = new Set(variables.filter(({ vartype }) => vartype === "SPIN").map(({ name }) => name));
  for (const [i, { name }] of model.variables.entries()) if (spins.has(name)) model.variables[i] = spin(name);
  const isBinary = variables.every(({ vartype }) => vartype === "BINARY");
  const kind = isBinary ? "QUBO" : spins.size === variables.length ? "Ising model" : "quadratic model";
  return { model, summary: `dimod ${isConstrained ? "constrained model" : kind}, ${modelSize(model)}` };
}

function readConstrained(buffer: Buffer): DimodModel & { constraints: Constraint[] } {
  const { version, header } = readHeader(new Bytes(buffer), "DIMODCQM", 2);
  const size = header.get("num_variables").whole(0, LIMITS.variables);
  const count = header.get("num_constraints").whole(0, LIMITS.constraints);
  const members = openZip(buffer);
  const member = (name: string): Buffer => {
    const unpack = members.get(name);
    if (!unpack) throw damaged(`it lacks ${quote(name)}`);
    return unpack();
  };
  const double = scalarOf("float64");
  const variables: DimodVariable[] = [];
  if (version > 1) {
    const types = readVartypes(new Bytes(member("varinfo")), size, double);
    const labels = members.has("variable_labels.json") ? jsonIn(member("variable_labels.json")) : undefined;
    for (const [v, name] of labelsOf(labels, size).entries()) variables.push({ name, ...types[v] });
  }
  const places = new Map<string, number>();
  const functionIn = (name: string): Polynomial =>
    version > 1 ? readExpression(member(name), size) : merged(readQuadratic(member(name)), variables, places);
  const objective = functionIn("objective");
  const constraints: Constraint[] = [];
  for (const path of members.keys()) {
    const label = /^constraints\/(.*)\/lhs$/s.exec(path)?.[1];
    if (label === undefined) continue;
    const [folder, name] = [`constraints/${label}`, nameOf(jsonIn(Buffer.from(label)).value) ?? label];
    if (members.has(`${folder}/weight`)) {
      throw new InputError(`the constraint ${quote(name)} is soft; make it hard, or put its penalty in the objective`);
    }
    const side = double.read(new Bytes(member(`${folder}/rhs`)).take(double.size, "a right-hand side"), 0);
    const sense = member(`${folder}/sense`).toString();
    if (!/^[<>=]=$/.test(sense)) throw damaged(`the constraint ${quote(name)} has no known sense`);
    const [lower, upper] = [sense === "<=" ? null : side, sense === ">=" ? null : side];
    constraints.push({ name, body: functionIn(path), lower, upper });
  }
  if (constraints.length !== count || variables.length !== size) throw damaged("it has other sizes than its header");
  return { variables, objective, constraints };
}

/** A model's function over the variables of the whole, which gains any that are new. */
function merged(part: DimodModel, variables: DimodVariable[], places: Map<string, number>): Polynomial {
  const moved = part.variables.map((variable) => {
    if (!places.has(variable.name)) places.set(variable.name, variables.push(variable) - 1);
    return places.get(variable.name) as number;
  });
  const move = (indices: number[]): number[] => indices.map((i) => (i === LINEAR ? i : moved[i]));
  return { ...part.objective, first: move(part.objective.first), second: move(part.objective.second) };
}
