/**
 * The tree's heuristic: tabu search inside the restart loop of Palubeckis (2006), with no pool. The best tenures for
 * dense models and for sparse graphs differ tenfold, so each round draws its own. It stands apart from the driver of
 * the other methods because it is called thousands of times for microseconds each, and must load next to nothing.
 */

import type { MaxCut } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import type { Spins } from "../../core/terms.js";
import { FlipState, type Walk } from "../../native/flip.js";

export interface Improver {
  /** The best point seen in so many moves from `start`, rows ignored. The same arguments give the same point. */
  improve(start: Spins, moves: number, seed: number): Spins;
}

const KICK: Walk = { pick: "among-best", choices: 5 };

export function createImprover(problem: MaxCut): Improver {
  const state = new FlipState(problem.size, problem.objective, isHub(problem));
  const n = state.movable.length;
  const tenures = [Math.min(10, n / 10), n / 100, Math.min(20, n / 4), n / 10].map(Math.floor);
  const shortestKick = Math.ceil(Math.min(10, n / 4));
  return {
    improve(start, moves, seed) {
      const random = new Random(seed);
      const best = start.slice();
      state.moveTo(start);
      let record = -Infinity;
      for (let left = n > 0 ? Math.ceil(moves) : 0, tenure = tenures[0]; left > 0; ) {
        const outcome = state.walk({ tenure, spread: 10, patience: 5 * n }, { moves: left }, random.seed());
        if (outcome.best > record) state.bestSpins(best);
        record = Math.max(record, outcome.best);
        left -= outcome.moves;
        if (left <= 0) break;
        const kick = random.between(shortestKick, Math.max(shortestKick, Math.floor(n / 3)));
        left -= state.walk(KICK, { moves: Math.min(kick, left - 1) }, random.seed()).moves;
        tenure = tenures[random.below(tenures.length)];
      }
      return best;
    },
  };
}

/** Whether vertex 0 is far heavier than the others, as when it carries a QUBO's linear terms. Then it stays put. */
function isHub({ size, objective: { from, weight } }: MaxCut): boolean {
  let own = 0;
  let all = 0;
  for (let t = 0; t < weight.length; t++) {
    all += Math.abs(weight[t]);
    if (from[t] === 0) own += Math.abs(weight[t]);
  }
  return own * size > 6 * all;
}
