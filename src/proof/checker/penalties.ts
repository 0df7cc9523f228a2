/**
 * A proof may be about a QUBO's penalty form, which is built here from the user's model and the rows that the proof names.
 * The squares are subtracted exactly, so any rows will do.
 */
import type { ModelData } from "../../model/data.js";
import { compare } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { CONFLICT_TREATMENTS, type Leeway, PenaltyForm, type SquaredRow } from "../../model/penalty-form.js";
import { quadraticForm } from "../../model/quadratic-form.js";
import { isQubo, Qubo } from "../../model/qubo.js";
import { demand } from "./error.js";
import type { Header } from "./header.js";
import type { ByteReader } from "./reader.js";
import { formsOf, rootOf } from "./system.js";

/** Of a coefficient, a side or a leeway, so that doubles hold every sum of them. */
const MOST = 2 ** 38;

export function readPenalties(reader: ByteReader, model: ModelData): NonNullable<Header["penalties"]> {
  const count = model.variables.length;
  demand(isQubo(model), "it speaks of penalties, but the model is no QUBO");
  const complemented = model.variables.map(() => reader.flag());
  const reference = reader.flag() ? reader.count() : undefined;
  demand((reference ?? -1) < count, "it fixes a variable that the model does not have");
  const qubo = new Qubo(model, { complemented, reference });
  demand(qubo.isValid, "it fixes a variable by a symmetry that the model does not have");
  const whole = (): number => {
    const value = reader.integer();
    demand(Math.abs(value) <= MOST, "a number of a squared row is too large");
    return value;
  };
  const rows: SquaredRow[] = [];
  const leeways: Leeway[] = [];
  for (let left = reader.length(), products = 0; left > 0; left--) {
    const bits = Array.from({ length: reader.length() }, () => reader.count());
    demand(
      new Set(bits).size === bits.length && bits.every((bit) => bit < count),
      "a squared row names a wrong variable",
    );
    products += bits.length ** 2 / 2;
    demand(products <= LIMITS.terms, "its squared rows are too long");
    const [coefficients, lower] = [bits.map(whole), whole()];
    const [upper, weight] = [lower + (reader.flag() ? 1 : 0), reader.exact()];
    demand(compare(weight, 0) > 0, "the weight of a squared row is not positive");
    rows.push({ bits, coefficients, lower, upper, weight });
    leeways.push([whole(), whole()]);
  }
  demand(
    leeways.flat().every((most) => most >= 0),
    "the leeway of a squared row is negative",
  );
  const word = reader.text();
  const treatment = CONFLICT_TREATMENTS.find((known) => known === word);
  demand(treatment !== undefined, "it treats conflicts in an unknown way");
  const penaltyForm = new PenaltyForm(qubo, rows, treatment);
  const form = quadraticForm(penaltyForm.model(leeways)).model;
  demand(
    formsOf(form.variables).size <= LIMITS.proofBits + 1,
    `proofs are for models of up to ${LIMITS.proofBits} bits`,
  );
  const units = Array.from({ length: form.constraints.length + 1 }, () => reader.exact());
  return { form, root: rootOf(form, units), beyond: penaltyForm.beyond(leeways) };
}
