/**
 * The three searches of Diez García, Ayodele and Moraglio (2022) for a small weight at which a heuristic still ends at
 * a feasible point. Weights are whole numbers here, counted in steps of the objective. Two repairs make them do what the
 * paper's tables show: the scaled search ends at the upper bound itself, and the binary search can reach 1.
 */
import { compare, type Exact } from "../model/exact.js";

/** Minimises with this weight. The cost of the point found, or undefined if it is infeasible. */
export type Trial = (weight: number) => Exact | undefined;

export interface FeasibleWeight {
  readonly weight: number;
  readonly cost: Exact;
}

const TRIALS = 10;

/** `safe` is a weight that is known to be exact. */
const SEARCHES = {
  sequential(trial: Trial): void {
    for (let k = 0; k < TRIALS; k++) trial(10 ** k);
  },
  scaled(trial: Trial, safe: number): void {
    const weights = Array.from({ length: TRIALS }, (_, k) => Math.round(safe ** (k / (TRIALS - 1))));
    for (const weight of new Set(weights)) trial(weight);
  },
  binary(trial: Trial, safe: number): void {
    for (let k = 0, low = 1, high = safe; k < TRIALS && low <= high; k++) {
      const weight = Math.round(Math.sqrt(low) * Math.sqrt(high));
      if (trial(weight) === undefined) low = weight + 1;
      else high = weight - 1;
    }
  },
};
export type SearchName = keyof typeof SEARCHES;

/** The weight that gave the best feasible point, and the smallest such; undefined if none gave one. */
export function searchWeight(name: SearchName, safe: number, trial: Trial): FeasibleWeight | undefined {
  let best: FeasibleWeight | undefined;
  SEARCHES[name]((weight) => {
    const cost = trial(weight);
    if (cost !== undefined && (!best || (compare(cost, best.cost) || weight - best.weight) < 0))
      best = { weight, cost };
    return cost;
  }, safe);
  return best;
}
