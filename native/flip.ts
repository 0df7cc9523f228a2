/**
 * The flip state: a point of `sum weight * s_from * s_to`, to be maximised, with the gain of every single flip kept up
 * to date. Its one walk is 1-opt, a k-opt pass, tabu search, a kick or path relinking, according to its settings.
 */
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

export const STRUCTURES = ["dense", "sparse", "heap"] as const;
/** How moves are found. It changes the cost of a move, and never the trajectory. */
export type Structure = (typeof STRUCTURES)[number];

const PICKS = { best: 0, "among-best": 1, "by-rank": 2, "in-order": 3 } as const;
const FILLS = { greedy: 0, proportional: 1, "in-turns": 2 } as const;
/** Of the best spin to set as the guide has it and the best to set against it: the better, one by lot, or each in turn. */
export type FillRule = keyof typeof FILLS;
const MOST_MOVES = 2 ** 30;

/** A loop ends at the first of these. */
export interface Limits {
  readonly moves: number;
  readonly target?: number;
  readonly seconds?: number;
  /** One entry, which another thread may set. */
  readonly halt?: Int32Array;
}

export interface Walk {
  /** The best free move (the default), any of the best `choices`, rank r of them with weight e^-r, or `allowed` in order. */
  readonly pick?: keyof typeof PICKS;
  readonly choices?: number;
  /**
   * A flipped vertex rests for `tenure` moves and up to `spread` more, unless it would give a new best; bans are cut to
   * three quarters of the vertices. With no tenure, each vertex moves at most once.
   */
  readonly tenure?: number;
  readonly spread?: number;
  /** Stop after this many moves without a new best. */
  readonly patience?: number;
  /** Points reached in fewer moves do not count as the best. */
  readonly skip?: number;
  /** Make no move that gains less. */
  readonly leastGain?: number;
  readonly allowed?: Int32Array;
  /** Receives the vertices flipped, as far as they fit. */
  readonly trail?: Int32Array;
}

/** Geometric cooling over the moves, which here are proposals: in sweeps, or each at a random vertex. */
export interface Cooling {
  readonly hot: number;
  readonly cold: number;
  readonly atRandom?: boolean;
}

export interface WalkResult {
  /** The value of `bestSpins()`. */
  readonly best: number;
  readonly moves: number;
}

type Handle = { readonly flipState: unique symbol };
type Loop = [state: Handle, moves: number, target: number, seconds: number, halt: Int32Array | undefined, seed: number];
type WalkNumbers = [number, number, number, number, number, number, number];

interface Part {
  flipCreate(size: number, from: Int32Array, to: Int32Array, weight: Float64Array, kind: number, pin: number): Handle;
  flipValue(state: Handle): number;
  flipMovable(state: Handle): Int32Array;
  flipReadSpins(state: Handle, best: number, into: Int8Array): Int8Array;
  flipReadGains(state: Handle, into: Float64Array): Float64Array;
  flipMoveTo(state: Handle, spins: Int8Array | null): void;
  flipVertex(state: Handle, vertex: number): number;
  flipWalk(...args: [...Loop, Float64Array, ...WalkNumbers, allowed?: Int32Array, trail?: Int32Array]): void;
  flipAnneal(...args: [...Loop, outcome: Float64Array, hot: number, cold: number, atRandom: number]): void;
  flipFillIn(...args: [...Loop, point: Float64Array, guide: Int8Array, rule: number]): void;
}

/** Where one structure overtakes another: a dense row costs a vector operation for many vertices, and a heap update several scalar ones. */
const CROSSOVER = {
  /** Up to this size a whole row is a few vectors. */
  alwaysDense: 256,
  /** Entries of a dense row that cost as much as one arc. */
  entriesPerArc: 24,
  /** The largest matrix that the addon takes. */
  maxDense: 2 ** 16,
  /** Vertices whose scan costs as much as a move in the heap, and as much as each of its arcs. */
  scannedPerMove: 2000,
  scannedPerArc: 150,
};

function structureFor(size: number, edges: number): Structure {
  const { alwaysDense, entriesPerArc, maxDense, scannedPerMove, scannedPerArc } = CROSSOVER;
  const degree = (2 * edges) / size;
  if (size <= alwaysDense || (size < entriesPerArc * degree && size <= maxDense)) return "dense";
  return size < scannedPerMove + scannedPerArc * degree ? "sparse" : "heap";
}

export class FlipState {
  /** The vertices that have a weight, but for a pinned vertex 0. No other is ever flipped. */
  readonly movable: Int32Array;
  private readonly native = addon<Part>();
  private readonly handle: Handle;
  private readonly outcome = new Float64Array(2);

  /** Starts with all spins 1. A pinned vertex 0 stays 1: points given with -1 there are negated. */
  constructor(
    readonly size: number,
    { from, to, weight }: Terms,
    pinned: boolean,
    structure: Structure = structureFor(size, weight.length),
  ) {
    this.handle = this.native.flipCreate(size, from, to, weight, STRUCTURES.indexOf(structure), Number(pinned));
    this.movable = this.native.flipMovable(this.handle);
  }

  value(): number {
    return this.native.flipValue(this.handle);
  }

  spins(): Int8Array {
    return this.native.flipReadSpins(this.handle, 0, new Int8Array(this.size));
  }

  /** The best point of the last walk or annealing. */
  bestSpins(into: Int8Array = new Int8Array(this.size)): Int8Array {
    return this.native.flipReadSpins(this.handle, 1, into);
  }

  /** What flipping each movable vertex would add to the value. */
  gains(into: Float64Array = new Float64Array(this.size)): Float64Array {
    return this.native.flipReadGains(this.handle, into);
  }

  moveTo(spins: Int8Array): void {
    this.native.flipMoveTo(this.handle, spins);
  }

  returnToBest(): void {
    this.native.flipMoveTo(this.handle, null);
  }

  /** Gives the new value. */
  flip(vertex: number): number {
    return this.native.flipVertex(this.handle, vertex);
  }

  /** Leaves the state at the walk's last point. */
  walk(walk: Walk, { moves, target = Infinity, seconds = Infinity, halt }: Limits, seed: number): WalkResult {
    this.native.flipWalk(
      this.handle,
      Math.min(moves, MOST_MOVES),
      target,
      seconds,
      halt,
      seed,
      this.outcome,
      PICKS[walk.pick ?? "best"],
      walk.choices ?? 1,
      walk.tenure ?? -1,
      walk.spread ?? 0,
      Math.min(walk.patience ?? MOST_MOVES, MOST_MOVES),
      walk.skip ?? 0,
      walk.leastGain ?? -Infinity,
      walk.allowed,
      walk.trail,
    );
    return { best: this.outcome[0], moves: this.outcome[1] };
  }

  anneal({ hot, cold, atRandom }: Cooling, limits: Limits, seed: number): WalkResult {
    this.native.flipAnneal(...this.loop(limits, seed), this.outcome, hot, cold, atRandom ? 1 : 0);
    return { best: this.outcome[0], moves: this.outcome[1] };
  }

  /** Moves to a greedy rounding of `point`, whose entries run from -1 to 1 and begin with 1. */
  fillIn(point: Float64Array, guide: Int8Array, rule: FillRule, limits: Limits, seed: number): void {
    this.native.flipFillIn(...this.loop(limits, seed), point, guide, FILLS[rule]);
  }

  private loop({ moves, target = Infinity, seconds = Infinity, halt }: Limits, seed: number): Loop {
    return [this.handle, moves, target, seconds, halt, seed];
  }
}
