/** The way through for one model: encode, presolve, search the parts, and map the best point and the bound back. */

import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import type { ModelData } from "../model/data.js";
import { absolute, compare, type Exact, multiply, toNumber } from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import { type Reduced, unreduced } from "../presolve/reduced.js";
import type { ProofWriter } from "../proof/writer.js";
import { type Encoding, gridValue, leastReaching, modelValue } from "../reformulate/encode.js";
import { spinsFor, valuesAt } from "../reformulate/expansion.js";
import { exactGoal, type Goal } from "../search/job.js";
import type { Checkpointing } from "./checkpointing.js";
import type { Settings } from "./options.js";
import { PartResults } from "./part-results.js";
import { PartSearch } from "./parts.js";
import { consultant } from "./points.js";
import type { Session, SolveState } from "./session.js";
import { cutoffOf, type SearchSummary, spanOf, TOLERANCE } from "./status.js";

/** A rounded objective is searched to this share of the tolerance, which leaves room for the rounding itself. */
const SEARCHED_SHARE = 0.9;

export interface SearchInputs {
  /** The values of a feasible point. */
  readonly start?: ArrayLike<number>;
  readonly proof?: ProofWriter;
  readonly checkpointing?: Checkpointing;
  /** Rigorous, but not in a way that a proof could show. */
  readonly knownBound?: Exact;
  /** If the model stands in for another, with the same values. */
  readonly original?: {
    /** Its rounding decides the tolerance. */
    readonly encoding: Encoding;
    /** Of a known point, which the model need not have. Only better ones are sought. */
    readonly value: Exact;
    readonly stateOf: (state: SolveState) => SolveState;
  };
}

export async function searchModel(
  model: ModelData,
  encoding: Encoding,
  session: Session,
  { start, proof, checkpointing, knownBound, original }: SearchInputs,
): Promise<SearchSummary> {
  const { maxcut, expansion, objective: scale } = encoding;
  const { settings, hooks } = session;
  const isSettled = start && knownBound !== undefined && compare(valueAt(model.objective, start), knownBound) === 0;
  const reduced = checkpointing?.reduced ?? (isSettled ? unreduced(maxcut) : await reduce(maxcut, session));
  const given = start && spinsFor(expansion, start);
  const spins = checkpointing ? checkpointing.betterStart(maxcut, given) : given;
  const termwise = termwiseBound(encoding.form.model, modelValue(scale, l1Norm(maxcut.objective) + scale.error));
  const trivial = knownBound === undefined || proof ? termwise : tighter(model.sense, termwise, knownBound);
  const partResults = new PartResults(
    reduced,
    goalOf(encoding, settings, original),
    spins && { spins, value: sumAt(maxcut.objective, spins) },
    leastReaching(scale, trivial) - 2 * scale.error,
  );
  // Presolve has no map forwards, but a part's vertices mostly keep their spins, and any point will do as a start.
  for (const [index, members] of spins ? reduced.undo.members.entries() : []) {
    partResults.offer(
      index,
      Int8Array.from(members, (vertex) => spins?.[vertex] ?? 1),
    );
  }
  checkpointing?.watch(partResults, proof);
  const inModel = (bound: number): Exact => tighter(model.sense, modelValue(scale, bound + scale.error), trivial);
  const value = (): Exact | null => (partResults.value === undefined ? null : modelValue(scale, partResults.value));
  const debug = hooks.debugSolution && spinsFor(expansion, hooks.debugSolution);
  const search = new PartSearch(partResults, session, {
    proof,
    checkpointing,
    debugSolutions: debug && (await import("./debug-presolve.js")).debugSolutionOfParts(reduced, debug),
    askUser: hooks.heuristic && consultant(model, expansion, hooks.heuristic, session.notice),
    onProgress: (bound, open, nodes) => {
      const state = { objective: value(), bound: inModel(bound), open };
      session.reportProgress(model.sense, original?.stateOf(state) ?? state, nodes);
    },
  });
  const stop = await search.run();
  checkpointing?.finish();
  const [point, { rootBound }] = [partResults.point(), partResults];
  return {
    best: point && { values: valuesAt(expansion, point), value: value() as Exact },
    bound: partResults.infeasible ? null : inModel(partResults.bound),
    rootBound: rootBound === undefined ? undefined : inModel(rootBound),
    error: multiply(absolute(scale.unit), scale.error),
    span: spanOf(encoding),
    stop,
    open: search.open,
  };
}

/** Presolves, if the settings allow it. */
export async function reduce(problem: MaxCut, session: Session): Promise<Reduced> {
  const { settings, hooks, timeLeft } = session;
  const reduced = settings.presolve
    ? await (await import("../presolve/index.js")).presolve(problem, { timeLeft })
    : unreduced(problem);
  const largest = reduced.parts.at(-1);
  if (settings.presolve) hooks.onStep?.(describePresolve(reduced, (largest?.size ?? 1) - 1));
  return reduced;
}

function describePresolve(
  { parts, summary: { bitsBefore, bitsAfter, rowsRemoved, removedBy } }: Reduced,
  largest: number,
): string {
  const rules = Object.entries(removedBy).flatMap(([rule, count]) => (count > 0 ? [`${rule} ${count}`] : []));
  const removed = [
    ...(bitsAfter < bitsBefore
      ? [
          `${bitsBefore - bitsAfter} of ${bitsBefore} binary variables${rules.length > 0 ? ` (${rules.join(", ")})` : ""}`,
        ]
      : []),
    ...(rowsRemoved > 0 ? [`${rowsRemoved} ${rowsRemoved === 1 ? "constraint" : "constraints"}`] : []),
  ];
  const split = parts.length > 1 ? `; ${parts.length} parts are left, the largest with ${largest}` : "";
  return `Presolve removed ${removed.join(" and ") || "nothing"}${split}`;
}

function goalOf(encoding: Encoding, settings: Settings, original: SearchInputs["original"]): Goal {
  const { maxcut, objective: scale } = encoding;
  const zero = zeroOf(encoding);
  // With a gap over 1, a better incumbent nearer to zero would allow less than the nodes already closed were allowed.
  const gap = Math.max(Math.min(1, settings.gap), toleratedGap(original?.encoding ?? encoding));
  const cutoffs = [cutoffOf(settings), original?.value].map((value) =>
    value === undefined ? -Infinity : gridValue(scale, value) - scale.error,
  );
  return {
    cutoff: Math.max(exactGoal(maxcut).cutoff, ...cutoffs),
    ...(Number.isFinite(zero) ? { gap, zero } : { gap: 0, zero: 0 }),
  };
}

function zeroOf({ objective: scale }: Encoding): number {
  return -toNumber(scale.constant) / toNumber(scale.unit);
}

/** The gap is a share of the distance from zero, which a large constant makes far greater than the span. */
function toleratedGap(encoding: Encoding): number {
  if (encoding.objective.error === 0) return 0;
  const l1 = l1Norm(encoding.maxcut.objective);
  return SEARCHED_SHARE * TOLERANCE * Math.min(1, (2 * l1) / (Math.abs(zeroOf(encoding)) + l1));
}
