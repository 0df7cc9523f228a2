/**
 * Reliability branching (Achterberg, Koch and Martin, 2005). A bit's pseudo-costs are the mean fall of the bound for each
 * unit by which a branching has moved it, down and up. Until it has a few of those, its two children are tried for some
 * iterations, each from the node's basis. That only chooses the bit: the children are bounded afresh.
 */
import type { Work } from "../../search/node-solver.js";
import type { SavedBasis } from "./basis.js";
import { FREE } from "./fixings.js";
import type { LinearProgram } from "./linear-program.js";

const PARAMETERS = {
  /** Observations on each side that make the pseudo-costs reliable. */
  reliable: 2,
  /** Trials end after so many bits in a row that are no better than the best, or so many in all. */
  lookahead: 4,
  mostTrials: 12,
  iterations: 40,
  tolerance: 1e-6,
};

export class PseudoCosts {
  /** At `2 * bit + side`, with the totals of all bits last. */
  private readonly gains: Float64Array;
  private readonly counts: Float64Array;

  constructor(private readonly bits: number) {
    [this.gains, this.counts] = [new Float64Array(2 * bits + 2), new Float64Array(2 * bits + 2)];
  }

  /** The bit had `value` before it was set to `side`. */
  observe(bit: number, value: number, side: number, gain: number): void {
    const distance = Math.abs(side - value);
    if (distance < PARAMETERS.tolerance || !Number.isFinite(gain)) return;
    for (const at of [2 * bit + side, 2 * this.bits + side]) {
      this.gains[at] += Math.max(0, gain) / distance;
      this.counts[at]++;
    }
  }

  /** A free bit: a fractional one if there is any. No gain counts for more than it takes to reach the target. */
  *choose(
    program: LinearProgram,
    basis: SavedBasis | undefined,
    fixed: Int8Array,
    target: number,
    timeLeft: () => number,
  ): Work<number> {
    const [x, value] = [program.x.slice(0, this.bits), program.value];
    const free = [...x.keys()].filter((bit) => fixed[bit] === FREE);
    const fractional = free.filter((bit) => Math.min(x[bit], 1 - x[bit]) > PARAMETERS.tolerance);
    if (fractional.length <= 1) return fractional[0] ?? free[0];
    const least = 1e-6 * (this.costOf(this.bits, 0) + this.costOf(this.bits, 1) || 1);
    const scoreOf = (down: number, up: number): number => Math.max(down, least) * Math.max(up, least);
    const ranked = fractional
      .map((bit) => ({ bit, score: scoreOf(this.costOf(bit, 0) * x[bit], this.costOf(bit, 1) * (1 - x[bit])) }))
      .sort((a, b) => b.score - a.score);
    const trial = fixed.slice();
    let best = { bit: ranked[0].bit, score: -1 };
    let [trials, failures] = [0, 0];
    for (let { bit, score } of ranked) {
      if (failures >= PARAMETERS.lookahead || timeLeft() <= 0) break;
      const isReliable = Math.min(this.counts[2 * bit], this.counts[2 * bit + 1]) >= PARAMETERS.reliable;
      if (!isReliable && trials++ < PARAMETERS.mostTrials) {
        const gains = [0, 0];
        for (const side of [0, 1]) {
          trial[bit] = side;
          program.restrict(trial);
          if (basis && (trials > 1 || side > 0)) program.startFrom(basis);
          yield* program.iterate(PARAMETERS.iterations, target);
          this.observe(bit, x[bit], side, value - program.value);
          gains[side] = Math.min(value - program.value, Math.max(0, value - target));
        }
        trial[bit] = FREE;
        score = scoreOf(gains[0], gains[1]);
        yield;
      }
      [best, failures] = score > best.score ? [{ bit, score }, 0] : [best, failures + 1];
    }
    return best.bit;
  }

  /** A bit that was never moved that way gets the mean of all. */
  private costOf(bit: number, side: number): number {
    const at = this.counts[2 * bit + side] > 0 ? 2 * bit + side : 2 * this.bits + side;
    return this.counts[at] > 0 ? this.gains[at] / this.counts[at] : 1;
  }
}
