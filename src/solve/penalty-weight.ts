/**
 * Chooses the penalty weight of an export, and finds out whether it is exact. Heuristics only ever supply feasible
 * points, which are checked on the model; what is called exact rests on those and on rigorous bounds.
 */

import { Random } from "../../core/random.js";
import type { Spins } from "../../core/terms.js";
import { semidefinite } from "../engines/semidefinite/index.js";
import { basicRange } from "../engines/semidefinite/root-bound.js";
import { createFeasibleImprover } from "../heuristics/feasible/index.js";
import { createImprover } from "../heuristics/improver.js";
import { isFeasible } from "../model/data.js";
import { add, decimal, type Exact, multiply, stepsIn, subtract, toNumber } from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import { withAuxiliaries } from "../model/quadratic-form.js";
import { numbered } from "../problems/graph.js";
import { encode, modelValue } from "../reformulate/encode.js";
import { valuesAt } from "../reformulate/expansion.js";
import { type Penalised, quboOf, signOf } from "../reformulate/export.js";
import { stepOf } from "../reformulate/export-bits.js";
import {
  exactPenalty,
  isExact,
  largestFlip,
  least,
  most,
  narrower,
  type PenaltyMethod,
  posiformRange,
  type Range,
  sumRange,
} from "../reformulate/penalty.js";
import { type SearchName, searchWeight } from "../reformulate/weight-search.js";

export interface WeightOptions {
  /** A method, or the weight itself. */
  readonly penalty: PenaltyMethod | Exact;
  /** The values of a feasible point. */
  readonly start?: ArrayLike<number>;
  /** Whether to look for a feasible point, to lower the exact weight. */
  readonly heuristics: boolean;
  readonly seed: number;
  onNotice(message: string): void;
}

export interface Weight {
  readonly weight: Exact;
  /** In the model's own sense. Null unless the weight is proven exact. */
  readonly threshold: Exact | null;
  /** The least weight that this run could prove exact. */
  readonly safe: Exact;
}

const MOVES = { perBit: 200, most: 100_000 };
/** Keeps the searches' arithmetic within doubles. */
const MOST_STEPS = 1e300;

export function chooseWeight(penalised: Penalised, options: WeightOptions): Weight {
  const { cost, model } = penalised;
  const { penalty } = options;
  const step = stepOf(cost);
  const judged = (range: Range, given?: Exact): Weight => {
    const { weight: safe, threshold } = exactPenalty(range, step);
    const weight = given ?? safe;
    return { weight, safe, threshold: isExact(weight, range) ? multiply(signOf(model), threshold) : null };
  };
  if (penalty === "sum") return judged(sumRange(cost));
  if (penalty === "posiform") return judged(posiformRange(cost));
  const range = expedisRange(penalised, step, options);
  if (penalty === "expedis") return judged(range);
  if (penalty === "verma-lewis") return judged(range, most(largestFlip(cost), step));
  if (typeof penalty !== "string") return judged(range, penalty);
  const found = searched(penalised, penalty, step, options.seed);
  if (found) return judged({ ...range, upper: least(range.upper, found.cost) }, found.weight);
  options.onNotice(`the ${penalty} search ended at no feasible point, so the expedis weight is used`);
  return judged(range);
}

function expedisRange(penalised: Penalised, step: Exact, { start, heuristics, seed, onNotice }: WeightOptions): Range {
  const { cost, expansion } = penalised;
  let range = posiformRange(cost);
  if (cost.first.length === 0) return range;
  const bits = expansion.weight.length - 1;
  if (bits <= semidefinite.maxBits) range = narrower(range, semidefiniteRange(penalised, step));
  else onNotice(`${bits} bits are too many for semidefinite bounds, so the weight rests on the coefficients`);
  for (const values of [
    start && withAuxiliaries(penalised.auxiliaries, start),
    heuristics ? feasiblePoint(penalised, seed) : undefined,
  ]) {
    range = { ...range, upper: least(range.upper, (values && costAt(penalised, values)) ?? range.upper) };
  }
  return range;
}

/** Widened by what encoding may have rounded away, and then drawn in to values that the cost can take. */
function semidefiniteRange({ cost, expansion }: Penalised, step: Exact): Range {
  const variables = numbered(expansion.weight.length - 1);
  const { maxcut, objective: scale } = encode({ sense: "max", variables, objective: cost, constraints: [] });
  const { lower, upper } = basicRange(maxcut);
  const low = modelValue(scale, Math.ceil(lower) - scale.error);
  const high = modelValue(scale, Math.floor(upper) + scale.error);
  return {
    lower: subtract(cost.constant, multiply(step, stepsIn(subtract(cost.constant, low), step))),
    upper: add(cost.constant, multiply(step, stepsIn(subtract(high, cost.constant), step))),
  };
}

function feasiblePoint({ model, expansion }: Penalised, seed: number): Float64Array | undefined {
  const { maxcut } = encode(model, { model, auxiliaries: [] });
  const spins = createFeasibleImprover(maxcut).improve(randomSpins(maxcut.size, seed), movesFor(maxcut.size), seed);
  return spins && valuesAt(expansion, spins);
}

/** Each trial is one run of tabu search on the QUBO, from the same random point, in the place of an annealer. */
function searched(
  penalised: Penalised,
  name: SearchName,
  step: Exact,
  seed: number,
): { weight: Exact; cost: Exact } | undefined {
  const weightOf = (steps: number): Exact => multiply(step, decimal(BigInt(steps)));
  const safe = toNumber(stepsIn(exactPenalty(sumRange(penalised.cost), step).weight, step));
  const found = searchWeight(name, Math.min(safe, MOST_STEPS), (steps) => {
    const { maxcut } = encode(quboOf(penalised, weightOf(steps)));
    const spins = createImprover(maxcut).improve(randomSpins(maxcut.size, seed), movesFor(maxcut.size), seed);
    const bits = spins.subarray(1).map((spin) => Number(spin !== spins[0]));
    const clean = valueAt(penalised.violation, bits) === 0;
    return clean ? costAt(penalised, valuesAt(penalised.expansion, spins)) : undefined;
  });
  return found && { weight: weightOf(found.weight), cost: found.cost };
}

/** Undefined at an infeasible point. */
function costAt({ model }: Penalised, values: ArrayLike<number>): Exact | undefined {
  return isFeasible(model, values) ? multiply(signOf(model), valueAt(model.objective, values)) : undefined;
}

function randomSpins(size: number, seed: number): Spins {
  const random = new Random(seed);
  return Int8Array.from({ length: size }, (_, v) => (v === 0 ? 1 : 2 * random.below(2) - 1));
}

function movesFor(size: number): number {
  return Math.min(MOVES.most, MOVES.perBit * size);
}
