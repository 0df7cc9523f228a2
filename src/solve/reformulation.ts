/** Solving a QUBO through the constraints that were squared into it. docs/penalties.md gives the method. */
import type { SavedPenalties } from "../checkpoint/checkpoint.js";
import { MAX_PART_BITS } from "../engines/index.js";
import { isFeasible, type ModelData } from "../model/data.js";
import { absolute, compare, type Exact, multiply } from "../model/exact.js";
import { PenaltyForm } from "../model/penalty-form.js";
import { valueAt } from "../model/polynomial.js";
import { Qubo } from "../model/qubo.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import { leewaysFor, withMisses } from "../penalty/leeways.js";
import type { Recovery } from "../penalty/settle.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import type { Settings } from "./options.js";
import { type SearchInputs, searchModel } from "./pipeline.js";
import type { Session } from "./session.js";
import { type SearchSummary, spanOf } from "./status.js";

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

/** The summary is about the QUBO, and `inputs.start` is a point of it. */
export async function searchReformulation(
  { form, plan: { leeways }, best: first, model, encoding }: Reformulation,
  given: Encoding,
  session: Session,
  inputs: SearchInputs,
): Promise<SearchSummary> {
  const { qubo } = form;
  const { sense, objective } = qubo.model;
  const better = (a: readonly number[], b?: readonly number[]): readonly number[] =>
    b && compare(valueAt(qubo.cost, b), valueAt(qubo.cost, a)) < 0 ? b : a;
  const known = better(first, inputs.start && qubo.bitsAt(inputs.start));
  const value = valueAt(objective, qubo.valuesAt(known));
  const [beyond, trivial] = [form.beyond(leeways), termwiseBound(given.form.model)];
  const looser = (a: Exact | null, b: Exact): Exact => (a === null || tighter(sense, a, b) === a ? b : a);
  // An infeasible search leaves only the points beyond the leeways, and the known point is then among them.
  const ofQubo = (bound: Exact | null): Exact =>
    tighter(sense, beyond === null ? (bound ?? value) : looser(bound, beyond), trivial);
  const start = withMisses(form, leeways, known);
  const summary: SearchSummary =
    compare(value, form.bound) === 0 && !inputs.proof && !inputs.checkpointing
      ? { bound: value, rootBound: value, error: 0, stop: "complete", open: 0 }
      : await searchModel(model, encoding, session, {
          ...inputs,
          start: isFeasible(model, start) ? start : undefined,
          original: {
            encoding: given,
            value,
            stateOf: ({ open, objective, bound }) => ({
              open,
              objective: looser(objective, value),
              bound: ofQubo(bound),
            }),
          },
        });
  const values = qubo.valuesAt(better(known, summary.best && form.completed(summary.best.values)));
  return {
    ...summary,
    best: { values, value: valueAt(objective, values) },
    bound: ofQubo(summary.bound),
    rootBound: ofQubo(summary.rootBound ?? null),
    error: multiply(absolute(given.objective.unit), given.objective.error),
    span: spanOf(given),
  };
}
