/** Finds violated cuts, and violated RLT rows, for a dense primal matrix. */

import { separate } from "../cuts.js";
import { CUT_SLOTS } from "../multipliers.js";
import type { RltRow } from "../rlt.js";
import { annealCuts, type CutRequest } from "./annealing.js";
import type { ConstraintPool } from "./constraint-pool.js";
import type { DenseRelaxation } from "./dense-relaxation.js";

/** What the papers' keys leave open. */
const SEPARATION = {
  /** Cuts and searches in a round, for each entry of `X`, whatever the keys ask: a small node has no more to find. */
  cutsPerEntry: 2,
  /** The same on a large node, where more would take too long to add. */
  maxCuts: 2 ** 18,
  /** Terms of new RLT rows in a round, for each entry of `X`, so that they cost little beside a factorisation. */
  rltTerms: 1,
  /** An RLT row of unit norm that is violated by less does not repay its multiplier. */
  rltViolation: 0.007,
};

export interface SeparationResult {
  readonly count: number;
  /** The largest `(1 - b'Xb) / 2` among the cuts, or zero. */
  readonly worst: number;
}

/** Gathers one round's new cuts, a size at a time. */
export class CutSeparator {
  private known: Uint16Array;
  private readonly gram: Float32Array;

  constructor(
    private readonly node: DenseRelaxation,
    private readonly x: Float64Array,
    private readonly pool: ConstraintPool,
  ) {
    this.known = pool.literals;
    this.gram = new Float32Array(x);
  }

  get literals(): Uint16Array {
    return this.known.subarray(this.pool.literals.length);
  }

  /** Triangles by a full scan, and larger cuts by local search from known ones, which may also end at a smaller size. */
  search({ length, count, violation, trials }: CutRequest): SeparationResult {
    const { size, options } = this.node;
    if (size < 3 || count === 0) return { count: 0, worst: 0 };
    const cuts = { literals: this.known, multipliers: new Float64Array(this.known.length / CUT_SLOTS) };
    const limit = Math.min(SEPARATION.cutsPerEntry * size * size, SEPARATION.maxCuts);
    const most = Math.min(count, limit);
    const searches = Math.min(trials, limit);
    const plan = {
      most,
      triangles: length === 3 ? most : 0,
      searches,
      maxSize: length,
      violation: Math.min(violation, 1),
    };
    return this.take(separate({ gram: this.gram, size, cuts, seed: options.random.seed(), ...plan }).literals);
  }

  anneal(request: CutRequest): SeparationResult {
    return this.take(annealCuts(this.node.size, this.x, this.known, request, this.node.options));
  }

  private take(literals: Uint16Array): SeparationResult {
    const { x, known } = this;
    const { size } = this.node;
    this.known = new Uint16Array(known.length + literals.length);
    this.known.set(known);
    this.known.set(literals, known.length);
    let worst = 0;
    for (let at = 0; at < literals.length; at += CUT_SLOTS) {
      let value = literals[at];
      for (let a = at + 1; a <= at + literals[at]; a++) {
        for (let b = at + 1; b < a; b++) {
          value += ((literals[a] ^ literals[b]) & 1 ? -2 : 2) * x[(literals[a] >> 1) * size + (literals[b] >> 1)];
        }
      }
      worst = Math.max(worst, (1 - value) / 2);
    }
    return { count: literals.length / CUT_SLOTS, worst };
  }
}

/** The most violated new RLT rows. The rows themselves are always in the pool. */
export function separateRlt({ size, rltSeparator }: DenseRelaxation, x: Float64Array, pool: ConstraintPool): RltRow[] {
  const plan = { terms: SEPARATION.rltTerms * size * size, violation: SEPARATION.rltViolation, shortRow: 0 };
  return rltSeparator.separate(x, pool.rltRows, plan).filter(({ literal }) => literal !== 0);
}
