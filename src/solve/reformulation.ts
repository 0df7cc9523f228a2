/** The penalty form that a QUBO is searched in. docs/penalties.md gives the method. */
import type { SavedPenalties } from "../checkpoint/checkpoint.js";
import { MAX_DENSE_BITS } from "../engines/index.js";
import type { ModelData } from "../model/data.js";
import { type Exact, toNumber } from "../model/exact.js";
import { entriesIn } from "../model/exact-list.js";
import { PenaltyForm, type SquaredRow } from "../model/penalty-form.js";
import { LINEAR } from "../model/polynomial.js";
import { Qubo } from "../model/qubo.js";
import { leewaysFor } from "../penalty/leeways.js";
import { missesOf } from "../penalty/misses.js";
import type { Recovery } from "../penalty/settle.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import type { Settings } from "./options.js";

const PARAMETERS = {
  /** Up to so many bits, enumeration is quicker than anything that the rows allow. A proof's leaves are smaller. */
  enumerated: { plain: 30, proof: 22 },
  /**
   * Up to this weight of a row, in mean products, a colouring is solved sooner as it is. At 8 the two forms are level. On
   * more bits it is seldom proven either way, and the rows help to find good points.
   */
  mild: { mostWeight: 5, mostBits: 256 },
} as const;

/** A QUBO's penalty form with its leeways, ready to be searched. */
export interface Reformulation extends SavedPenalties {
  readonly form: PenaltyForm;
  readonly model: ModelData;
  readonly encoding: Encoding;
  /** On the QUBO, and so on the model. */
  readonly bound: Exact;
}

/** Undefined where the QUBO is better searched as it is. `given` is its encoding. */
export function reformulate(
  { form: found, best, isSoft }: Recovery,
  given: Encoding,
  { enumeration, proof }: Settings,
): Reformulation | undefined {
  const isSmall = enumeration && given.maxcut.size - 1 <= PARAMETERS.enumerated[proof ? "proof" : "plain"];
  if (isSoft || isSmall || isMildColouring(found)) return undefined;
  const form = !proof && isBetterAsConflicts(found, best.bits) ? new PenaltyForm(found.qubo, [], "capped") : found;
  const { qubo, rows, treatment } = form;
  const plan = { ...qubo.polarity, rows, leeways: leewaysFor(form, best.cost), treatment };
  const model = form.model(plan.leeways);
  const encoding = encode(model);
  const losesDigits = encoding.objective.error > 0 && given.objective.error === 0;
  const isTooLarge = encoding.maxcut.size - 1 > MAX_DENSE_BITS && (!!proof || given.maxcut.size - 1 <= MAX_DENSE_BITS);
  return losesDigits || isTooLarge ? undefined : { form, plan, best: best.bits, model, encoding, bound: found.bound };
}

/**
 * Disjoint one-hot rows beside nothing but conflicts are a colouring. Once it looks as if some must stay empty, they say
 * only what their own conflicts say, and a node with them takes twice as long.
 */
function isBetterAsConflicts(form: PenaltyForm, best: readonly number[]): boolean {
  const { rows, reach, conflicts, treatment } = form;
  return (
    treatment === "capped" &&
    conflicts.length > 0 &&
    conflicts.length === productsOf(form).length &&
    reach.every(([below, above]) => below === 1 && above === 0) &&
    areDisjoint(rows) &&
    rows.some((row) => missesOf(row, best).some(Boolean))
  );
}

/** Disjoint one-hot rows beside products that only cost, with penalties too small to spoil the relaxation's scale. */
function isMildColouring(form: PenaltyForm): boolean {
  const { rows, conflicts, qubo } = form;
  const { mostWeight, mostBits } = PARAMETERS.mild;
  if (rows.length === 0 || conflicts.length > 0 || qubo.step.length > mostBits || !areDisjoint(rows)) return false;
  const products = productsOf(form).map(toNumber);
  const most = (mostWeight * products.reduce((sum, product) => sum + product, 0)) / products.length;
  return (
    products.every((product) => product > 0) &&
    rows.every(
      ({ coefficients, lower, upper, weight }) =>
        lower === 1 && upper === 1 && coefficients.every((a) => a === 1) && toNumber(weight) <= most,
    )
  );
}

function productsOf({ remainder: { second, coefficients } }: PenaltyForm): Exact[] {
  return entriesIn(coefficients).filter((_, t) => second[t] !== LINEAR);
}

function areDisjoint(rows: readonly SquaredRow[]): boolean {
  const bits = rows.flatMap((row) => row.bits);
  return new Set(bits).size === bits.length;
}

/** As a checkpoint's search had it. */
export function restoredReformulation(given: ModelData, { plan, best }: SavedPenalties): Reformulation {
  const { complemented, reference, rows, treatment, leeways } = plan;
  const form = new PenaltyForm(new Qubo(given, { complemented, reference }), rows, treatment);
  const model = form.model(leeways);
  return { form, plan, best, model, encoding: encode(model), bound: form.bound };
}
