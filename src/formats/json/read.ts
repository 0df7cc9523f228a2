/** biqsolve's own format, which holds any model exactly. docs/model-files.md specifies it. */
import { binary, type Constraint, type ModelData, spin, type Variable } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { addTerm, type Polynomial, polynomial } from "../../model/polynomial.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { type Field, parseJson } from "./document.js";
import { problemOf } from "./problem.js";

const FUNCTION_KEYS = ["constant", "linear", "quadratic"];

export function read(source: Source): Parsed {
  const root = parseJson(source);
  root.get("format").oneOf("biqsolve-model");
  const version = root.get("version").whole(1, Number.MAX_SAFE_INTEGER);
  if (version > 1) root.fail(`this model is of version ${version}, which needs a newer biqsolve`);
  root.only("format", "version", "comment", "sense", "variables", "objective", "constraints", "problem");
  for (const key of ["variables", "constraints"] as const) {
    const list = root.get(key);
    if ((key === "variables" || list.present) && list.length > LIMITS[key]) list.fail(`the limit is ${LIMITS[key]}`);
  }
  const variables = Array.from(root.get("variables").items(), variableOf);
  const indices = new Map<string, number>();
  for (const [i, { name }] of variables.entries()) {
    if (indices.set(name, i).size <= i)
      root
        .get("variables")
        .at(i)
        .fail(`the name ${quote(name)} is used twice`);
  }
  const model: ModelData = {
    sense: root.get("sense").oneOf("min", "max"),
    variables,
    objective: functionOf(root.get("objective").only(...FUNCTION_KEYS), indices),
    constraints: Array.from(root.get("constraints").items(), (field, r) => constraintOf(field, r, indices)),
  };
  if (root.get("problem").present) model.problem = problemOf(root.get("problem"), model);
  return { model, summary: `biqsolve model${model.problem ? ` (${model.problem.kind})` : ""}, ${modelSize(model)}` };
}

function variableOf(field: Field): Variable {
  if (typeof field.value === "string") return binary(field.value);
  const name = field.get("name").string();
  if (field.get("type").value === "continuous") field.fail(`${quote(name)} is continuous; only integers can be solved`);
  const type = field.get("type").oneOf("binary", "spin", "integer");
  if (type !== "integer") {
    field.only("name", "type");
    return type === "spin" ? spin(name) : binary(name);
  }
  field.only("name", "type", "lower", "upper");
  const lower = field.get("lower").whole(-LIMITS.integerBound, LIMITS.integerBound);
  return { name, lower, upper: field.get("upper").whole(lower, LIMITS.integerBound), spin: false };
}

function functionOf(field: Field, indices: ReadonlyMap<string, number>): Polynomial {
  const indexOf = (variable: Field): number =>
    typeof variable.value === "string"
      ? (indices.get(variable.value) ?? variable.fail(`there is no variable ${quote(variable.value)}`))
      : variable.whole(0, indices.size - 1);
  const result = polynomial(field.get("constant").exactOr(0));
  for (const term of field.get("linear").items()) addTerm(result, term.ofLength(2).at(1).exact(), indexOf(term.at(0)));
  for (const term of field.get("quadratic").items()) {
    addTerm(result, term.ofLength(3).at(2).exact(), indexOf(term.at(0)), indexOf(term.at(1)));
  }
  return result;
}

function constraintOf(field: Field, r: number, indices: ReadonlyMap<string, number>): Constraint {
  field.only("name", "lower", "upper", ...FUNCTION_KEYS);
  return {
    name: field.get("name").present ? field.get("name").string() : `c${r + 1}`,
    body: functionOf(field, indices),
    lower: field.get("lower").exactOr(null),
    upper: field.get("upper").exactOr(null),
  };
}
