/** A proof's first record says what it is about: which reading of the model, and in which units. */
import type { Interpretation, ModelData } from "../../model/data.js";
import { compare, type Exact } from "../../model/exact.js";
import { asWritten, interpret, LITERAL } from "../../model/interpret.js";
import { LIMITS } from "../../model/limits.js";
import { isBounded, isPlain, quadraticForm } from "../../model/quadratic-form.js";
import { demand } from "./error.js";
import type { ByteReader } from "./reader.js";
import { formsOf, type Root, rootOf } from "./system.js";

export interface Header {
  readonly interpretation: Interpretation;
  /** The user's model in that reading. The claimed solution is held against it. */
  readonly model: ModelData;
  /** The same in the quadratic form that the tree is about. */
  readonly form: ModelData;
  readonly root: Root;
  /** If the tree is about this penalty form in its place, and a bound on the points that the form leaves out. */
  readonly penalties?: { readonly form: ModelData; readonly root: Root; readonly beyond: Exact | null };
}

export function readHeader(reader: ByteReader, version: number, given: ModelData): Header {
  const sense = reader.text();
  demand(sense === "min" || sense === "max", "its header is malformed");
  const interpretation = version === 1 ? LITERAL : { exact: reader.flag(), tolerance: reader.exact() };
  const { tolerance } = interpretation;
  demand(compare(tolerance, 0) >= 0 && compare(tolerance, 1) < 0, "its tolerance is out of range");
  const model = version === 1 ? asWritten(given) : interpret(given, interpretation);
  const fits = version > 1 || (isPlain(model) && model.variables.every(isBounded));
  demand(fits, "it is a proof of another model, which is quadratic and has bounded integers alone");
  const form = version === 1 ? model : quadraticForm(model).model;

  const theirs = describe(reader.count(), reader.count(), reader.count());
  const { size } = formsOf(form.variables);
  const ours = describe(form.variables.length, size, form.constraints.length);
  demand(theirs === ours, `it is a proof of another model, with ${theirs}; this one has ${ours}`);
  demand(size <= LIMITS.proofBits + 1, `proofs are for models of up to ${LIMITS.proofBits} bits`);
  demand(
    sense === model.sense,
    `it is about the ${sense}imum, but the model asks for the ${model.sense}imum; if that is meant, use --${sense}imize`,
  );
  const units = Array.from({ length: form.constraints.length + 1 }, () => reader.exact());
  return { interpretation, model, form, root: rootOf(form, units) };
}

function describe(variables: number, vertices: number, constraints: number): string {
  return `${variables} variables in ${vertices - 1} bits and ${constraints} constraints`;
}
