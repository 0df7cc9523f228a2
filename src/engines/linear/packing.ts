/**
 * The odd-cycle relaxation of a graph by the first-order method of `native/src/cycles/packing.h`. A round separates
 * cycles and then sweeps over them for about as long. Searches for cycles reach further as the short ones run out.
 */
import { l1Norm, type Spins } from "../../../core/terms.js";
import { cycles, type PackingHandle } from "../../../native/cycles.js";
import type { Work } from "../../search/node-solver.js";
import type { PairColumns } from "./columns.js";
import { type Fixings, FREE } from "./fixings.js";
import { cycleMatrix, oddCycle } from "./inequalities.js";
import { recentGain } from "./progress.js";
import type { LinearMultipliers, LinearRelaxation, Standing } from "./relaxation.js";

const PARAMETERS = {
  /** The proximal step, for weights of mean size 1. A shorter one converges more slowly, and a longer one overloads edges. */
  step: 8,
  /** Rounds that a cycle without an amount is kept for. Dropped at once, it would soon be violated again. */
  patience: 8,
  /** Arcs that one search may scan. That grows after each round that adds few cycles for each edge, or none. */
  reach: { first: 100, growth: { few: 1.3, none: 8 }, fewCycles: 0.02 },
  /** Arcs that a round's searches may scan, for each edge and at most. */
  scans: { perEdge: 20, most: 1e7 },
  /** The least violation of a new cycle, which falls whenever no cycle has it. */
  violation: { first: 0.1, fall: 0.25, least: 0.002 },
  /** The length that each edge adds to a cycle, as a share of that. */
  edgeLength: 0.02,
  /** An edge that lies on so many new cycles starts no search. */
  mostUses: 2,
  /** A round has at least so many sweeps, and so many literals swept for each arc that it scanned. */
  sweeps: { least: 8, perScan: 3 },
  polishingPasses: 3,
  /** On a larger graph, a round that a limit cuts short would take too long to finish, and is dropped. */
  mostEdgesWhenLate: 1e5,
  /** The weights are perturbed by about so much of the gap in all, and each by at most so much of their mean. */
  perturbation: { ofGap: 0.25, most: 0.02 },
  /** The rounds end once the second half of their work has closed less than this share of the gap. */
  leastGain: { first: 0.02, later: 0.25 },
  leastRounds: { first: 8, later: 4 },
  /** Work is in units of about a nanosecond. */
  work: { perScan: 30, perLiteral: 5, perRound: 1e5, perRoundAndEntry: 60, slice: 3e7 },
};

export class Packing implements LinearRelaxation {
  readonly x: Float64Array;
  work = 0;
  private created?: PackingHandle;
  private readonly l1Norm: number;
  private reach = PARAMETERS.reach.first;
  private violation = PARAMETERS.violation.first;

  constructor(
    private readonly columns: PairColumns,
    private readonly timeLeft: () => number,
  ) {
    this.x = new Float64Array(columns.weight.length);
    this.l1Norm = l1Norm(columns);
  }

  /** Made at its first use, as that takes a large graph a while. */
  private get handle(): PackingHandle {
    this.created ??= cycles().packingCreate(this.columns.size, this.columns, PARAMETERS.step);
    return this.created;
  }

  *nextRound({ fixed }: Fixings, { history, target, isFirst }: Standing): Work<LinearMultipliers | undefined> {
    const { leastGain, leastRounds, perturbation } = PARAMETERS;
    const stage = isFirst ? "first" : "later";
    const gap = (history.at(-1)?.bound ?? this.l1Norm) - target;
    if (history.length >= leastRounds[stage] && recentGain(history) <= leastGain[stage] * gap) return undefined;
    const [native, { handle, x }] = [cycles(), this];
    const isTooLate = (): boolean => x.length > PARAMETERS.mostEdgesWhenLate && this.timeLeft() <= 0;
    if (isTooLate()) return undefined;
    // With no incumbent, the gap says nothing.
    const share = target > -this.l1Norm ? (perturbation.ofGap * Math.max(0, gap)) / (this.l1Norm || 1) : 0;
    native.packingRestrict(handle, fixed, Math.min(perturbation.most, share));
    if (!isTooLate()) yield* this.separateAndSweep();
    if (isTooLate()) return undefined;
    const polished = native.packingPolish(handle, PARAMETERS.polishingPasses, x);
    const { start, literals, amounts } = polished;
    if (isTooLate()) return undefined;
    const matrix = cycleMatrix(polished);
    if (isTooLate()) return undefined;
    return {
      matrix,
      // Cutting an edge costs twice its weight.
      values: amounts.map((amount) => 2 * amount),
      inequality: (cycle) => oddCycle(literals.subarray(start[cycle], start[cycle + 1])),
    };
  }

  rounded(): Spins {
    return cycles().packingRound(this.handle, this.x);
  }

  /** A heavy edge that is far from 0 and 1. */
  // biome-ignore lint/correctness/useYield: other relaxations pause here.
  *branchingColumn({ fixed }: Fixings): Work<number> {
    const { x, columns } = this;
    const mean = this.l1Norm / x.length;
    let [best, bestScore] = [-1, -1];
    for (let e = 0; e < x.length; e++) {
      const score = (Math.min(x[e], 1 - x[e]) + 1e-9) * (Math.abs(columns.weight[e]) + mean);
      if (fixed[e] === FREE && score > bestScore) [best, bestScore] = [e, score];
    }
    return best;
  }

  private *separateAndSweep(): Work<void> {
    const { reach, scans, violation, sweeps, work } = PARAMETERS;
    const [native, edges] = [cycles(), this.x.length];
    const effort = {
      reach: Math.ceil(this.reach),
      work: Math.min(scans.most, Math.max(1e4, scans.perEdge * edges)),
      leastViolation: this.violation,
      edgeLength: PARAMETERS.edgeLength * this.violation,
      mostUses: PARAMETERS.mostUses,
    };
    const seconds = this.timeLeft() / 1000;
    const found = native.packingSeparate(this.handle, effort, PARAMETERS.patience, seconds);
    if (found.added < Math.max(1, reach.fewCycles * edges))
      this.reach = Math.min(reach.growth[found.added > 0 ? "few" : "none"] * this.reach, 2 ** 40);
    if (found.isComplete && found.added === 0)
      this.violation = Math.max(violation.least, violation.fall * this.violation);
    const entries = found.literals + edges;
    this.work += work.perRound + work.perScan * found.scanned + work.perRoundAndEntry * entries;
    const perSlice = Math.ceil(work.slice / (work.perLiteral * entries + 1));
    let left = Math.ceil(Math.max(sweeps.least, (sweeps.perScan * found.scanned) / (entries + 1)));
    for (; left > 0; left -= perSlice) {
      yield;
      if (this.timeLeft() <= 0) return;
      native.packingSweep(this.handle, Math.min(left, perSlice));
      this.work += work.perLiteral * entries * Math.min(left, perSlice);
    }
  }
}
