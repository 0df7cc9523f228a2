/**
 * The best point and the bound of each part that presolve left, and what they add up to for the whole MaxCut. The sums
 * are kept as the parts change, so that thousands of parts cost no more each than one does.
 */

import type { Solution } from "../../core/maxcut.js";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { l1Norm, type Spins, sumAt } from "../../core/terms.js";
import { type Reduced, restore } from "../presolve/reduced.js";
import type { Goal } from "../search/job.js";

export class PartResults {
  readonly best: (Solution | undefined)[] = [];
  readonly bounds: number[];
  /** Whether some part is proven to have no feasible point. */
  infeasible = false;
  private readonly l1Norms: number[];
  /** No point of a part is under its floor, so a bound under it proves that none is feasible. */
  private readonly floors: number[];
  private readonly roots = new Map<number, number>();
  private unknown: number;
  private sumOfBest: number;
  private sumOfBounds: number;

  constructor(
    readonly reduced: Reduced,
    /** For the whole MaxCut. */
    private readonly goal: Goal,
    /** A feasible point of the whole MaxCut, which the parts' points need not be able to express. */
    private readonly start?: Solution,
    /** A point of the whole that reaches this needs no further proof. */
    private readonly ceiling = Infinity,
  ) {
    this.l1Norms = reduced.parts.map(({ objective }) => l1Norm(objective));
    this.bounds = this.l1Norms.slice();
    this.floors = this.l1Norms.map((l1) => -l1);
    this.unknown = reduced.parts.length;
    this.sumOfBest = reduced.offset;
    this.sumOfBounds = this.bounds.reduce((sum, bound) => sum + bound, reduced.offset);
    for (const [index, part] of reduced.parts.entries()) this.offer(index, new Int8Array(part.size).fill(1));
  }

  get parts(): readonly MaxCut[] {
    return this.reduced.parts;
  }

  /** Of the best whole point, if there is one. */
  get value(): number | undefined {
    const { start, valueOfParts } = this;
    return valueOfParts > (start?.value ?? -Infinity) ? valueOfParts : start?.value;
  }

  /** Rigorous, unless the problem is infeasible. */
  get bound(): number {
    return Math.floor(this.sumOfBounds / this.reduced.scale);
  }

  /** The bound that the parts had before any branching. Undefined if one of them was infeasible by then. */
  get rootBound(): number | undefined {
    let sum = this.sumOfBounds;
    for (const [index, root] of this.roots) {
      const bound = Math.max(root, this.best[index]?.value ?? -Infinity);
      if (bound < this.floors[index]) return undefined;
      sum += Math.max(0, bound - this.bounds[index]);
    }
    return Math.floor(sum / this.reduced.scale);
  }

  /** The bound, if some parts had these. It is for the log, which may run ahead of what a proof can show. */
  boundWith(parts: ReadonlyMap<number, { readonly bound: number }>): number {
    let sum = this.sumOfBounds;
    for (const [index, { bound }] of parts)
      sum -= Math.max(0, this.bounds[index] - Math.max(bound, -this.l1Norms[index] - 1));
    return Math.floor(sum / this.reduced.scale);
  }

  /** Whether the goal is met. */
  get isSettled(): boolean {
    return this.infeasible || this.bound <= this.threshold || this.reachesCeiling;
  }

  get reachesCeiling(): boolean {
    return this.ceiling <= this.threshold;
  }

  isSolved(index: number): boolean {
    return this.bounds[index] === this.best[index]?.value;
  }

  /** Keeps a point of a part if it is feasible and the best so far. */
  offer(index: number, spins: Spins): void {
    const part = this.parts[index];
    if (satisfies(part, spins)) this.record(index, { value: sumAt(part.objective, spins), spins });
  }

  /** Enters what a search has found out about a part. */
  record(index: number, best?: Solution, bound: number = Infinity): void {
    const before = this.best[index];
    if (best && best.value >= (before?.value ?? -Infinity)) {
      this.sumOfBest += best.value - (before?.value ?? 0);
      if (!before) this.unknown--;
      this.best[index] = best;
    }
    if (bound < (this.best[index]?.value ?? -Infinity)) throw new Error("a bound lies under a known solution");
    if (bound < this.floors[index]) this.infeasible = true;
    else if (bound < this.bounds[index]) {
      this.sumOfBounds -= this.bounds[index] - bound;
      this.bounds[index] = bound;
    }
  }

  /** `lowest` is a rigorous lower bound on the part's objective. */
  raiseFloor(index: number, lowest: number): void {
    if (lowest > this.floors[index]) this.floors[index] = Math.ceil(lowest);
  }

  recordRoot(index: number, bound: number): void {
    this.roots.set(index, Math.min(bound, this.roots.get(index) ?? this.l1Norms[index]));
  }

  forgetBound(index: number): void {
    this.sumOfBounds += this.l1Norms[index] - this.bounds[index];
    this.bounds[index] = this.l1Norms[index];
    this.infeasible = false;
  }

  /**
   * What is worth finding in one part: a value that could lift the whole over its threshold if all others reached
   * their bounds. The part may use `share` of the gap that is allowed.
   */
  goalOf(index: number, share: number): Goal {
    const { scale } = this.reduced;
    const l1 = this.l1Norms[index];
    const needed = scale * this.threshold - (this.sumOfBounds - this.bounds[index]);
    const known = this.best[index];
    return {
      cutoff: Math.max(this.floors[index] - 1, Math.min(l1, needed)),
      gap: this.unknown > (known ? 0 : 1) ? 0 : share * this.goal.gap,
      zero: scale * this.goal.zero - (this.sumOfBest - (known?.value ?? 0)),
    };
  }

  /** The point of the whole MaxCut that has `value`. */
  point(): Spins | undefined {
    if (this.valueOfParts <= (this.start?.value ?? -Infinity)) return this.start?.spins;
    return restore(
      this.reduced,
      this.best.map((best) => (best as Solution).spins),
    );
  }

  private get valueOfParts(): number {
    return this.unknown > 0 ? -Infinity : this.sumOfBest / this.reduced.scale;
  }

  /** Values up to this are of no interest. */
  private get threshold(): number {
    const { value, goal } = this;
    if (value === undefined) return goal.cutoff;
    return Math.max(goal.cutoff, value + Math.min(2 ** 51, Math.floor(goal.gap * Math.abs(value - goal.zero))));
  }
}
