/** biqsolve's own format, which holds any model exactly. docs/model-files.md specifies it. */

import { binary, type Constraint, isBinary, type ModelData, spin, type Variable } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { entriesIn } from "../../model/exact-list.js";
import { wholeRange } from "../../model/interpret.js";
import { LIMITS } from "../../model/limits.js";
import { addProduct, LINEAR, type Polynomial, polynomial, termCount } from "../../model/polynomial.js";
import { TermBudget } from "../../model/products.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { variableOf as variableOfColumn } from "../parsing/columns.js";
import { addFieldTerm, type Field, parseJson } from "./document.js";
import { problemOf } from "./problem.js";

const FUNCTION_KEYS = ["constant", "linear", "quadratic"];
/** What version 2 adds. */
const LATER_KEYS = { function: ["higher"], constraint: ["when", "onSupport"] };

export function read(source: Source): Parsed {
  const root = parseJson(source);
  root.get("format").oneOf("biqsolve-model");
  const version = root.get("version").whole(1, Number.MAX_SAFE_INTEGER);
  if (version > 2) root.fail(`this model is of version ${version}, which needs a newer biqsolve`);
  root.only("format", "version", "comment", "sense", "variables", "objective", "constraints", "problem");
  for (const key of ["variables", "constraints"] as const) {
    const list = root.get(key);
    if ((key === "variables" || list.present) && list.length > LIMITS[key]) list.fail(`the limit is ${LIMITS[key]}`);
  }
  const variables = Array.from(root.get("variables").items(), (field) => variableOf(field, version));
  const indices = new Map<string, number>();
  for (const [i, { name }] of variables.entries()) {
    if (indices.set(name, i).size <= i)
      root
        .get("variables")
        .at(i)
        .fail(`the name ${quote(name)} is used twice`);
  }
  const functionKeys = [...FUNCTION_KEYS, ...(version > 1 ? LATER_KEYS.function : [])];
  const rowKeys = ["name", "lower", "upper", ...functionKeys, ...(version > 1 ? LATER_KEYS.constraint : [])];
  const terms = new Terms(variables, indices);
  const model: ModelData = {
    sense: root.get("sense").oneOf("min", "max"),
    variables,
    objective: terms.functionOf(root.get("objective").only(...functionKeys)),
    constraints: Array.from(root.get("constraints").items(), (field, r) =>
      terms.constraintOf(field.only(...rowKeys), r),
    ),
  };
  if (root.get("problem").present) model.problem = problemOf(root.get("problem"), model);
  return { model, summary: `biqsolve model${model.problem ? ` (${model.problem.kind})` : ""}, ${modelSize(model)}` };
}

function variableOf(field: Field, version: number): Variable {
  if (typeof field.value === "string") return binary(field.value);
  const name = field.get("name").string();
  if (version === 1 && field.get("type").value === "continuous") {
    field.fail(`${quote(name)} is continuous; version 1 has only integers`);
  }
  const type = field.get("type").oneOf("binary", "spin", "integer", "continuous");
  if (type === "binary" || type === "spin") {
    field.only("name", "type");
    return type === "spin" ? spin(name) : binary(name);
  }
  field.only("name", "type", "lower", "upper");
  if (version > 1) {
    const stated = { lower: field.get("lower").exactOr(null), upper: field.get("upper").exactOr(null) };
    if (type === "integer") return variableOfColumn({ name, kind: type, ...stated });
    return { name, ...wholeRange(stated), spin: false, stated, continuous: true };
  }
  const lower = field.get("lower").whole(-LIMITS.integerBound, LIMITS.integerBound);
  return { name, lower, upper: field.get("upper").whole(lower, LIMITS.integerBound), spin: false };
}

class Terms {
  private readonly budget = new TermBudget();

  constructor(
    private readonly variables: readonly Variable[],
    private readonly indices: ReadonlyMap<string, number>,
  ) {}

  functionOf(field: Field): Polynomial {
    const result = polynomial(field.get("constant").exactOr(0));
    for (const term of field.get("linear").items())
      addFieldTerm(result, term.ofLength(2).at(1), this.indexOf(term.at(0)));
    for (const term of field.get("quadratic").items()) {
      addFieldTerm(result, term.ofLength(3).at(2), this.indexOf(term.at(0)), this.indexOf(term.at(1)));
    }
    for (const term of field.get("higher").items()) {
      const degree = term.length - 1;
      if (degree < 1 || degree > LIMITS.degree) term.expected(`1 to ${LIMITS.degree} variables and a coefficient`);
      const factors = Array.from({ length: degree }, (_, k) => this.indexOf(term.at(k)));
      addProduct(result, term.at(degree).exact(), factors);
    }
    this.budget.spend(termCount(result));
    return result;
  }

  constraintOf(field: Field, r: number): Constraint {
    const row = {
      name: field.get("name").present ? field.get("name").string() : `c${r + 1}`,
      body: this.functionOf(field),
      lower: field.get("lower").exactOr(null),
      upper: field.get("upper").exactOr(null),
    };
    const [when, onSupport] = [field.get("when"), field.get("onSupport")];
    if (onSupport.present && onSupport.oneOf(true)) {
      if (when.present || !isSpecialOrderedSet(row))
        field.fail("with onSupport, the row must be a special ordered set");
      return { ...row, onSupport: true };
    }
    if (!when.present) return row;
    const variable = this.indexOf(when.ofLength(2).at(0));
    if (!isBinary(this.variables[variable])) when.fail(`${quote(this.variables[variable].name)} is not binary`);
    return { ...row, when: { variable, value: when.at(1).oneOf(0, 1) } };
  }

  private indexOf(variable: Field): number {
    return typeof variable.value === "string"
      ? (this.indices.get(variable.value) ?? variable.fail(`there is no variable ${quote(variable.value)}`))
      : variable.whole(0, this.indices.size - 1);
  }
}

/** A sum of different variables that is at most 1, or of products of two that is at most 0. */
function isSpecialOrderedSet({ body, lower, upper }: Constraint): boolean {
  const { constant, first, second, coefficients, higher } = body;
  if (constant !== 0 || higher || lower !== null || entriesIn(coefficients).some((coefficient) => coefficient !== 1))
    return false;
  if (upper === 0) return second.every((j, t) => j !== LINEAR && j !== first[t]);
  return upper === 1 && second.every((j) => j === LINEAR) && new Set(first).size === first.length;
}
