/**
 * BiqCrunch's bound (Krislock, Malick and Roupin, 2017): Algorithm 1 minimises the regularised bound to a tolerance,
 * updates the cuts by Algorithm 2, and shrinks alpha and the tolerance once few cuts are new. Unlike BiqCrunch's, a node
 * starts from its parent's cuts, multipliers and alpha, and cuts may be larger than triangles.
 */

import { tuned } from "../../core/parameters.js";
import { ConstraintPool, type Dualised } from "../dense/constraint-pool.js";
import { DenseRelaxation, type Steps } from "../dense/dense-relaxation.js";
import { Forecast, leastRounds } from "../dense/forecast.js";
import { CutSeparator, separateRlt } from "../dense/separation.js";
import type { Bound } from "../relaxation.js";
import { toUnitDiagonal } from "../vectors.js";
import { type Iterate, minimise } from "./lbfgs.js";
import { Regularised, type RegularisedPoint } from "./regularised.js";
import { AlphaSchedule } from "./schedule.js";
import { type QuasiNewtonTuning, TUNING } from "./tuning.js";

export { heuristics } from "./rounding.js";

/** What BiqCrunch's keys leave open. */
const ROUNDS = {
  /** Under this alpha, single precision would blur `X` by more than the tolerance. */
  leastSingleAlpha: 3e-4,
  /** About the size of the eigenvalues of `X`, by alpha times which `y` lies under its unregularised value. */
  usualEigenvalue: 8,
  /** The gap of the first interior-point solve, in units of `n * alpha`, which the regularisation loses anyway. */
  startGap: 0.1,
  /** The same for the solve that ends a round. */
  roundGap: 0.2,
  /** Stands for alpha when the basic relaxation is solved on, so that its start is moved little. */
  basicAlpha: 1e-3,
  /** The first step, in units of alpha, whose inverse is about the function's curvature. */
  firstLength: 0.5,
  /** Larger cuts wait until no triangle is violated by this much, since triangles are cheaper. */
  trianglesSettled: 0.3,
  /** Local searches for each larger cut that is wanted, as most end at a known or satisfied one. */
  searchesPerCut: 4,
  /** Rounds that the forecast looks ahead. */
  horizon: 25,
  /** The same while workers wait for nodes. */
  splitHorizon: 25 / 8,
};

export const bound: Bound = (problem, options) => new DenseRelaxation(problem, options, tighten);

function* tighten(node: DenseRelaxation): Steps {
  const { problem, options, size: n } = node;
  const tuning = tuned(TUNING, options.tuning);
  const useCuts = options.useCuts && tuning.withCuts === 1;
  const regularised = new Regularised(node);
  const schedule = new AlphaSchedule(n, tuning, options.warm?.parameters);
  let dualised = ConstraintPool.initial(problem, options.warm, node.unit, tuning.scaling === 1);

  const basic = yield* regularised.polish(dualised, ROUNDS.startGap * n * Math.min(schedule.alpha, 1));
  if (!Number.isFinite(basic.gap)) return;
  if (dualised.pool.count === 0 && !useCuts) {
    yield* regularised.polish(dualised, 0, { y: basic.y.slice(), x: basic.x, alpha: ROUNDS.basicAlpha });
    return node.publish(basic.x);
  }
  node.publish(basic.x.slice());
  if (schedule.isCentred) regularised.centre = node.inheritedPrimal();
  const offset = regularised.centre ? 0 : schedule.alpha * Math.min(n, ROUNDS.usualEigenvalue);
  let y: Float64Array = basic.y.map((value) => value - offset);

  const forecast = new Forecast(node);
  for (let round = 1; ; round++) {
    const { alpha, tolerance } = schedule;
    regularised.single &&= alpha >= ROUNDS.leastSingleAlpha;
    const { point, stuck } = yield* descend(regularised, y, dualised, schedule, tuning);
    if (!Number.isFinite(point.value) || (stuck && !regularised.single)) return;
    if (stuck) regularised.single = false;
    y = point.at.slice(0, n);
    dualised = { pool: dualised.pool, gamma: point.at.slice(n) };
    const x = toUnitDiagonal(n, point.x.slice());
    yield* regularised.polish(dualised, ROUNDS.roundGap * n * alpha, { y, x, alpha });
    node.publish(x);
    Object.assign(node.parameters, { alpha, tolerance });
    forecast.record();
    if (!isWorthAnother(node, forecast, round, schedule, tuning)) return;
    yield;

    if (schedule.isCentred) {
      if (!regularised.centre) y = basic.y.slice();
      regularised.centre = x;
    }
    const update = useCuts ? updateCuts(node, x, dualised, tuning) : { dualised, added: 0 };
    dualised = update.dualised;
    schedule.next(update.added, forecast.rate(1));
  }
}

function descend(
  regularised: Regularised,
  y: Float64Array,
  { pool, gamma }: Dualised,
  { alpha, tolerance }: AlphaSchedule,
  { nitermax }: QuasiNewtonTuning,
): Steps<{ point: RegularisedPoint; stuck: boolean }> {
  return minimise(concatenated(y, gamma), {
    lowerBounds: concatenated(new Float64Array(y.length).fill(-Infinity), pool.lowerBounds),
    evaluate: (at) => regularised.evaluate(pool, alpha, at),
    isDone: (point, steps) => steps >= nitermax || (steps > 0 && violation(point, pool, y.length) < tolerance),
    firstLength: ROUNDS.firstLength * alpha,
  });
}

/** The left side of the paper's stopping test (17), where a triangle has the norm of root 3. */
function violation({ gradient }: Iterate, { lowerBounds }: ConstraintPool, n: number): number {
  let worst = 0;
  for (let j = 0; j < gradient.length; j++) {
    worst = Math.max(worst, j < n || lowerBounds[j - n] < 0 ? Math.abs(gradient[j]) : -Math.sqrt(3) * gradient[j]);
  }
  return worst;
}

/** Algorithm 2, but that a satisfied cut without a multiplier goes however tight it is. Larger cuts are not counted. */
function updateCuts(node: DenseRelaxation, x: Float64Array, { pool, gamma }: Dualised, tuning: QuasiNewtonTuning) {
  const request = { count: tuning.cuts, violation: -tuning.gapCuts };
  const separator = new CutSeparator(node, x, pool);
  const triangles = separator.search({ ...request, length: 3, trials: 0 });
  const length = (tuning.largestCut - 1) | 1;
  if (length > 3 && triangles.worst < ROUNDS.trianglesSettled)
    separator.search({ ...request, length, trials: ROUNDS.searchesPerCut * tuning.cuts });
  const rltRows = separateRlt(node, x, pool);
  const slacks = pool.slacksAt(x);
  const dualised = pool.revised(gamma, (j) => gamma[j] > 0 || slacks[j] <= 0, rltRows, separator.literals);
  return { dualised, added: triangles.count + rltRows.length };
}

function isWorthAnother(
  node: DenseRelaxation,
  forecast: Forecast,
  round: number,
  schedule: AlphaSchedule,
  tuning: QuasiNewtonTuning,
): boolean {
  const { aim } = node.options;
  if (round >= tuning.maxNiter || forecast.hasStalled()) return false;
  if (aim === "converge" || round < leastRounds(node, tuning.minNiter)) return true;
  return forecast.reaches(
    Math.min(tuning.maxNiter - round, aim === "split" ? ROUNDS.splitHorizon : ROUNDS.horizon),
    schedule.expectedGain,
  );
}

function concatenated(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}
