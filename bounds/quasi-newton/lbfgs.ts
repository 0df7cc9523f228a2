/**
 * Projected limited-memory BFGS for a smooth convex function with lower bounds on its variables. Variables that rest on
 * their bound and are pushed against it are held; the two-loop recursion (Nocedal, 1980) gives the direction of the
 * others, and the line search follows its projection.
 */
import type { Steps } from "../dense/dense-relaxation.js";
import { addTimes, dot, rescale } from "../vectors.js";

/** The constants of the method and of its line search. */
const LBFGS = {
  /** Pairs remembered; more gain little, as the set of free variables keeps changing. */
  memory: 6,
  /** A pair with less curvature, relative to the present scale, would spoil the recursion. */
  leastCurvature: 1e-6,
  /** The most that one pair may lengthen the steps, as it may be noise. */
  maxScaleGrowth: 10,
  /** The factor on the steps where the function is flat. */
  flatGrowth: 4,
  /** Lengths tried in a line search, each at the cost of an eigendecomposition. */
  maxTries: 8,
  /** The usual share of the slope's promise that a step must gain. */
  armijo: 1e-4,
  /** The divisor of a step that its projection turns uphill. */
  projectedBacktrack: 4,
  /** The least factor on a failed step, lest interpolation collapse it. */
  minBacktrack: 0.1,
  /** The largest such factor, so that each try differs from the last. */
  maxBacktrack: 0.5,
};

export interface Iterate {
  readonly at: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

export interface DescentProblem<Evaluated extends Iterate> {
  readonly lowerBounds: Float64Array;
  /** An unusable point has an infinite value. */
  readonly evaluate: (at: Float64Array) => Evaluated;
  readonly isDone: (point: Evaluated, steps: number) => boolean;
  /** About the inverse of the function's curvature. */
  readonly firstLength: number;
}

interface Pair {
  readonly s: Float64Array;
  readonly y: Float64Array;
  readonly sy: number;
}

/** Yields after each evaluation. It is `stuck` if rounding errors left no way down. */
export function* minimise<Evaluated extends Iterate>(
  start: Float64Array,
  { lowerBounds, evaluate, isDone, firstLength }: DescentProblem<Evaluated>,
): Steps<{ point: Evaluated; stuck: boolean }> {
  const pairs: Pair[] = [];
  let scale = firstLength;
  let point = evaluate(start);
  yield;
  for (let steps = 0; Number.isFinite(point.value); steps++) {
    if (isDone(point, steps)) return { point, stuck: false };
    const next = yield* searchLine(point, direction(point, lowerBounds, pairs, scale), lowerBounds, evaluate);
    if (!next && pairs.length === 0) break;
    if (!next) {
      pairs.length = 0;
      continue;
    }
    const pair = pairOf(point, next);
    const yy = dot(pair.y, pair.y);
    if (pair.sy > LBFGS.leastCurvature * scale * yy && yy > 0) {
      if (pairs.push(pair) > LBFGS.memory) pairs.shift();
      scale = Math.min(pair.sy / yy, LBFGS.maxScaleGrowth * scale);
    } else {
      // The function is flat here, as on the ray along which an infeasible node's bound falls for ever.
      pairs.length = 0;
      scale *= LBFGS.flatGrowth;
    }
    point = next;
  }
  return { point, stuck: true };
}

function direction(
  { at, gradient }: Iterate,
  lowerBounds: Float64Array,
  pairs: readonly Pair[],
  scale: number,
): Float64Array {
  const d = new Float64Array(at.length);
  for (let j = 0; j < d.length; j++) if (at[j] > lowerBounds[j] || gradient[j] < 0) d[j] = -gradient[j];
  const shares = pairs.map(() => 0);
  for (let k = pairs.length - 1; k >= 0; k--) {
    shares[k] = dot(pairs[k].s, d) / pairs[k].sy;
    addTimes(d, -shares[k], pairs[k].y);
  }
  rescale(d, scale);
  for (const [k, { s, y, sy }] of pairs.entries()) addTimes(d, shares[k] - dot(y, d) / sy, s);
  for (let j = 0; j < d.length; j++) if (at[j] <= lowerBounds[j] && gradient[j] >= 0) d[j] = 0;
  return d;
}

/** Backtracks by quadratic interpolation. By convexity a slope that is still negative shows a fall, however noisy the values. */
function* searchLine<Evaluated extends Iterate>(
  from: Iterate,
  d: Float64Array,
  lowerBounds: Float64Array,
  evaluate: (at: Float64Array) => Evaluated,
): Steps<Evaluated | undefined> {
  for (let tries = 0, length = 1; tries < LBFGS.maxTries; tries++) {
    const at = new Float64Array(d.length);
    const s = new Float64Array(d.length);
    for (let j = 0; j < d.length; j++) {
      at[j] = Math.max(lowerBounds[j], from.at[j] + length * d[j]);
      s[j] = at[j] - from.at[j];
    }
    const slope = dot(from.gradient, s);
    if (!(slope < 0)) {
      length /= LBFGS.projectedBacktrack;
      continue;
    }
    const next = evaluate(at);
    yield;
    const rise = next.value - from.value;
    if (rise <= LBFGS.armijo * slope || (Number.isFinite(rise) && dot(next.gradient, s) < 0)) return next;
    length *= Math.max(LBFGS.minBacktrack, Math.min(LBFGS.maxBacktrack, slope / (2 * (slope - rise))));
  }
  return undefined;
}

/** The curvature seen by the variables that moved. */
function pairOf(from: Iterate, to: Iterate): Pair {
  const [s, y] = [new Float64Array(to.at.length), new Float64Array(to.at.length)];
  for (let j = 0; j < s.length; j++) {
    s[j] = to.at[j] - from.at[j];
    if (s[j] !== 0) y[j] = to.gradient[j] - from.gradient[j];
  }
  return { s, y, sy: dot(s, y) };
}
