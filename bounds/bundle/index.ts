/**
 * BiqBin's bound (Gusmeroli et al., 2021): the basic relaxation, and then rounds that each purge the cuts whose
 * multipliers have reached zero, add violated triangles, pentagons and heptagons, and take a growing number of bundle steps.
 * Unlike BiqBin's, a node starts from its parent's cuts and multipliers.
 */

import { tuned } from "../../core/parameters.js";
import { ConstraintPool, type Dualised } from "../dense/constraint-pool.js";
import { DenseRelaxation, type Steps } from "../dense/dense-relaxation.js";
import { Forecast, leastRounds } from "../dense/forecast.js";
import { CutSeparator, type SeparationResult, separateRlt } from "../dense/separation.js";
import type { Bound } from "../relaxation.js";
import { Penalty } from "./penalty.js";
import { ProximalMethod } from "./proximal.js";
import { type BundleTuning, TUNING } from "./tuning.js";

/** What BiqBin's keys leave open. */
const ROUNDS = {
  /** Local searches that stand for one run of annealing, and still cost far less. */
  searchesPerTrial: 2,
  /** A node that inherits its cuts skips the short rounds, whose purpose is to find them. */
  headStart: 5,
  /** New triangles in a round under `adjust_TriIneq`, as in BiqBin. */
  trianglesPerVertex: 10,
  /** The paper's violation of triangles under which pentagons start. */
  trianglesSettled: 0.2,
  /** The same for heptagons, with pentagons scaled to a right-hand side of one. */
  pentagonsSettled: 0.4,
  /** A satisfied cut with a smaller multiplier adds nothing to the bound, and is purged. */
  leastMultiplier: 1e-7,
  /** The share of its remaining rounds that a node may count on while workers wait. */
  splitShare: 0.25,
};

export const bound: Bound = (problem, options) => new DenseRelaxation(problem, options, tighten);

function* tighten(node: DenseRelaxation): Steps {
  const { problem, options, unit, parameters } = node;
  const tuning = tuned(TUNING, options.tuning);
  const inherited = options.warm?.parameters;
  const start = ConstraintPool.initial(problem, options.warm, unit);
  const isBasic = start.pool.count === 0 && !options.useCuts;
  const method = new ProximalMethod(node, yield* Penalty.of(node), start);
  Object.assign(parameters, inherited);

  const tolerance = isBasic ? 0 : method.startTolerance;
  const hasMultipliers = start.gamma.some((value) => value !== 0);
  const usesDiff = tuning.use_diff === 1 && options.aim !== "converge" && inherited?.diff !== undefined;
  const atZero = { pool: start.pool, gamma: new Float64Array(start.gamma.length) };
  const plain = usesDiff && hasMultipliers ? yield* method.evaluate(atZero, tolerance) : undefined;
  yield* method.restart(tolerance, node.inheritedPrimal());
  if (!Number.isFinite(method.value)) return;
  const basic = plain ?? method.value;
  node.publish(method.primal());
  while (yield* method.reviewPenalty());
  if (isBasic || !Number.isFinite(method.value)) return;
  // The diff rule: cuts are not expected to gain more here than they did at the root.
  if (usesDiff && basic - parameters.diff / unit > node.target) return;

  const forecast = new Forecast(node);
  for (let round = 1, x = method.primal(); ; round++) {
    yield;
    if (options.useCuts) method.changePool(refreshCuts(node, x, method.centre, round, tuning));
    if (method.centre.pool.count === 0) return yield* method.restart(0);
    const steps = tuning.init_bundle_iter + (options.warm ? ROUNDS.headStart : 0) + round - 1;
    yield* method.descend(Math.min(tuning.max_bundle_iter, steps));
    yield* method.reviewPenalty();
    if (!Number.isFinite(method.value)) return;

    x = method.primal();
    node.publish(x);
    parameters.t = method.t;
    if (!inherited) parameters.diff = (basic - node.best.value) * unit;
    forecast.record();
    if (!isWorthAnother(node, forecast, round, tuning)) return;
  }
}

/** Pentagons wait until triangles are nearly satisfied or have had their rounds, and heptagons wait for pentagons. */
function refreshCuts(
  node: DenseRelaxation,
  x: Float64Array,
  { pool, gamma }: Dualised,
  round: number,
  tuning: BundleTuning,
): Dualised {
  const violation = Math.max(tuning.violated_TriIneq, tuning.violated_Ineq);
  const separator = new CutSeparator(node, x, pool);
  // Local search grows its heptagons from pentagons.
  const anneals = tuning.annealing === 1 || tuning.include_Pent === 0;
  const find = (length: number, count: number, trials: number): SeparationResult =>
    anneals
      ? separator.anneal({ length, count, violation, trials })
      : separator.search({ length, count, violation, trials: ROUNDS.searchesPerTrial * trials });

  const count = tuning.adjust_TriIneq ? ROUNDS.trianglesPerVertex * node.size : tuning.TriIneq;
  let isSettled = separator.search({ length: 3, count, violation, trials: 0 }).worst < ROUNDS.trianglesSettled;
  if (tuning.include_Pent && (isSettled || round > tuning.triag_iter)) {
    isSettled = find(5, tuning.PentIneq, 3 * tuning.Pent_Trials).worst / 2 < ROUNDS.pentagonsSettled && isSettled;
  }
  if (tuning.include_Hepta && (isSettled || round > tuning.triag_iter + tuning.pent_iter)) {
    find(7, tuning.HeptaIneq, 4 * tuning.Hepta_Trials);
  }
  const slacks = pool.slacksAt(x);
  const keeps = (j: number): boolean => gamma[j] > ROUNDS.leastMultiplier || slacks[j] < 0;
  return pool.revised(gamma, keeps, separateRlt(node, x, pool), separator.literals);
}

function isWorthAnother(node: DenseRelaxation, forecast: Forecast, round: number, tuning: BundleTuning): boolean {
  const last = tuning.max_outer_iter + tuning.extra_iter;
  if (round >= last || forecast.hasStalled()) return false;
  if (node.options.aim === "converge") return true;
  const least = Math.max(tuning.min_outer_iter, tuning.triag_iter + tuning.pent_iter + tuning.hept_iter);
  if (round < Math.min(leastRounds(node, least), tuning.max_outer_iter)) return true;
  const left = (round < tuning.max_outer_iter ? tuning.max_outer_iter : last) - round;
  return forecast.reaches(node.options.aim === "split" ? ROUNDS.splitShare * left : left);
}
