/** Builds the model that Python has sent, as it was written. */
import { finite, variableOf } from "../formats/parsing/columns.js";
import { readModelFile } from "../formats/read.js";
import { exactOf } from "../library/model-input.js";
import { binary, type ModelData, spin, type Variable } from "../model/data.js";
import { InputError } from "../model/errors.js";
import type { Exact } from "../model/exact.js";
import { checkDegree, checkSize } from "../model/limits.js";
import { addProduct, addTerm, LINEAR, type Polynomial, polynomial, termCount } from "../model/polynomial.js";
import { maxCut } from "../problems/max-cut.js";
import { type ModelSettings, pathFrom } from "./options.js";
import { itemsOf, type WireDomain, type WireModel, type WireNumber, type WirePolynomial } from "./protocol.js";

export async function modelIn(
  wire: WireModel,
  doubles: Float64Array,
  folder: string,
  options: ModelSettings & { onNotice: (message: string) => void },
): Promise<ModelData> {
  if (wire.kind === "file") {
    return (await readModelFile(pathFrom(folder, wire.path), { ...options, asWritten: true })).model;
  }
  if ((options.format ?? options.problem) !== undefined) {
    throw new InputError("format and problem are options for a model in a file");
  }
  checkSize("variables", wire.names.length);
  if (new Set(wire.names).size < wire.names.length) throw new InputError("two variables have the same name");
  const model = built(wire, doubles);
  checkSize(
    "terms",
    model.constraints.reduce((sum, { body }) => sum + termCount(body), termCount(model.objective)),
  );
  return { ...model, sense: options.sense ?? model.sense };
}

function built(wire: Exclude<WireModel, { kind: "file" }>, doubles: Float64Array): ModelData {
  const { names } = wire;
  switch (wire.kind) {
    case "matrix": {
      const objective = matrixPolynomial(itemsOf(wire.entries, doubles), names.length);
      return { sense: "min", variables: names.map(binary), objective, constraints: [] };
    }
    case "max-cut": {
      const { first: from, second: to, coefficients: weight } = polynomialOf(wire.edges, doubles);
      return { ...maxCut(names.length, { from, to, weight }), variables: names.map(binary) };
    }
    case "polynomial":
      checkSize("constraints", wire.constraints.length);
      return {
        sense: wire.sense,
        variables: names.map((name, i) => variableIn(name, wire.domains[i] ?? wire.domains[0])),
        objective: polynomialOf(wire.objective, doubles),
        constraints: wire.constraints.map(({ name, body, lower, upper }) => ({
          name,
          body: polynomialOf(body, doubles),
          lower: lower === null ? null : exactOf(lower, "a right-hand side"),
          upper: upper === null ? null : exactOf(upper, "a right-hand side"),
        })),
      };
  }
}

function matrixPolynomial(entries: ArrayLike<WireNumber>, size: number): Polynomial {
  const sum = polynomial();
  for (let i = 0; i < size; i++) {
    checkSize("terms", sum.first.length);
    for (let j = 0; j < size; j++) addTerm(sum, coefficientOf(entries[i * size + j]), i, i === j ? LINEAR : j);
  }
  return sum;
}

function polynomialOf(wire: WirePolynomial, doubles: Float64Array): Polynomial {
  const [first, second] = [itemsOf(wire.first, doubles), itemsOf(wire.second, doubles)];
  const coefficients = itemsOf(wire.coefficients, doubles);
  checkSize("terms", first.length);
  const sum = polynomial(coefficientOf(wire.constant));
  // An index that came as a double would make its whole list one of doubles.
  for (let t = 0; t < first.length; t++) addTerm(sum, coefficientOf(coefficients[t]), first[t] | 0, second[t] | 0);
  for (const [coefficient, factors] of wire.higher ?? []) {
    checkDegree(factors.length);
    addProduct(sum, coefficientOf(coefficient), factors);
  }
  return sum;
}

function coefficientOf(given: WireNumber): Exact {
  return exactOf(given, "a coefficient");
}

/** Bounds are read as in a file, where 1e20 and more stands for none. */
function variableIn(name: string, [kind, ...ends]: WireDomain): Variable {
  if (kind === "spin") return spin(name);
  const [lower, upper] = ends.map((end) => (end === null ? null : finite(exactOf(end, "a bound"))));
  const variable = variableOf({ name, kind, lower, upper });
  // One that is fixed to a fraction is no integer. The readers of files drop it, but Python expects its value.
  const isFraction = kind === "continuous" && variable.stated !== undefined;
  return isFraction ? { ...variable, continuous: true } : variable;
}
