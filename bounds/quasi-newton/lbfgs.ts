/**
 * Projected limited-memory BFGS for a smooth convex function with lower bounds on its variables. Variables that rest on
 * their bound and are pushed against it are held; the two-loop recursion (Nocedal, 1980) gives the direction of the
 * others, and the line search follows its projection.
 */
import type { Steps } from "../dense/frame.js";
import { addTimes, dot, rescale } from "../dense/vectors.js";

const MEMORY = 6;

export interface Point {
  readonly at: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

export interface Descent<Evaluated extends Point> {
  readonly floor: Float64Array;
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
export function* minimise<Evaluated extends Point>(
  start: Float64Array,
  { floor, evaluate, isDone, firstLength }: Descent<Evaluated>,
): Steps<{ point: Evaluated; stuck: boolean }> {
  const pairs: Pair[] = [];
  let scale = firstLength;
  let point = evaluate(start);
  yield;
  for (let steps = 0; Number.isFinite(point.value); steps++) {
    if (isDone(point, steps)) return { point, stuck: false };
    const next = yield* searchLine(point, direction(point, floor, pairs, scale), floor, evaluate);
    if (!next && pairs.length === 0) break;
    if (!next) {
      pairs.length = 0;
      continue;
    }
    const pair = pairOf(point, next);
    const yy = dot(pair.y, pair.y);
    if (pair.sy > 1e-6 * scale * yy && yy > 0) {
      if (pairs.push(pair) > MEMORY) pairs.shift();
      scale = Math.min(pair.sy / yy, 10 * scale);
    } else {
      // The function is flat here, as on the ray along which an infeasible node's bound falls for ever.
      pairs.length = 0;
      scale *= 4;
    }
    point = next;
  }
  return { point, stuck: true };
}

function direction({ at, gradient }: Point, floor: Float64Array, pairs: readonly Pair[], scale: number): Float64Array {
  const d = new Float64Array(at.length);
  for (let j = 0; j < d.length; j++) if (at[j] > floor[j] || gradient[j] < 0) d[j] = -gradient[j];
  const shares = pairs.map(() => 0);
  for (let k = pairs.length - 1; k >= 0; k--) {
    shares[k] = dot(pairs[k].s, d) / pairs[k].sy;
    addTimes(d, -shares[k], pairs[k].y);
  }
  rescale(d, scale);
  for (const [k, { s, y, sy }] of pairs.entries()) addTimes(d, shares[k] - dot(y, d) / sy, s);
  for (let j = 0; j < d.length; j++) if (at[j] <= floor[j] && gradient[j] >= 0) d[j] = 0;
  return d;
}

/** Backtracks by quadratic interpolation. By convexity a slope that is still negative shows a fall, however noisy the values. */
function* searchLine<Evaluated extends Point>(
  from: Point,
  d: Float64Array,
  floor: Float64Array,
  evaluate: (at: Float64Array) => Evaluated,
): Steps<Evaluated | undefined> {
  for (let tries = 0, length = 1; tries < 8; tries++) {
    const at = new Float64Array(d.length);
    const s = new Float64Array(d.length);
    for (let j = 0; j < d.length; j++) {
      at[j] = Math.max(floor[j], from.at[j] + length * d[j]);
      s[j] = at[j] - from.at[j];
    }
    const slope = dot(from.gradient, s);
    if (!(slope < 0)) {
      length /= 4;
      continue;
    }
    const next = evaluate(at);
    yield;
    const rise = next.value - from.value;
    if (rise <= 1e-4 * slope || (Number.isFinite(rise) && dot(next.gradient, s) < 0)) return next;
    length *= Math.max(0.1, Math.min(0.5, slope / (2 * (slope - rise))));
  }
  return undefined;
}

/** The curvature seen by the variables that moved. */
function pairOf(from: Point, to: Point): Pair {
  const [s, y] = [new Float64Array(to.at.length), new Float64Array(to.at.length)];
  for (let j = 0; j < s.length; j++) {
    s[j] = to.at[j] - from.at[j];
    if (s[j] !== 0) y[j] = to.gradient[j] - from.gradient[j];
  }
  return { s, y, sy: dot(s, y) };
}
