/**
 * BiqBin's bound (Gusmeroli et al., 2021): the basic relaxation, and then rounds that each purge the cuts whose
 * multipliers have died, add violated triangles, pentagons and heptagons, and take a growing number of bundle steps.
 * Unlike BiqBin's, a node starts from its parent's cuts and multipliers.
 */

import { tuned } from "../../core/parameters.js";
import { Forecast, leastRounds } from "../dense/forecast.js";
import { Frame, type Steps } from "../dense/frame.js";
import { type Priced, Prices } from "../dense/prices.js";
import { type Found, findProducts, Harvest } from "../dense/separation.js";
import type { Bound } from "../relaxation.js";
import { Penalty } from "./penalty.js";
import { ProximalMethod } from "./proximal.js";
import { TUNING, type Tuning } from "./tuning.js";

/** Local searches that stand for one run of annealing, and still cost far less. */
const SEARCHES_PER_TRIAL = 2;
/** A node that inherits its cuts skips the short rounds, whose purpose is to find them. */
const HEAD_START = 5;

export const bound: Bound = (problem, setting) => new Frame(problem, setting, tighten);

function* tighten(frame: Frame): Steps {
  const { problem, setting, size, unit, notes } = frame;
  const tuning = tuned(TUNING, setting.tuning);
  const inherited = setting.warm?.notes;
  const start = Prices.initial(problem, setting.warm, unit);
  const isBasic = start.prices.count === 0 && !setting.useCuts;
  const method = new ProximalMethod(frame, yield* Penalty.of(frame), start);
  Object.assign(notes, inherited);

  const tolerance = isBasic ? 0 : 1e-3 * size;
  const hasPrices = start.gamma.some((value) => value !== 0);
  const usesDiff = tuning.use_diff === 1 && setting.aim !== "converge" && inherited?.diff !== undefined;
  const unpriced = { prices: start.prices, gamma: new Float64Array(start.gamma.length) };
  const plain = usesDiff && hasPrices ? yield* method.evaluate(unpriced, tolerance) : undefined;
  yield* method.restart(tolerance, frame.inheritedPrimal());
  if (!Number.isFinite(method.value)) return;
  const basic = plain ?? method.value;
  frame.publish(method.primal());
  while (yield* method.reviewPenalty());
  if (isBasic || !Number.isFinite(method.value)) return;
  // The diff rule: cuts are not expected to gain more here than they did at the root.
  if (usesDiff && basic - notes.diff / unit > frame.target) return;

  const forecast = new Forecast(frame);
  for (let round = 1, x = method.primal(); ; round++) {
    yield;
    if (setting.useCuts) method.reprice(refreshCuts(frame, x, method.centre, round, tuning));
    if (method.centre.prices.count === 0) return yield* method.restart(0);
    const steps = tuning.init_bundle_iter + (setting.warm ? HEAD_START : 0) + round - 1;
    yield* method.descend(Math.min(tuning.max_bundle_iter, steps));
    yield* method.reviewPenalty();
    if (!Number.isFinite(method.value)) return;

    x = method.primal();
    frame.publish(x);
    notes.t = method.t;
    if (!inherited) notes.diff = (basic - frame.best.value) * unit;
    forecast.note();
    if (!isWorthAnother(frame, forecast, round, tuning)) return;
  }
}

/** Pentagons wait until triangles are nearly satisfied or have had their rounds, and heptagons wait for pentagons. */
function refreshCuts(frame: Frame, x: Float64Array, { prices, gamma }: Priced, round: number, tuning: Tuning): Priced {
  const violation = Math.max(tuning.violated_TriIneq, tuning.violated_Ineq);
  const harvest = new Harvest(frame, x, prices);
  // Local search grows its heptagons from pentagons.
  const anneals = tuning.annealing === 1 || tuning.include_Pent === 0;
  const find = (length: number, count: number, trials: number): Found =>
    anneals
      ? harvest.anneal({ length, count, violation, trials })
      : harvest.search({ length, count, violation, trials: SEARCHES_PER_TRIAL * trials });

  const count = tuning.adjust_TriIneq ? 10 * frame.size : tuning.TriIneq;
  let isSettled = harvest.search({ length: 3, count, violation, trials: 0 }).worst < 0.2;
  if (tuning.include_Pent && (isSettled || round > tuning.triag_iter)) {
    // The paper's threshold is for pentagons scaled to a right-hand side of one.
    isSettled = find(5, tuning.PentIneq, 3 * tuning.Pent_Trials).worst / 2 < 0.4 && isSettled;
  }
  if (tuning.include_Hepta && (isSettled || round > tuning.triag_iter + tuning.pent_iter)) {
    find(7, tuning.HeptaIneq, 4 * tuning.Hepta_Trials);
  }
  const slacks = prices.slacksAt(x);
  const keeps = (j: number): boolean => gamma[j] > 1e-7 || slacks[j] < 0;
  return prices.revised(gamma, keeps, findProducts(frame, x, prices), harvest.literals);
}

function isWorthAnother(frame: Frame, forecast: Forecast, round: number, tuning: Tuning): boolean {
  const last = tuning.max_outer_iter + tuning.extra_iter;
  if (round >= last || forecast.hasStalled()) return false;
  if (frame.setting.aim === "converge") return true;
  const least = Math.max(tuning.min_outer_iter, tuning.triag_iter + tuning.pent_iter + tuning.hept_iter);
  if (round < Math.min(leastRounds(frame, least), tuning.max_outer_iter)) return true;
  const left = (round < tuning.max_outer_iter ? tuning.max_outer_iter : last) - round;
  return forecast.reaches(frame.setting.aim === "split" ? left / 4 : left);
}
