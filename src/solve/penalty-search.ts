/**
 * Searches a QUBO's penalty form. Where the known point keeps the rows, the first branch is on whether any row is missed.
 * The points that miss none are the model as its author stated it, with all that propagation, enumeration and the
 * heuristics can do with plain rows. Those that miss one pay a whole penalty, which mostly prunes them at their root.
 */
import { isFeasible, type ModelData } from "../model/data.js";
import { absolute, compare, type Exact, fromNumber, multiply, subtract } from "../model/exact.js";
import type { Leeway, PenaltyForm } from "../model/penalty-form.js";
import { addTerm, polynomial, valueAt } from "../model/polynomial.js";
import { termwiseBound, tighter } from "../model/termwise.js";
import { withMisses } from "../penalty/leeways.js";
import { missesOf } from "../penalty/misses.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import { type SearchInputs, searchModel } from "./pipeline.js";
import type { Reformulation } from "./reformulation.js";
import type { Session } from "./session.js";
import { isBetter, type SearchSummary, spanOf } from "./status.js";

const PARAMETERS = {
  /**
   * The first look at the points that miss a row gives them a bound, in case a limit ends the run before their turn. It
   * tries no enumeration, which at a root may take far longer than the relaxation needs to prune.
   */
  firstLook: { nodes: 7, timeShare: 0.3, enumeration: false },
} as const;

/** Some of the points of the penalty form, and what is known of them. A bound of null says that there are none. */
interface Branch {
  readonly leeways: readonly Leeway[];
  readonly model: ModelData;
  encoding?: Encoding;
  bound: Exact | null;
  rootBound?: Exact | null;
  open: number;
}

type Stop = SearchSummary["stop"];

/** The summary is about the QUBO, and `inputs.start` is a point of it. */
export async function searchReformulation(
  reformulation: Reformulation,
  given: Encoding,
  session: Session,
  inputs: SearchInputs,
): Promise<SearchSummary> {
  const search = new PenaltySearch(reformulation, given, session, inputs);
  const stop = await search.run();
  const { branches, best, value } = search;
  return {
    best: { values: reformulation.form.qubo.valuesAt(best), value },
    bound: search.boundOver(branches.map(({ bound }) => bound)),
    rootBound: search.boundOver(branches.map(({ bound, rootBound = bound }) => rootBound)),
    error: multiply(absolute(given.objective.unit), given.objective.error),
    span: spanOf(given),
    stop,
    open: branches.reduce((sum, { open }) => sum + open, 0),
  };
}

class PenaltySearch {
  /** Together they hold every point of the penalty form. */
  branches: readonly Branch[];
  /** The user's bits. */
  best: readonly number[];
  /** The objective there. */
  value: Exact;
  private readonly form: PenaltyForm;
  private readonly whole: Branch;
  private readonly beyond: Exact | null;
  private readonly trivial: Exact;

  constructor(
    { form, plan: { leeways }, best, model, encoding, bound }: Reformulation,
    private readonly given: Encoding,
    private readonly session: Session,
    private readonly inputs: SearchInputs,
  ) {
    this.form = form;
    this.whole = { leeways, model, encoding, bound, open: 0 };
    this.branches = [this.whole];
    [this.beyond, this.trivial] = [form.beyond(leeways), termwiseBound(given.form.model)];
    [this.best, this.value] = [best, this.objectiveAt(best)];
    if (inputs.start) this.offer(form.qubo.bitsAt(inputs.start));
  }

  async run(): Promise<Stop> {
    const { whole, session, inputs } = this;
    // A proof and a checkpoint each hold one tree.
    if (inputs.proof || inputs.checkpointing) return this.search(whole, session);
    if (whole.bound !== null && compare(this.value, whole.bound) === 0) return "complete";
    const { firstLook } = PARAMETERS;
    if (!whole.leeways.flat().some(Boolean) || !this.keepsRows() || session.nodesLeft <= 2 * firstLook.nodes)
      return this.search(whole, session);

    const [kept, missed] = this.split();
    this.branches = [kept, missed];
    const isClosed = (await this.search(missed, session.forSideSearch(firstLook), true)) === "complete";
    if (!isClosed && !this.keepsRows()) {
      this.branches = [whole];
      return this.search(whole, session);
    }
    const stop = await this.search(kept, session);
    if (isClosed || stop !== "complete" || !this.mayImprove(missed)) return stop;
    return session.limit() ?? this.search(missed, session.forSideSearch(), true);
  }

  /** A bound on the QUBO, from one on each branch. */
  boundOver(bounds: readonly (Exact | null)[]): Exact {
    const looser = (a: Exact | null, b: Exact | null): Exact | null =>
      b === null || (a !== null && this.beats(a, b)) ? a : b;
    // No branch need hold the known point.
    return tighter(this.form.qubo.model.sense, bounds.reduce(looser, this.beyond) ?? this.value, this.trivial);
  }

  /** The points that miss no row, and those that miss some. */
  private split(): [Branch, Branch] {
    const { form } = this;
    const { model, leeways } = this.whole;
    const none = leeways.map((): Leeway => [0, 0]);
    const misses = polynomial();
    for (let i = this.best.length; i < model.variables.length; i++) addTerm(misses, 1, i);
    const constraints = [...model.constraints, { name: "missed", body: misses, lower: 1, upper: null }];
    return [
      { leeways: none, model: form.model(none), bound: form.bound, open: 1 },
      { leeways, model: { ...model, constraints }, bound: form.beyond(none), open: 1 },
    ];
  }

  /** The search applies the gap to its own points alone, so a branch that lacks the best one `usesGap` as a cutoff. */
  private async search(branch: Branch, session: Session, usesGap = false): Promise<Stop> {
    const { form, value } = this;
    const { model, leeways, bound: before } = branch;
    const tightened = (bound: Exact | null): Exact | null =>
      before === null ? null : tighter(model.sense, bound, before);
    branch.encoding ??= encode(model);
    const start = withMisses(form, leeways, this.best);
    const { best, bound, rootBound, open, stop } = await searchModel(model, branch.encoding, session, {
      ...this.inputs,
      knownBound: before ?? undefined,
      start: isFeasible(model, start) ? start : undefined,
      original: {
        encoding: this.given,
        value: usesGap ? this.valueToBeat() : value,
        stateOf: (state) => ({
          open: this.branches.reduce((sum, each) => sum + (each === branch ? state.open : each.open), 0),
          objective: state.objective !== null && this.beats(state.objective, value) ? state.objective : value,
          bound: this.boundOver(this.branches.map((each) => (each === branch ? tightened(state.bound) : each.bound))),
        }),
      },
    });
    if (best) this.offer(form.completed(best.values));
    if (branch.rootBound === undefined) branch.rootBound = tightened(rootBound ?? null);
    [branch.bound, branch.open] = [tightened(bound), open];
    return stop;
  }

  private mayImprove(branch: Branch): boolean {
    const may = branch.bound !== null && this.beats(branch.bound, this.valueToBeat());
    if (!may) branch.open = 0;
    return may;
  }

  /** The best value, bettered by the gap that is allowed. */
  private valueToBeat(): Exact {
    const allowed = multiply(fromNumber(Math.min(1, this.session.settings.gap)) ?? 0, absolute(this.value));
    return subtract(this.value, this.form.qubo.inSense(allowed));
  }

  private keepsRows(): boolean {
    return !this.form.rows.some((row) => missesOf(row, this.best).some(Boolean));
  }

  private offer(bits: readonly number[]): void {
    const value = this.objectiveAt(bits);
    if (this.beats(value, this.value)) [this.best, this.value] = [bits, value];
  }

  private objectiveAt(bits: readonly number[]): Exact {
    const { qubo } = this.form;
    return valueAt(qubo.model.objective, qubo.valuesAt(bits));
  }

  private beats(a: Exact, b: Exact): boolean {
    return isBetter(this.form.qubo.model.sense, a, b);
  }
}
