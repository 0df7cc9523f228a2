/**
 * The tree's heuristic: tabu search inside the restart loop of Palubeckis (2006), with no pool. The best tenures for
 * dense models and for sparse graphs differ tenfold, so each round draws its own. It stands apart from the driver of
 * the other methods because it is called thousands of times for microseconds each, and must load next to nothing.
 */

import type { MaxCut } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { l1Norm, type Spins } from "../../core/terms.js";
import { FlipState, type Walk } from "../../native/flip.js";

const PARAMETERS = {
  /**
   * Each is `min(most, n / divisor)`. The first round's is short, for polishing a rounding. The others are the
   * published ones: for random matrices, Beasley's (1998), and for Max-Cut.
   */
  tenures: [
    { divisor: 10, most: 10 },
    { divisor: 100, most: Infinity },
    { divisor: 4, most: 20 },
    { divisor: 10, most: Infinity },
  ],
  /** The random part of a tenure and the moves without a new best, as in Wang, Lü, Glover and Hao (2012). */
  tenureSpread: 10,
  patiencePerVertex: 5,
  /** Palubeckis draws each flip of a kick from the five best. */
  kickCandidates: 5,
  /** His ten flips, but at most n/4, so that a small problem is not simply restarted. */
  shortestKick: { flips: 10, divisor: 4 },
  /** Longer than his n/10, which leaves no range at all under 100 vertices. */
  longestKickDivisor: 3,
  /** A vertex with this many times the mean weight is not one among equals, and flipping it would undo the search. */
  hubRatio: 3,
  /** Moves times vertices up to which a call is too short to be worth a look at the clock. */
  untimedWork: 1e7,
  /** With no time left, a first walk still gets this long, so that a stopped run has a fair point. */
  leastMilliseconds: 20,
};

export interface Improver {
  /**
   * The best point seen in so many moves from `start`, rows ignored. The same arguments give the same point, unless
   * the milliseconds of `timeLeft` run out.
   */
  improve(start: Spins, moves: number, seed: number, timeLeft?: () => number): Spins;
}

const KICK: Walk = { pick: "among-best", choices: PARAMETERS.kickCandidates };

export function createImprover(problem: MaxCut): Improver {
  const state = new FlipState(problem.size, problem.objective, isHub(problem));
  const n = state.movable.length;
  const tenures = PARAMETERS.tenures.map(({ divisor, most }) => Math.floor(Math.min(most, n / divisor)));
  const shortestKick = Math.ceil(Math.min(PARAMETERS.shortestKick.flips, n / PARAMETERS.shortestKick.divisor));
  const longestKick = Math.max(shortestKick, Math.floor(n / PARAMETERS.longestKickDivisor));
  const [spread, patience] = [PARAMETERS.tenureSpread, PARAMETERS.patiencePerVertex * n];
  return {
    improve(start, moves, seed, timeLeft = () => Infinity) {
      const random = new Random(seed);
      const best = start.slice();
      state.moveTo(start);
      const isTimed = moves * n > PARAMETERS.untimedWork;
      let record = -Infinity;
      for (let left = n > 0 ? Math.ceil(moves) : 0, tenure = tenures[0]; left > 0; ) {
        const seconds = isTimed ? Math.max(timeLeft(), PARAMETERS.leastMilliseconds) / 1000 : Infinity;
        const outcome = state.walk({ tenure, spread, patience }, { moves: left, seconds }, random.seed());
        if (outcome.best > record) state.bestSpins(best);
        record = Math.max(record, outcome.best);
        left -= outcome.moves;
        if (left <= 0 || (isTimed && timeLeft() <= 0)) break;
        const kick = random.between(shortestKick, longestKick);
        left -= state.walk(KICK, { moves: Math.min(kick, left - 1) }, random.seed()).moves;
        tenure = tenures[random.below(tenures.length)];
      }
      return best;
    },
  };
}

/** Whether vertex 0 is far heavier than the others, as when it carries a QUBO's linear terms. Then it stays put. */
function isHub({ size, objective }: MaxCut): boolean {
  const { from, weight } = objective;
  let own = 0;
  for (let t = from.indexOf(0), last = from.lastIndexOf(0); t >= 0 && t <= last; t++)
    if (from[t] === 0) own += Math.abs(weight[t]);
  return own > 0 && own * size > 2 * PARAMETERS.hubRatio * l1Norm(objective);
}
