/**
 * The longest processor time of each native call, on models at the edge of the limits. A signal waits for a call to
 * return, so these figures bound how late it can be answered.
 *
 *     npm run bench -- native-calls [REGEX of models]
 */
import { bound as bundle } from "../bounds/bundle/index.js";
import { safeBound } from "../bounds/certify.js";
import { bound as lowRank } from "../bounds/low-rank/index.js";
import { bound as quasiNewton } from "../bounds/quasi-newton/index.js";
import type { Bound } from "../bounds/relaxation.js";
import { restrict, restrictSparsely } from "../bounds/subproblem.js";
import type { MaxCut } from "../core/maxcut.js";
import { partitionOf } from "../core/merges.js";
import { Random } from "../core/random.js";
import { type Row, stacked } from "../core/rows.js";
import { l1Norm, type Terms } from "../core/terms.js";
import { addon } from "../native/addon.js";
import { FlipState } from "../native/flip.js";
import { DepthFirstSearch } from "../src/enumeration/depth-first.js";
import { propagate } from "../src/enumeration/propagate.js";
import { createFeasibleImprover } from "../src/heuristics/feasible/index.js";
import { startTable } from "./harness/table.js";

const DENSE = 2000;
const SPARSE_BOUND = 6000;
const SPARSE = 1e6;
/** Calls that never take this many milliseconds are not listed. */
const LEAST_SHOWN = 20;

const random = new Random(1);
const MODELS: Record<string, () => MaxCut> = {
  dense: () => model(DENSE, DENSE, []),
  "long rows": () => model(DENSE, DENSE, linearRows(DENSE, 2000, 190, false)),
  equalities: () => model(DENSE, DENSE, linearRows(DENSE, 200, 1999, true)),
  "short rows": () => model(DENSE, DENSE, linearRows(DENSE, 500_000, 3, false)),
  "quadratic rows": () => model(DENSE, DENSE, Array.from({ length: 100 }, quadraticRow)),
  "largest graph": () => model(SPARSE_BOUND, 20, []),
  sparse: () => model(SPARSE, 3, linearRows(SPARSE, SPARSE, 3, false)),
};

export async function run([pattern = "."]: string[]): Promise<void> {
  const worst = new Map<string, number>();
  const timed = <Result>(name: string, call: () => Result): Result => {
    const before = process.cpuUsage();
    const result = call();
    const { user, system } = process.cpuUsage(before);
    worst.set(name, Math.max(worst.get(name) ?? 0, (user + system) / 1000));
    return result;
  };
  const native = addon<Record<string, (...args: unknown[]) => unknown>>();
  for (const [name, call] of Object.entries(native)) native[name] = (...args) => timed(name, () => call(...args));

  const printRow = startTable(["Model", "Call", "Longest (ms)"]);
  for (const [name, make] of Object.entries(MODELS).filter(([name]) => new RegExp(pattern).test(name))) {
    const problem = make();
    worst.clear();
    searchLocally(problem, timed);
    if (problem.size <= DENSE) {
      enumerate(problem);
      runBound(problem, lowRank, 5, (call) => timed("a slice of the low-rank bound", call));
    }
    if (problem.size === SPARSE_BOUND)
      runBound(problem, lowRank, 150, (call) => timed("a slice of the low-rank bound", call));
    if (name === "dense") {
      runBound(problem, bundle, 40, (call) => timed("a slice of the bundle bound", call));
      runBound(problem, quasiNewton, 200, (call) => timed("a slice of the quasi-Newton bound", call));
    }
    for (const [call, time] of worst) if (time >= LEAST_SHOWN) printRow([name, call, Math.round(time)]);
  }
}

function searchLocally(problem: MaxCut, timed: (name: string, call: () => unknown) => unknown): void {
  const { size, objective, rows } = problem;
  const start = new Int8Array(size).map((_, v) => (v === 0 ? 1 : 2 * random.below(2) - 1));
  const state = new FlipState(size, objective, false);
  const limits = { moves: 2 ** 30, seconds: 0.05 };
  state.moveTo(start);
  state.walk({ tenure: 10, spread: 10 }, limits, 1);
  state.anneal({ hot: 10, cold: 1 }, limits, 1);
  state.fillIn(new Float64Array(size).fill(1, 0, 1), start, "greedy", limits, 1);
  if (rows.lower.length === 0) return;
  const improver = createFeasibleImprover(problem);
  const search = improver.begin(start, 2 ** 30, 1);
  for (let slice = 0; slice < 10; slice++) search.advance();
  timed("improve, of the feasibility search", () => improver.improve(start, 2 ** 30, 1));
}

function enumerate(maxcut: MaxCut): void {
  const problem = restrict(maxcut, partitionOf(maxcut.size, []));
  propagate(problem);
  const search = new DepthFirstSearch(problem, { threshold: -Infinity, step: 1, trace: false });
  for (let slice = 0; slice < 5; slice++) search.advance(5e7);
  search.close();
}

function runBound(maxcut: MaxCut, bound: Bound, slices: number, timed: (call: () => unknown) => unknown): void {
  const problem = (maxcut.size > DENSE ? restrictSparsely : restrict)(maxcut, partitionOf(maxcut.size, []));
  const options = { random, useCuts: true, tuning: { sparseRank: 128 }, timeLeft: () => Infinity, notice: () => {} };
  const relaxation = bound(problem, { ...options, aim: "converge" });
  for (let slice = 0; slice < slices; slice++) timed(() => relaxation.advance(-Infinity));
  safeBound(problem, relaxation.multipliers());
  relaxation.warmStart();
}

function model(size: number, degree: number, rows: readonly Row[]): MaxCut {
  return { size, objective: randomTerms(size, degree), rows: stacked(rows), longRows: [] };
}

/** Each vertex is joined to `degree` later ones, or to all. The terms are in no order. */
function randomTerms(size: number, degree: number): Terms {
  const pairs: number[] = [];
  for (let u = 0; u < size; u++) for (const v of sample(u + 1, size, degree)) pairs.push(u * size + v);
  random.shuffle(pairs);
  return {
    from: Int32Array.from(pairs, (pair) => pair / size),
    to: Int32Array.from(pairs, (pair) => pair % size),
    weight: Float64Array.from(pairs, () => random.between(1, 99) * (2 * random.below(2) - 1)),
  };
}

/** Up to `count` numbers from `low` up to `end`, one from each of as many equal ranges. */
function sample(low: number, end: number, count: number): Int32Array {
  const length = Math.min(count, end - low);
  const width = Math.floor((end - low) / length);
  return new Int32Array(length).map((_, k) => low + k * width + random.below(width));
}

/** They all hold at the point whose spins are 1 at the odd vertices alone, and about half of the inequalities at any other. */
function linearRows(size: number, count: number, length: number, areEqualities: boolean): Row[] {
  return Array.from({ length: count }, () => {
    const to = sample(1, size, length);
    const weight = Float64Array.from(to, () => random.between(1, 9));
    const side = weight.reduce((sum, w, t) => sum + (to[t] % 2 === 1 ? w : -w), 0);
    const sides = areEqualities ? { lower: side, upper: side } : { lower: -Infinity, upper: Math.max(0, side) };
    return { from: new Int32Array(length), to, weight, ...sides };
  });
}

function quadraticRow(): Row {
  const terms = randomTerms(DENSE, 10);
  return { ...terms, lower: -Infinity, upper: -Math.round(l1Norm(terms) / 200) };
}
