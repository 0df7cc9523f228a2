/** What a test needs to call a semidefinite bound without a search. */
import type { RelaxationOptions } from "../../bounds/relaxation.js";
import { restrict } from "../../bounds/subproblem.js";
import type { MaxCut } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { Random } from "../../core/random.js";

export const rootOf = (maxcut: MaxCut) => restrict(maxcut, partitionOf(maxcut.size, []));

export function optionsOf(given: Partial<RelaxationOptions> = {}): RelaxationOptions {
  const limits = { timeLeft: () => Infinity, notice() {} };
  return { random: new Random(1), useCuts: true, aim: "converge", tuning: {}, ...limits, ...given };
}
