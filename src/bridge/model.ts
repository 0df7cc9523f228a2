/** Builds the model that Python has sent, as it was written. */
import { finite, variableOf } from "../formats/parsing/columns.js";
import { noTriples, placeLast } from "../formats/parsing/triples.js";
import { readModelFile } from "../formats/read.js";
import { exactOf } from "../library/model-input.js";
import { matrixModel } from "../library/model-sources.js";
import { binary, type ModelData, spin, type Variable } from "../model/data.js";
import { InputError } from "../model/errors.js";
import type { Exact } from "../model/exact.js";
import { append, appendDouble } from "../model/exact-list.js";
import { checkDegree, checkSize } from "../model/limits.js";
import { addProduct, type Polynomial, termCount } from "../model/polynomial.js";
import { maxCut } from "../problems/max-cut.js";
import { type ModelSettings, pathFrom } from "./options.js";
import {
  itemsOf,
  type WireDomain,
  type WireModel,
  type WireNames,
  type WireNumber,
  type WirePolynomial,
} from "./protocol.js";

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
  const model = built(wire, doubles);
  checkSize(
    "terms",
    model.constraints.reduce((sum, { body }) => sum + termCount(body), termCount(model.objective)),
  );
  return { ...model, sense: options.sense ?? model.sense };
}

function built(wire: Exclude<WireModel, { kind: "file" }>, doubles: Float64Array): ModelData {
  const names = namesIn(wire.names);
  switch (wire.kind) {
    case "matrix": {
      const [entries, { length }] = [itemsOf(wire.entries, doubles), names];
      const rows = names.map((_, i) => entries.slice(i * length, (i + 1) * length));
      return matrixModel(rows, "min", names);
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

function namesIn(given: WireNames): readonly string[] {
  checkSize("variables", typeof given === "number" ? given : given.length);
  if (typeof given === "number") return Array.from({ length: given }, (_, i) => String(i));
  // Two strings of Python's can be one here, as a character and the two surrogates that make it are.
  if (new Set(given).size < given.length) throw new InputError("two variables have the same name");
  return given;
}

function polynomialOf(wire: WirePolynomial, doubles: Float64Array): Polynomial {
  const [first, second] = [itemsOf(wire.first, doubles), itemsOf(wire.second, doubles)];
  const coefficients = itemsOf(wire.coefficients, doubles);
  checkSize("terms", first.length);
  const terms = noTriples();
  for (let t = 0; t < first.length; t++) {
    const given = coefficients[t];
    if (typeof given !== "number" || !appendDouble(terms.weight, given)) append(terms.weight, coefficientOf(given));
    // An index that came as a double would make its whole list one of doubles.
    placeLast(terms, first[t] | 0, second[t] | 0);
  }
  const sum = {
    constant: coefficientOf(wire.constant),
    first: terms.from,
    second: terms.to,
    coefficients: terms.weight,
  };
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
function variableIn(name: string, [kind, low, high]: WireDomain): Variable {
  if (kind === "spin") return spin(name);
  if (kind === "binary" && low === 0 && high === 1) return binary(name);
  const [lower, upper] = [low, high].map((end) => (end === null ? null : finite(exactOf(end, "a bound"))));
  const variable = variableOf({ name, kind, lower, upper });
  // One that is fixed to a fraction is no integer. The readers of files drop it, but Python expects its value.
  const isFraction = kind === "continuous" && variable.stated !== undefined;
  return isFraction ? { ...variable, continuous: true } : variable;
}
