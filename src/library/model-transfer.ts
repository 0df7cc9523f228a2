/**
 * A model on its way to another thread. Arrays are copied there entry by entry, which for a dense objective takes longer
 * than encoding it, so its columns travel as typed arrays.
 */
import type { ModelData } from "../model/data.js";
import { type Polynomial, polynomial } from "../model/polynomial.js";

export interface TravellingModel {
  /** Its objective, and that of its origin if it is the same, has no terms in its flat lists. */
  readonly model: ModelData;
  readonly first: Int32Array<ArrayBuffer>;
  readonly second: Int32Array<ArrayBuffer>;
  readonly heads: Float64Array<ArrayBuffer>;
  readonly tails?: Float64Array<ArrayBuffer>;
}

export function packModel(model: ModelData): TravellingModel {
  const { first, second, coefficients } = model.objective;
  const { heads, tails, others } = coefficients;
  const empty = { ...model.objective, ...polynomial(model.objective.constant), coefficients: { heads: [], others } };
  return {
    model: withObjective(model, empty),
    first: new Int32Array(first),
    second: new Int32Array(second),
    heads: new Float64Array(heads),
    tails: tails && new Float64Array(tails),
  };
}

export function buffersOf({ first, second, heads, tails }: TravellingModel): ArrayBuffer[] {
  return [first, second, heads, tails].flatMap((column) => column?.buffer ?? []);
}

export function unpackModel({ model, first, second, heads, tails }: TravellingModel): ModelData {
  const coefficients = { ...model.objective.coefficients, heads: doublesOf(heads), tails: tails && doublesOf(tails) };
  return withObjective(model, { ...model.objective, first: indicesOf(first), second: indicesOf(second), coefficients });
}

function withObjective(model: ModelData, objective: Polynomial): ModelData {
  const { origin } = model;
  if (origin?.written.objective !== model.objective) return { ...model, objective };
  return { ...model, objective, origin: { ...origin, written: { ...origin.written, objective } } };
}

/** This and the next are two functions, as one would make arrays of doubles for both. */
function indicesOf(column: Int32Array): number[] {
  const indices = new Array<number>(column.length);
  for (let t = 0; t < column.length; t++) indices[t] = column[t];
  return indices;
}

function doublesOf(column: Float64Array): number[] {
  const doubles = new Array<number>(column.length);
  for (let t = 0; t < column.length; t++) doubles[t] = column[t];
  return doubles;
}
