/** The elite pool of the population methods: a few distinct good points, and the papers' two rules for who leaves. */

import type { Solution } from "../../../core/maxcut.js";
import { distance } from "./combine.js";
import type { Driver } from "./driver.js";

const PARAMETERS = {
  /** A small problem may have too few local optima to fill the pool, so the tries are limited. */
  triesPerMember: 2,
};

export class Pool<Member extends Solution = Solution> {
  members: Member[] = [];
  private readonly distances = new WeakMap<Member, WeakMap<Member, number>>();

  /** `weights` say how much each vertex counts towards a distance. */
  constructor(
    private readonly driver: Driver,
    readonly capacity: number,
    private readonly weights?: Float64Array,
  ) {}

  fill(make: () => Member, spacing = 0): void {
    for (
      let tries = PARAMETERS.triesPerMember * this.capacity;
      tries > 0 && this.members.length < this.capacity;
      tries--
    ) {
      this.offer(make(), spacing);
    }
  }

  any(): Member {
    return this.members[this.driver.random.below(this.members.length)];
  }

  best(): Member {
    return this.members.reduce((best, member) => (member.value > best.value ? member : best));
  }

  distance(a: Member, b: Member): number {
    const known = this.distances.get(a) ?? new WeakMap<Member, number>();
    const apart =
      known.get(b) ?? this.distances.get(b)?.get(a) ?? distance(this.driver, a.spins, b.spins, this.weights);
    this.distances.set(a, known.set(b, apart));
    return apart;
  }

  pairs(): [Member, Member][] {
    return this.members.flatMap((a, at) => this.members.slice(0, at).map((b): [Member, Member] => [a, b]));
  }

  /** Every pair of members once, new ones included, until none is left. */
  *newPairs(): Generator<[Member, Member]> {
    for (const paired = new WeakSet<Member>(); ; ) {
      const pairs = this.pairs().filter(([a, b]) => !paired.has(a) || !paired.has(b));
      if (pairs.length === 0) return;
      for (const member of this.members) paired.add(member);
      yield* pairs;
    }
  }

  meanDistance(): number {
    const pairs = this.pairs();
    return pairs.reduce((sum, [a, b]) => sum + this.distance(a, b), 0) / Math.max(1, pairs.length);
  }

  /** The candidate must beat all members within `spacing` of it, which then leave, or else the worst of a full pool. */
  offer(point: Member, spacing = 0): boolean {
    const full = this.members.length >= this.capacity;
    const worst = full ? this.members.reduce((low, member) => (member.value < low.value ? member : low)) : undefined;
    if (worst && point.value <= worst.value) return false;
    const near = this.members.filter((member) => this.distance(point, member) <= spacing);
    if (near.some((member) => member.value >= point.value)) return false;
    const leaving = near.length > 0 ? near : [worst];
    this.members = [...this.members.filter((member) => !leaving.includes(member)), point];
    return true;
  }

  /**
   * Scores all by value and by distance to the nearest other, each scaled to run from 0 to 1, and drops the lowest.
   * If that is the candidate, it still replaces the next lowest with probability `acceptance`.
   */
  offerByScore(point: Member, valueShare: number, acceptance = 0): boolean {
    if (this.members.some((member) => this.distance(point, member) === 0)) return false;
    if (this.members.length < this.capacity) return this.offer(point);
    const all = [...this.members, point];
    const values = scaled(all.map(({ value }) => value));
    const nearest = scaled(all.map((a) => Math.min(...all.map((b) => (a === b ? Infinity : this.distance(a, b))))));
    const scores = all.map((_, at) => valueShare * values[at] + (1 - valueShare) * nearest[at]);
    const own = scores.pop() ?? 0;
    const lowest = Math.min(...scores);
    if (own < lowest && this.driver.random.fraction() >= acceptance) return false;
    this.members[scores.indexOf(lowest)] = point;
    return true;
  }
}

function scaled(values: readonly number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (value - low) / (high - low || 1));
}
