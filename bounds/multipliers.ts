/**
 * The dual values that every bound answers with, and that a proof stores. They define
 *
 *     L(s) = objective(s) + sum over cuts       multiplier * ((b's)^2 - 1)
 *                         + sum over RLT rows   multiplier * (side - row(s)) * (1 + s_0 * literal(s))
 *                         + sum over equalities (side - row(s)) * s_0 * (vector's)
 *
 * which is at least the objective at every feasible point. Write it as `K + s'Ms`, with `M` symmetric and zero on its
 * diagonal. If `Diag(diagonal) - M` is positive semidefinite, no feasible point is better than `K + sum diagonal`.
 */

/** Slots that one cut takes in `Cuts.literals`: its number of literals, and then up to eleven of them. */
export const CUT_SLOTS = 12;

/** Each cut is an odd multiset of literals, whose sum `b's` is therefore never zero: `(b's)^2 >= 1`. */
export interface Cuts {
  readonly literals: Uint16Array;
  /** Never negative. */
  readonly multipliers: Float64Array;
}

/**
 * Rows, each times a factor that is never negative. Literal 0 makes the factor 2, and so dualises the row itself; any
 * other literal needs a row that is linear at this node. A positive multiplier belongs to the upper side, and a negative
 * one to the lower.
 */
export interface RltRows {
  readonly rows: Int32Array;
  readonly literals: Int32Array;
  readonly multipliers: Float64Array;
}

/** A row that is linear at this node and has equal sides, times any linear form. An exact penalty is one of these. */
export interface Equality {
  readonly row: number;
  readonly vector: Float64Array;
}

export interface Multipliers {
  readonly diagonal: Float64Array;
  readonly cuts: Cuts;
  /** The RLT rows, under the name that checkpoints store. */
  readonly products: RltRows;
  readonly equalities: readonly Equality[];
}

/**
 * Multipliers for which `Diag(diagonal) - M` is proven positive semidefinite, with room to spare for a checker's own
 * rounding. Each array of numbers holds integer multiples of one power of two, the largest under 2^53 times it; for
 * the cuts, under 2^17 times it. The RLT rows' multipliers share no such grid, and are each a single-precision number.
 * A sparse node's certificate, which no proof holds, leaves no such room and has finer cuts.
 */
export interface Certificate extends Multipliers {
  /** At least `K + sum diagonal`. */
  readonly bound: number;
}

export const NO_CUTS: Cuts = { literals: new Uint16Array(), multipliers: new Float64Array() };
export const NO_RLT_ROWS: RltRows = {
  rows: new Int32Array(),
  literals: new Int32Array(),
  multipliers: new Float64Array(),
};
