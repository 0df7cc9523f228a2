/**
 * The basic relaxation, `max <M,X>` with `diag X = 1` and `X` semidefinite, by the primal-dual interior-point method of
 * Helmberg, Rendl, Vanderbei and Wolkowicz (1996), with a second-order corrector. The dual is `min sum y` with
 * `Z = Diag(y) - M` semidefinite. Every iterate is feasible on both sides, so the caller may stop at any of them. A
 * solve starts from the end of the last one, moved back inside, which saves most steps when `M` has changed little.
 */

import { addDiagonal, addTimes, dot, sum, toUnitDiagonal } from "../vectors.js";
import type { Algebra } from "./algebra.js";

/** The constants of the method, for a cost matrix with rows of about unit norm. */
const METHOD = {
  /** Several times what a solve needs, so that only one stuck in rounding errors meets it. */
  maxSteps: 60,
  /** The relative gap under which doubles allow no progress. */
  leastGap: 1e-13,
  /** A warm solve that is stuck above this gap for each vertex is worth repeating from cold. */
  retryGap: 1e-5,
  /** The step length assumed before the first step, which gives it moderate centring. */
  firstLength: 0.7,
  /** The centring parameter is this times what the last step fell short of a full one. */
  centring: 0.8,
  /** Some centring is kept even after a full step, to stay off the boundary. */
  leastCentring: 0.05,
  /** The shift of `y` is found by doubling, so it must not reach zero. */
  leastShift: 1e-12,
  /** A matrix that needs a larger shift is not finite. */
  maxShift: 1e30,
  /** The start takes this multiple of a shift that works, to lie well inside the cone. */
  shiftMargin: 1.3,
  /** The share of a cold start's shift that the next start tries, since `M` changes little. */
  warmShift: 1 / 16,
  /** A warm `X` moves at most this share of the way to the centre, to keep what it knows. */
  maxRetreat: 0.5,
  /** It moves until its gap has grown by about this multiple, which leaves room for long steps. */
  retreatGap: 2,
  /** A step that only one side could take counts as this share of its length, to force centring. */
  blockedShare: 0.01,
  /** The share of the way to the boundary that a step goes. */
  reach: 0.9,
  /** Backtracking is fine above this length, where the length matters, and coarse below it. */
  longStep: 0.3,
  /** The factor on a long step that leaves the cone. */
  fineBacktrack: 0.8,
  /** The factor on a short one, since each try costs a factorisation. */
  coarseBacktrack: 0.4,
  /** A shorter step is as good as none. */
  leastLength: 1e-4,
  /** From this size a step takes long enough to pause after each of its factorisations, for signals and the clock. */
  pausingSize: 500,
  /** Multiplications in one call of a matrix product, about a tenth of a second. */
  productWork: 2e9,
};

export class InteriorPoint {
  readonly x: Float64Array;
  readonly y: Float64Array;
  primal = -Infinity;
  dual = Infinity;
  /** The diagonal of `Z X`, which the next start keeps. Missing before the first solve. */
  private slackness: Float64Array | undefined;
  /** About how far the next start's `y` must rise for `Z` to be definite. */
  private shift = 1;
  /** An early iterate, far from the boundary. */
  private anchor: Float64Array | undefined;
  private readonly inverse: Float64Array;
  private readonly schur: Float64Array;
  private readonly dx: Float64Array;
  private readonly scratch: Float64Array;
  private readonly product: Float64Array;

  constructor(
    private readonly n: number,
    private readonly algebra: Algebra,
  ) {
    const matrix = (): Float64Array => new Float64Array(n * n);
    [this.x, this.inverse, this.schur] = [matrix(), matrix(), matrix()];
    [this.dx, this.scratch, this.product] = [matrix(), matrix(), matrix()];
    this.y = new Float64Array(n);
  }

  get gap(): number {
    return this.dual - this.primal;
  }

  private get pauses(): boolean {
    return this.n >= METHOD.pausingSize;
  }

  /** Makes the next solve start near a guess at `X`, with unit diagonal. */
  startFrom(x: Float64Array, shift: number): void {
    this.x.set(x);
    this.slackness = new Float64Array(this.n);
    this.shift = shift;
  }

  /** Makes the next solve start afresh. */
  forget(): void {
    this.slackness = undefined;
    this.shift = 1;
  }

  /** Yields at each iterate, and within large steps, until `isDone` or until rounding errors stop it. At every yield
   * `dual` is either infinite or the value of the feasible `y`. If it ends infinite, `m` was unusable. */
  *solve(m: Float64Array, isDone: () => boolean): Generator<undefined> {
    const isWarm = this.slackness !== undefined;
    yield* this.iterate(m, isDone);
    if (!isWarm || (Number.isFinite(this.gap) && isDone()) || this.gap < METHOD.retryGap * this.n) return;
    this.forget();
    yield* this.iterate(m, isDone);
  }

  private *iterate(m: Float64Array, isDone: () => boolean): Generator<undefined> {
    [this.primal, this.dual] = [-Infinity, Infinity];
    if (!(yield* this.start(m))) return;
    for (let steps = 0, length = METHOD.firstLength; ; steps++) {
      const rows = this.rowProducts(m);
      this.slackness = this.y.map((value, i) => value - rows[i]);
      [this.primal, this.dual] = [sum(rows), sum(this.y)];
      if (!this.anchor && this.gap < this.n) this.anchor = this.x.slice();
      yield;
      if (steps === METHOD.maxSteps || this.gap < METHOD.leastGap * (1 + Math.abs(this.dual)) || isDone()) return;
      if (steps > 0 && !(yield* this.invertSlack(m))) return;
      length = yield* this.step(
        m,
        (this.gap / this.n) * Math.max(METHOD.leastCentring, METHOD.centring * (1 - length)),
      );
      if (length === 0) return;
    }
  }

  /** Raises `y` until `Z` is well inside its cone, and moves `X` towards the matching point of the central path. */
  private *start(m: Float64Array): Generator<undefined, boolean> {
    const { n, x, y, slackness, inverse, scratch } = this;
    const ones = new Float64Array(n).fill(1);
    if (slackness) y.set(this.rowProducts(m).map((row, i) => row + slackness[i]));
    else y.fill(0);
    this.shift = Math.max(this.shift / 2, METHOD.leastShift);
    while (!this.factorSlack(m, ones, this.shift, scratch)) {
      if (this.pauses) yield;
      this.shift *= 2;
      if (this.shift > METHOD.maxShift) return false;
    }
    addTimes(y, METHOD.shiftMargin * this.shift, ones);
    if (!slackness) return yield* this.startCold(m, ones);
    if (!(yield* this.invertSlack(m))) return false;
    scratch.set(inverse);
    toUnitDiagonal(n, scratch);
    // Scaling `Z^-1` spoils it where `M` holds a stiff penalty, which the anchor respects.
    const gapAt = (matrix: Float64Array): number => sum(y) - dot(m, matrix);
    const towards = this.anchor && gapAt(this.anchor) < gapAt(scratch) ? this.anchor : scratch;
    const share = Math.min(METHOD.maxRetreat, (METHOD.retreatGap * gapAt(x)) / gapAt(towards));
    for (let at = 0; at < x.length; at++) x[at] += share * (towards[at] - x[at]);
    return true;
  }

  /** `X = I`, and a `y` so large that `Z` is near a multiple of it. */
  private *startCold(m: Float64Array, ones: Float64Array): Generator<undefined, boolean> {
    const { n, x, y } = this;
    x.fill(0);
    addDiagonal(x, 1, ones);
    addTimes(y, Math.max(0, sum(y) - dot(m, x)) / n, ones);
    this.shift *= METHOD.warmShift;
    this.anchor = undefined;
    return yield* this.invertSlack(m);
  }

  /** One Newton step towards `Z X = mu I`. Returns the shorter of the two step lengths, or zero if it is stuck. */
  private *step(m: Float64Array, mu: number): Generator<undefined, number> {
    const { n, x, y, dx, inverse, schur, scratch, algebra } = this;
    for (let at = 0; at < x.length; at++) schur[at] = inverse[at] * x[at];
    if (!algebra.cholesky(n, schur)) return 0;

    const predicted = new Float64Array(n).fill(-1);
    algebra.solve(n, schur, predicted);
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) scratch[j * n + i] = predicted[i] * x[j * n + i];
    yield* this.primalDirection(0);

    const dy = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      let second = 0;
      for (let j = 0; j < n; j++) second += inverse[i * n + j] * dx[i * n + j] * predicted[j];
      dy[i] = mu * inverse[i * n + i] - 1 - second;
    }
    algebra.solve(n, schur, dy);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) scratch[j * n + i] = dy[i] * x[j * n + i] + predicted[i] * dx[j * n + i];
    }
    yield* this.primalDirection(mu);

    const dualLength = yield* this.longestStep((length) => this.factorSlack(m, dy, length, scratch));
    const primalLength = yield* this.longestStep((length) => this.staysInside(length));
    if (dualLength > 0) addTimes(y, dualLength, dy);
    if (primalLength > 0) addTimes(x, primalLength, dx);
    return Math.min(dualLength, primalLength) || METHOD.blockedShare * Math.max(dualLength, primalLength);
  }

  /** `dx = mu Z^-1 - X - sym(Z^-1 scratch)`, whose diagonal is zero but for rounding. */
  private *primalDirection(mu: number): Generator<undefined> {
    const { n, x, dx, inverse, product } = this;
    const width = Math.ceil(METHOD.productWork / n ** 2);
    for (let j = 0; j < n; j += width) {
      if (this.pauses) yield;
      const columns = Math.min(width, n - j);
      this.algebra.multiply(n, n, columns, inverse, this.scratch.subarray(j * n), product.subarray(j * n));
    }
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const at = i * n + j;
        dx[at] = dx[j * n + i] = mu * inverse[at] - x[at] - (product[at] + product[j * n + i]) / 2;
      }
    }
  }

  private staysInside(length: number): boolean {
    const { n, x, dx, scratch } = this;
    for (let j = 0; j < n; j++) for (let at = j * n + j; at < j * n + n; at++) scratch[at] = x[at] + length * dx[at];
    return this.algebra.cholesky(n, scratch);
  }

  /** Factors `Diag(y + length dy) - M`. */
  private factorSlack(m: Float64Array, dy: Float64Array, length: number, out: Float64Array): boolean {
    const { n } = this;
    for (let j = 0; j < n; j++) for (let at = j * n + j; at < j * n + n; at++) out[at] = -m[at];
    addDiagonal(out, 1, this.y);
    addDiagonal(out, length, dy);
    return this.algebra.cholesky(n, out);
  }

  private *invertSlack(m: Float64Array): Generator<undefined, boolean> {
    if (this.pauses) yield;
    if (!this.factorSlack(m, this.y, 0, this.inverse)) return false;
    if (this.pauses) yield;
    this.algebra.invert(this.n, this.inverse);
    if (this.pauses) yield;
    return true;
  }

  /** The diagonal of `M X`. */
  private rowProducts(m: Float64Array): Float64Array {
    const { n, x } = this;
    const rows = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      let row = 0;
      for (let at = i * n; at < i * n + n; at++) row += m[at] * x[at];
      rows[i] = row;
    }
    return rows;
  }

  private *longestStep(isInside: (length: number) => boolean): Generator<undefined, number> {
    const { reach, longStep, fineBacktrack, coarseBacktrack, leastLength } = METHOD;
    for (let length = 1; length > leastLength; length *= length > longStep ? fineBacktrack : coarseBacktrack) {
      if (this.pauses) yield;
      if (isInside(length / reach)) return length;
    }
    return 0;
  }
}
