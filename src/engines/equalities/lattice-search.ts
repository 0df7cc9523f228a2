/**
 * Searches the lattice of the dense equalities in rounds. A beam of growing width looks for incumbents, each of which
 * shrinks the ellipsoid, and a sample tells what the whole search would then take. That begins once the rounds have had
 * a share of its work.
 */
import type { Subproblem } from "../../../bounds/subproblem.js";
import { Random } from "../../../core/random.js";
import { Ellipsoid, type EllipsoidGoal } from "../../enumeration/ellipsoid.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  beam: { first: 256, growth: 2, most: 1 << 14 },
  sample: 512,
  /**
   * A weak incumbent makes the ellipsoid a ball, blind to the objective. So while the whole search would take this
   * much work, most rounds shape it for a better target, by a random share of the gap.
   */
  aspiration: { work: 1e10, share: { least: 0.1, most: 0.6 }, roundsPerPlain: 3 },
  /** The whole search is begun at so many times the rounds' work, but none that is longer than `most`. */
  whole: { perRoundsWork: 10, most: 1e12 },
  /** Past this work it is sliced, and grows only with this power of the work in one piece. */
  slicing: { work: 1.5e8, power: 0.75 },
  /** It is given up at this many times its expected work, and so much more. */
  overrun: { factor: 5, fixed: 1e8 },
} as const;

export class LatticeSearch {
  /** Of the whole search, by the last sample. */
  expectedWork = Infinity;
  /** Whether that search is running. */
  isWhole = false;
  /** Whether the last beam found an incumbent, or the whole search is in reach. */
  isPromising = true;
  /** It ends once nothing beats the incumbent. */
  readonly steps = this.rounds();
  private readonly random = new Random(1);
  private ellipsoid?: Ellipsoid;

  constructor(
    private readonly problem: Subproblem,
    private readonly goal: EllipsoidGoal,
    private readonly bound: number,
    private readonly hasBeams: boolean,
  ) {}

  get work(): number {
    return this.ellipsoid?.work ?? 0;
  }

  private *rounds(): Generator<undefined, void> {
    const { beam, sample, whole, slicing } = PARAMETERS;
    const { goal } = this;
    const ellipsoid = new Ellipsoid(this.problem, goal);
    this.ellipsoid = ellipsoid;
    for (let round = 1, width: number = beam.first; ; round++) {
      const { target } = goal;
      yield* ellipsoid.fit(this.aspirationFor(round));
      const { wholeWork } = yield* ellipsoid.search("sample", sample);
      this.expectedWork = Math.min(wholeWork, slicing.work * (wholeWork / slicing.work) ** slicing.power);
      const isDue = this.expectedWork <= Math.min(whole.most, whole.perRoundsWork * this.work);
      if (isDue && (yield* this.searchWhole(ellipsoid))) return;
      if (this.hasBeams && (yield* ellipsoid.search("beam", width)).isExhaustive) return;
      this.isPromising = goal.target > target || this.expectedWork <= whole.most;
      width = Math.min(beam.most, beam.growth * width);
    }
  }

  private aspirationFor(round: number): number {
    const { work, share, roundsPerPlain } = PARAMETERS.aspiration;
    const { target } = this.goal;
    if (this.expectedWork <= work || round % roundsPerPlain === 0 || !Number.isFinite(this.bound - target))
      return target;
    return target + (share.least + (share.most - share.least) * this.random.fraction()) * (this.bound - target);
  }

  private *searchWhole(ellipsoid: Ellipsoid): Generator<undefined, boolean> {
    const { factor, fixed } = PARAMETERS.overrun;
    const limit = this.work + fixed + factor * this.expectedWork;
    this.isWhole = true;
    for (const search = ellipsoid.list(PARAMETERS.slicing.work); ; yield) {
      const step = search.next();
      if (!step.done && this.work <= limit) continue;
      this.isWhole = false;
      return step.value === true;
    }
  }
}
