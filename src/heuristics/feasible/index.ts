/**
 * Good feasible points from any start, feasible or not. The search is native (`native/src/feasible/`): tabu
 * search that prices violated rows by adaptive penalties, exchanges for one-hot rows, swaps, a table that repairs many
 * equalities at once, and annealing for large sparse problems.
 */

import { type MaxCut, satisfies } from "../../../core/maxcut.js";
import { isLinear, type Rows } from "../../../core/rows.js";
import type { Spins } from "../../../core/terms.js";
import { constrained, type FeasibleHandle } from "../../../native/constrained.js";

/** Work is counted by the search itself, in units of about a nanosecond, so that it is the same in every run. */
const WORK = {
  /** A slice, unless its caller says otherwise: short enough for a signal to be answered between two. */
  slice: 5e7,
  /** `improve` looks at the time this often, and does this much even if none is left. */
  improveSlice: 1e7,
  /** All of `improve`. Ordinary models use up their moves long before. */
  improve: 3e8,
  /** And so much for each vertex, as a very large model needs some sweeps over all of them to become feasible. */
  improvePerVertex: 2e4,
};

export interface FeasibleImprover {
  /**
   * The best feasible point met in about `moves` moves from `start`, with `s_0 = 1`; never worse than a feasible start.
   * It makes fewer moves where they would take more than a few tenths of a second, and 20 µs for each vertex. The
   * result depends on the arguments alone, unless the milliseconds of `timeLeft` run out.
   */
  improve(start: Spins, moves: number, seed: number, timeLeft?: () => number): Spins | undefined;
  /**
   * The same search, to be run in slices, and with no limit on its work but the one given. Where the slices end has no
   * effect on its course. An improver has one run at a time: `begin` and `improve` end the last.
   */
  begin(start: Spins, moves: number, seed: number, work?: number): FeasibleRun;
}

/** A slice ends at the first of these. */
export interface FeasibleSlice {
  readonly work?: number;
  readonly seconds?: number;
  /** One entry, which another thread may set. */
  readonly halt?: Int32Array;
}

export interface FeasibleRun {
  /** Searches for a slice, and returns whether the run is over. */
  advance(slice?: FeasibleSlice): boolean;
  /** The best feasible point so far. */
  best(): Spins | undefined;
  /** The work so far. */
  work(): number;
}

export function createFeasibleImprover(problem: MaxCut): FeasibleImprover {
  const { size, objective, rows } = problem;
  const stated = withoutImpliedRows(rows);
  const stages = [withoutProductRows(stated), stated].filter((stage) => stage !== undefined);
  const handles: FeasibleHandle[] = [];
  let latest: FeasibleRun | undefined;

  function begin(given: Spins, moves: number, seed: number, work = Infinity): FeasibleRun {
    const native = constrained();
    const start = given.slice();
    let [stage, earlierWork] = [0, 0];
    let outcome: { readonly best: Spins | undefined } | undefined;
    const beginStage = (): void => {
      handles[stage] ??= native.createFeasible(size, objective, stages[stage]);
      native.improveFeasible(handles[stage], start, Math.ceil(moves), seed >>> 0, Math.max(0, work - earlierWork));
    };
    const handle = (): FeasibleHandle => {
      if (latest !== run) throw new Error("this run was ended by a later one of its improver");
      return handles[stage];
    };
    const feasibleStart = (): Spins | undefined =>
      satisfies(problem, start) ? start.map((spin) => spin * start[0]) : undefined;
    const run: FeasibleRun = {
      advance({ work: slice = WORK.slice, seconds = Infinity, halt } = {}) {
        if (outcome) return true;
        if (!native.advanceFeasible(handle(), slice, seconds, halt)) return false;
        const best = native.bestOfFeasible(handle());
        if (!best || satisfies(problem, best)) outcome = { best };
        // Only a row with too many digits for doubles can refuse the last stage's point.
        else if (stage === stages.length - 1) outcome = { best: feasibleStart() };
        else {
          earlierWork = run.work();
          stage++;
          beginStage();
        }
        return outcome !== undefined;
      },
      best() {
        if (outcome) return outcome.best;
        const best = native.bestOfFeasible(handle());
        return !best || satisfies(problem, best) ? best : feasibleStart();
      },
      work: () => earlierWork + native.workOfFeasible(handle()),
    };
    latest = run;
    beginStage();
    return run;
  }

  return {
    begin,
    improve(start, moves, seed, timeLeft = () => Infinity) {
      const run = begin(start, moves, seed, WORK.improve + WORK.improvePerVertex * size);
      while (!run.advance({ work: WORK.improveSlice }) && timeLeft() > 0);
      return run.best();
    },
  };
}

/** Beside one-hot rows, those that presolve has added would hide the structure by which a search is chosen. */
function withoutImpliedRows(rows: Rows): Rows {
  if (!rows.implied || !rows.lower.some((side, r) => side === rows.upper[r])) return rows;
  const count = rows.lower.length - rows.implied;
  const terms = rows.start[count];
  return {
    from: rows.from.subarray(0, terms),
    to: rows.to.subarray(0, terms),
    weight: rows.weight.subarray(0, terms),
    start: rows.start.subarray(0, count + 1),
    lower: rows.lower.subarray(0, count),
    upper: rows.upper.subarray(0, count),
  };
}

/**
 * Models written for semidefinite solvers often repeat a linear equality times each variable. Such rows hold of
 * themselves and would slow each move a hundredfold, so the search first tries without anything that looks like them.
 */
function withoutProductRows(rows: Rows): Rows | undefined {
  const { start, lower, upper } = rows;
  const isLongEquality = (r: number): boolean => lower[r] === upper[r] && start[r + 1] - start[r] > 3;
  const kept = new Int32Array(lower.length).map((_, r) => r).filter((r) => !isLongEquality(r) || isLinear(rows, r));
  if (kept.length === lower.length || !kept.some(isLongEquality)) return undefined;
  const keptStart = new Int32Array(kept.length + 1);
  for (let k = 0; k < kept.length; k++) keptStart[k + 1] = keptStart[k] + start[kept[k] + 1] - start[kept[k]];
  const count = keptStart[kept.length];
  const [from, to, weight] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  for (let k = 0, at = 0; k < kept.length; k++) {
    for (let t = start[kept[k]]; at < keptStart[k + 1]; t++, at++) {
      from[at] = rows.from[t];
      to[at] = rows.to[t];
      weight[at] = rows.weight[t];
    }
  }
  const sides = (all: Float64Array): Float64Array => Float64Array.from(kept, (r) => all[r]);
  return { from, to, weight, start: keptStart, lower: sides(lower), upper: sides(upper) };
}
