/**
 * BiqCrunch's bound (Krislock, Malick and Roupin, 2017): Algorithm 1 minimises the regularised bound to a tolerance,
 * updates the cuts by Algorithm 2, and shrinks alpha and the tolerance once few cuts are new. Unlike BiqCrunch's, a node
 * starts from its parent's cuts, multipliers and alpha, and cuts may be larger than triangles.
 */

import { tuned } from "../../core/parameters.js";
import { Forecast, leastRounds } from "../dense/forecast.js";
import { Frame, type Steps } from "../dense/frame.js";
import { type Priced, Prices } from "../dense/prices.js";
import { findProducts, Harvest } from "../dense/separation.js";
import { toUnitDiagonal } from "../dense/vectors.js";
import type { Bound } from "../relaxation.js";
import { minimise, type Point } from "./lbfgs.js";
import { type Evaluation, Regularised } from "./regularised.js";
import { Schedule } from "./schedule.js";
import { TUNING, type Tuning } from "./tuning.js";

export { heuristics } from "./rounding.js";

/** Under this alpha, single precision would blur `X` by more than the tolerance. */
const LEAST_SINGLE_ALPHA = 3e-4;
/** About the size of the eigenvalues of `X`, by alpha times which `y` lies under its unregularised value. */
const USUAL_EIGENVALUE = 8;
/** The forecast looks this many rounds ahead, and an eighth as far while workers wait. */
const HORIZON = 25;

export const bound: Bound = (problem, setting) => new Frame(problem, setting, tighten);

function* tighten(frame: Frame): Steps {
  const { problem, setting, size: n } = frame;
  const tuning = tuned(TUNING, setting.tuning);
  const useCuts = setting.useCuts && tuning.withCuts === 1;
  const regularised = new Regularised(frame);
  const schedule = new Schedule(n, tuning, setting.warm?.notes);
  let priced = Prices.initial(problem, setting.warm, frame.unit, tuning.scaling === 1);

  const basic = yield* regularised.polish(priced, 0.1 * n * Math.min(schedule.alpha, 1));
  if (!Number.isFinite(basic.gap)) return;
  if (priced.prices.count === 0 && !useCuts) {
    yield* regularised.polish(priced, 0, { y: basic.y.slice(), x: basic.x, alpha: 1e-3 });
    return frame.publish(basic.x);
  }
  frame.publish(basic.x.slice());
  if (schedule.isCentred) regularised.centre = frame.inheritedPrimal();
  const offset = regularised.centre ? 0 : schedule.alpha * Math.min(n, USUAL_EIGENVALUE);
  let y: Float64Array = basic.y.map((value) => value - offset);

  const forecast = new Forecast(frame);
  for (let round = 1; ; round++) {
    const { alpha, tolerance } = schedule;
    regularised.single &&= alpha >= LEAST_SINGLE_ALPHA;
    const { point, stuck } = yield* descend(regularised, y, priced, schedule, tuning);
    if (!Number.isFinite(point.value) || (stuck && !regularised.single)) return;
    if (stuck) regularised.single = false;
    y = point.at.slice(0, n);
    priced = { prices: priced.prices, gamma: point.at.slice(n) };
    const x = toUnitDiagonal(n, point.x.slice());
    yield* regularised.polish(priced, 0.2 * n * alpha, { y, x, alpha });
    frame.publish(x);
    Object.assign(frame.notes, { alpha, tolerance });
    forecast.note();
    if (!isWorthAnother(frame, forecast, round, schedule, tuning)) return;
    yield;

    if (schedule.isCentred) {
      if (!regularised.centre) y = basic.y.slice();
      regularised.centre = x;
    }
    const update = useCuts ? updateCuts(frame, x, priced, tuning) : { priced, added: 0 };
    priced = update.priced;
    schedule.next(update.added, forecast.rate(1));
  }
}

function descend(
  regularised: Regularised,
  y: Float64Array,
  { prices, gamma }: Priced,
  { alpha, tolerance }: Schedule,
  { nitermax }: Tuning,
): Steps<{ point: Evaluation; stuck: boolean }> {
  return minimise(concatenated(y, gamma), {
    floor: concatenated(new Float64Array(y.length).fill(-Infinity), prices.floor),
    evaluate: (at) => regularised.evaluate(prices, alpha, at),
    isDone: (point, steps) => steps >= nitermax || (steps > 0 && violation(point, prices, y.length) < tolerance),
    firstLength: alpha / 2,
  });
}

/** The left side of the paper's stopping test (17), where a triangle has the norm of root 3. */
function violation({ gradient }: Point, { floor }: Prices, n: number): number {
  let worst = 0;
  for (let j = 0; j < gradient.length; j++) {
    worst = Math.max(worst, j < n || floor[j - n] < 0 ? Math.abs(gradient[j]) : -Math.sqrt(3) * gradient[j]);
  }
  return worst;
}

/** Algorithm 2, but that a satisfied cut without a multiplier goes however tight it is. Larger cuts are not counted. */
function updateCuts(frame: Frame, x: Float64Array, { prices, gamma }: Priced, tuning: Tuning) {
  const request = { count: tuning.cuts, violation: -tuning.gapCuts };
  const harvest = new Harvest(frame, x, prices);
  const triangles = harvest.search({ ...request, length: 3, trials: 0 });
  const length = (tuning.largestCut - 1) | 1;
  if (length > 3 && triangles.worst < 0.3) harvest.search({ ...request, length, trials: 4 * tuning.cuts });
  const products = findProducts(frame, x, prices);
  const slacks = prices.slacksAt(x);
  const priced = prices.revised(gamma, (j) => gamma[j] > 0 || slacks[j] <= 0, products, harvest.literals);
  return { priced, added: triangles.count + products.length };
}

function isWorthAnother(frame: Frame, forecast: Forecast, round: number, schedule: Schedule, tuning: Tuning): boolean {
  const { aim } = frame.setting;
  if (round >= tuning.maxNiter || forecast.hasStalled()) return false;
  if (aim === "converge" || round < leastRounds(frame, tuning.minNiter)) return true;
  return forecast.reaches(Math.min(tuning.maxNiter - round, aim === "split" ? HORIZON / 8 : HORIZON), schedule.inHand);
}

function concatenated(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}
