/** The penalty form that a QUBO is searched in. docs/penalties.md gives the method. */
import type { SavedPenalties } from "../checkpoint/checkpoint.js";
import { MAX_PART_BITS } from "../engines/index.js";
import type { ModelData } from "../model/data.js";
import { PenaltyForm } from "../model/penalty-form.js";
import { Qubo } from "../model/qubo.js";
import { leewaysFor } from "../penalty/leeways.js";
import type { Recovery } from "../penalty/settle.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import type { Settings } from "./options.js";

const PARAMETERS = {
  /** Up to so many bits, enumeration is quicker than anything that the rows allow. A proof's leaves are smaller. */
  enumerated: { plain: 30, proof: 22 },
} as const;

/** A QUBO's penalty form with its leeways, ready to be searched. */
export interface Reformulation extends SavedPenalties {
  readonly form: PenaltyForm;
  readonly model: ModelData;
  readonly encoding: Encoding;
}

/** Undefined where the QUBO is better searched as it is. `given` is its encoding. */
export function reformulate(
  { form, best, isSoft }: Recovery,
  given: Encoding,
  { enumeration, proof }: Settings,
): Reformulation | undefined {
  const isSmall = enumeration && given.maxcut.size - 1 <= PARAMETERS.enumerated[proof ? "proof" : "plain"];
  if (isSoft || isSmall) return undefined;
  const { qubo, rows, treatment } = form;
  const plan = { ...qubo.polarity, rows, leeways: leewaysFor(form, best.cost), treatment };
  const model = form.model(plan.leeways);
  const encoding = encode(model);
  const losesDigits = encoding.objective.error > 0 && given.objective.error === 0;
  const isTooLarge = encoding.maxcut.size - 1 > MAX_PART_BITS && (!!proof || given.maxcut.size - 1 <= MAX_PART_BITS);
  return losesDigits || isTooLarge ? undefined : { form, plan, best: best.bits, model, encoding };
}

/** As a checkpoint's search had it. */
export function restoredReformulation(given: ModelData, { plan, best }: SavedPenalties): Reformulation {
  const { complemented, reference, rows, treatment, leeways } = plan;
  const form = new PenaltyForm(new Qubo(given, { complemented, reference }), rows, treatment);
  const model = form.model(leeways);
  return { form, plan, best, model, encoding: encode(model) };
}
