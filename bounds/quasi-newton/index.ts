/**
 * BiqCrunch's bound (Krislock, Malick and Roupin, 2017): Algorithm 1 minimises the regularised bound to a tolerance,
 * updates the cuts by Algorithm 2, and shrinks alpha and the tolerance once few cuts are new. Unlike BiqCrunch's, a node
 * starts from its parent's cuts, multipliers and alpha, and cuts may be larger than triangles.
 */
import { Forecast, K, leastRounds } from "../dense/forecast.js";
import { Frame, type Steps } from "../dense/frame.js";
import { type Priced, Prices } from "../dense/prices.js";
import { findProducts, Harvest } from "../dense/separation.js";
import { tuned } from "../dense/tuning.js";
import { dot, toUnitDiagonal } from "../dense/vectors.js";
import type { Bound } from "../relaxation.js";
import { minimise, type Point } from "./lbfgs.js";
import { Regularised } from "./regularised.js";
import { TUNING, type Tuning } from "./tuning.js";

/** Under this alpha, single precision would blur `X` by more than the tolerance. */
const LEAST_SINGLE_ALPHA = 3e-4;

export const bound: Bound = (problem, setting) => new Frame(problem, setting, tighten);

function* tighten(frame: Frame): Steps {
  const { problem, setting, size: n, unit, notes } = frame;
  const tuning = tuned(TUNING, setting.tuning);
  const useCuts = setting.useCuts && tuning.withCuts === 1;
  const regularised = new Regularised(frame);
  let priced = Prices.initial(problem, setting.warm, unit, tuning.scaling === 1);
  let alpha = Math.min(tuning.alpha0, (K.warmAlpha ?? 4) * (setting.warm?.notes.alpha ?? Infinity));
  let tolerance = Math.min(tuning.tol0, (K.warmTol ?? 1.2) * (setting.warm?.notes.tolerance ?? Infinity));

  const isBasic = priced.prices.count === 0 && !useCuts;
  const basic = yield* regularised.polish(priced, isBasic ? 0 : 0.1 * n * Math.min(alpha, 1));
  if (!Number.isFinite(basic.gap)) return;
  frame.publish(basic.x.slice());
  if (isBasic) return yield* finish(regularised, priced, basic.y, basic.x, 1e-4);
  let y: Float64Array = basic.y.map((value) => value - alpha * Math.min(n, K.y0 ?? 8));

  const forecast = new Forecast(frame);
  for (let round = 1, roundsAtAlpha = 1; ; round++, roundsAtAlpha++) {
    const { prices } = priced;
    regularised.single &&= alpha >= LEAST_SINGLE_ALPHA;
    const { point, stuck } = yield* minimise(concatenated(y, priced.gamma), {
      floor: concatenated(
        y.map(() => -Infinity),
        prices.floor,
      ),
      evaluate: (at) => regularised.evaluate(prices, alpha, at),
      isDone: (point, steps) =>
        steps >= tuning.nitermax ||
        steps >= (K.maxSteps ?? 1e9) ||
        (steps > 0 && infeasibility(point, prices, n) < tolerance),
      firstLength: alpha * (K.first ?? 0.5),
    });
    if (!Number.isFinite(point.value) || (stuck && !regularised.single)) return;
    if (stuck) regularised.single = false;
    y = point.at.slice(0, n);
    priced = { prices, gamma: point.at.slice(n) };
    const x = toUnitDiagonal(n, point.x.slice());
    yield* regularised.polish(priced, (K.polishTol ?? 0.2) * n * alpha, { y, x, alpha });
    frame.publish(x);
    Object.assign(notes, { alpha, tolerance });
    forecast.note();
    if (K.v)
      console.log(
        round,
        problem.constant + unit * frame.best.value,
        problem.constant + unit * point.lagrangian,
        alpha,
        tolerance,
        prices.count,
        K.evals,
        K.ipm,
        dot(x, x) / n,
      );
    if (!isWorthAnother(frame, forecast, round, tuning)) return;
    yield;

    let added = 0;
    if (useCuts) ({ priced, added } = updateCuts(frame, x, priced, tolerance, tuning));
    if (added <= tuning.minCuts || roundsAtAlpha >= tuning.maxNAiter) {
      alpha = Math.max(tuning.minAlpha, tuning.scaleAlpha * alpha, 1e-12);
      tolerance = Math.max(tuning.minTol, tuning.scaleTol * tolerance);
      roundsAtAlpha = 0;
    }
  }
}

function* finish(regularised: Regularised, priced: Priced, y: Float64Array, x: Float64Array, alpha: number): Steps {
  yield* regularised.polish(priced, 0, { y: y.slice(), x, alpha });
}

/** The left side of the paper's stopping test (17): the largest violation of a constraint. */
function infeasibility({ gradient }: Point, { floor }: Prices, n: number): number {
  let worst = 0;
  for (let j = 0; j < gradient.length; j++) {
    worst = Math.max(worst, j < n || floor[j - n] < 0 ? Math.abs(gradient[j]) : -(K.cutTol ?? 1.7) * gradient[j]);
  }
  return worst;
}

/** Algorithm 2. `added` counts the new triangles and products. */
function updateCuts(frame: Frame, x: Float64Array, { prices, gamma }: Priced, tolerance: number, tuning: Tuning) {
  const request = { count: tuning.cuts, violation: -tuning.gapCuts };
  const harvest = new Harvest(frame, x, prices);
  const triangles = harvest.search({ ...request, length: 3, trials: 0 });
  if (tuning.largestCut >= 5 && triangles.worst < (K.large ?? 0.3)) {
    harvest.search({ ...request, length: tuning.largestCut - 1 + (tuning.largestCut % 2), trials: (K.spt ?? 4) * tuning.cuts });
  }
  const products = findProducts(frame, x, prices);
  const slacks = prices.slacksAt(x);
  const keeps = (j: number): boolean => gamma[j] > 0 || slacks[j] <= tolerance / (K.keep ?? 2);
  return { priced: prices.revised(gamma, keeps, products, harvest.literals), added: triangles.count + products.length };
}

function isWorthAnother(frame: Frame, forecast: Forecast, round: number, tuning: Tuning): boolean {
  if (round >= tuning.maxNiter || forecast.hasStalled(1e-6)) return false;
  if (frame.setting.aim === "converge" || round < leastRounds(frame, tuning.minNiter)) return true;
  return forecast.reaches(Math.min(tuning.maxNiter - round, frame.setting.aim === "split" ? 3 : (K.horizon ?? 12)));
}

function concatenated(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}
