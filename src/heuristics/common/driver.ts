/**
 * What every method works through. The driver owns the flip state, the seeded generator and the budget, and sees each
 * point that a step ends with, so that a method is nothing but its strategy: a loop that `LimitReached` breaks out of.
 */

import type { MaxCut, Solution } from "../../../core/maxcut.js";
import { Random } from "../../../core/random.js";
import type { Spins } from "../../../core/terms.js";
import { type Cooling, type FillRule, FlipState, type Limits, type Walk } from "../../../native/flip.js";
import type { Budget } from "./budget.js";

const PARAMETERS = {
  /** Annealing refuses most proposals at next to no cost, so this many count as one move. */
  proposalsPerMove: 16,
  /**
   * With fewer edges for each vertex, a problem is taken to be like the papers' Max-Cut graphs and not their matrices.
   */
  sparseEdgesPerVertex: 12,
  /** The papers add 1 to 10 to each tenure at random, which is 1 and then up to this. */
  tenureSpread: 9,
  /** Tenure n/100 and 5n moves without a new best: Wang, Lü, Glover and Hao (2012) on random matrices. */
  dense: { tenureDivisor: 100, patiencePerVertex: 5 },
  /** Their n/10 and 10,000 for Max-Cut. Our patience also grows by n for large graphs, and is capped for small ones. */
  sparse: { tenureDivisor: 10, patience: 10_000, mostPatiencePerVertex: 20 },
};

export interface TabuSettings {
  readonly tenure: number;
  readonly patience: number;
}

export function tabuWalk({ tenure, patience }: TabuSettings): Walk {
  return { tenure: Math.floor(tenure) + 1, spread: PARAMETERS.tenureSpread, patience: Math.ceil(patience) };
}

export class Driver {
  readonly state: FlipState;
  readonly random: Random;
  /** The vertices that can move, and how many they are. */
  readonly vertices: Int32Array;
  readonly n: number;
  /** With no linear terms, negating every movable spin gives the same solution. */
  readonly symmetric: boolean;
  /** Few neighbours to a vertex, as in the graphs for which the papers give their Max-Cut settings. */
  readonly sparse: boolean;
  /** Rows ignored. */
  best: Solution;
  private readonly gainsNow: Float64Array;

  /** `onPoint` is called with every point that a step ends with. */
  constructor(
    readonly problem: MaxCut,
    readonly budget: Budget,
    seed: number,
    private readonly onPoint: (point: Solution) => void,
    private start?: Spins,
  ) {
    this.state = new FlipState(problem.size, problem.objective, true);
    this.random = new Random(seed);
    this.vertices = this.state.movable;
    this.n = this.vertices.length;
    this.symmetric = !problem.objective.from.includes(0);
    this.sparse = problem.objective.weight.length < PARAMETERS.sparseEdgesPerVertex * this.n;
    this.gainsNow = new Float64Array(problem.size);
    if (start) this.state.moveTo(start);
    this.best = this.here();
  }

  here(): Solution {
    return { spins: this.state.spins(), value: this.state.value() };
  }

  /** Valid until the next call. */
  gains(): Float64Array {
    return this.state.gains(this.gainsNow);
  }

  /** A random point, but the first time the user's own if there is one. */
  freshSpins(): Spins {
    const spins = this.start?.slice() ?? new Int8Array(this.problem.size).fill(1);
    if (!this.start) for (const v of this.vertices) spins[v] = this.random.seed() & 1 ? 1 : -1;
    this.start = undefined;
    return spins;
  }

  /** Records a point that a method made by its own means, for the price of so many moves. */
  visit(spins: Spins, moves = 1): Solution {
    this.budget.next();
    this.state.moveTo(spins);
    return this.record(this.here(), moves);
  }

  /** Gives the new value. */
  flip(vertex: number): number {
    this.budget.next();
    const value = this.state.flip(vertex);
    if (value > this.best.value || this.problem.rows.lower.length > 0) this.record(this.here(), 1);
    else this.budget.charge(1);
    return value;
  }

  /** Gives the walk's best point, and leaves the state at its last. */
  walk(walk: Walk, most = Infinity): Solution & { readonly moves: number } {
    const { best, moves } = this.state.walk(walk, this.limits(most), this.random.seed());
    return this.record({ spins: this.state.bestSpins(), value: best, moves }, moves);
  }

  /** Steepest ascent to a point that no single flip improves. */
  climb(start?: Spins): Solution {
    if (start) this.state.moveTo(start);
    return this.walk({ tenure: 0, leastGain: 1 });
  }

  /** The tabu search of Glover, Lü, Wang and Hao, with their settings unless others are given. */
  tabu(start?: Spins, settings: TabuSettings = this.standardTabu()): Solution {
    if (start) this.state.moveTo(start);
    const { spins, value } = this.walk(tabuWalk(settings));
    return { spins, value };
  }

  standardTabu(): TabuSettings {
    const { n } = this;
    const { dense, sparse } = PARAMETERS;
    if (!this.sparse) return { tenure: n / dense.tenureDivisor, patience: dense.patiencePerVertex * n };
    return {
      tenure: n / sparse.tenureDivisor,
      patience: Math.min(sparse.mostPatiencePerVertex * n, sparse.patience + n),
    };
  }

  /** Cools from the present point, faster if the budget has fewer proposals left. */
  anneal(cooling: Cooling, proposals: number): Solution {
    const limits = this.limits(Math.ceil(proposals / PARAMETERS.proposalsPerMove));
    const inProposals = { ...limits, moves: limits.moves * PARAMETERS.proposalsPerMove };
    const { best, moves } = this.state.anneal(cooling, inProposals, this.random.seed());
    return this.record({ spins: this.state.bestSpins(), value: best }, moves / PARAMETERS.proposalsPerMove);
  }

  /** Rounds the entries strictly between -1 and 1 greedily, and keeps the others. */
  fillIn(point: Float64Array, rule: FillRule = "greedy", guide: Spins = new Int8Array(point.length).fill(1)): Solution {
    this.state.fillIn(point, guide, rule, { ...this.limits(Infinity), moves: 0 }, this.random.seed());
    const open = this.vertices.reduce((count, v) => count + Number(Math.abs(point[v]) < 1), 0);
    return this.record(this.here(), open);
  }

  /** Under rows the bare objective passes the target at points that do not count. */
  private limits(moves: number): Limits {
    const limits = this.budget.next(Math.ceil(moves));
    return this.problem.rows.lower.length > 0 ? { ...limits, target: Infinity } : limits;
  }

  /** Takes note of a point and of the moves that it cost. */
  record<Found extends Solution>(point: Found, moves: number): Found {
    this.budget.charge(moves);
    if (point.value > this.best.value) this.best = point;
    this.onPoint(point);
    return point;
  }
}
