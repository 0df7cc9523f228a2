/**
 * Exact 2-flip and 3-flip ascent. Flipping a set gains the sum of its members' gains plus a term for each pair in it
 * (Anacleto, Meneses and Ravelo, 2020). So at a 1-flip optimum only vertices whose loss is under the most that the
 * pairs can give back need be tried (Alidaee, Wang and Liu, 2021), and of those only connected sets.
 */
import { type Adjacency, adjacencyOf } from "../../../core/adjacency.js";
import type { Solution } from "../../../core/maxcut.js";
import type { Driver } from "./driver.js";

const PARAMETERS = {
  /** Lists of neighbours that pass the screen are kept up to about this many entries, which bounds the memory. */
  mostCachedPairs: 2 ** 20,
};

export class SetClimber {
  private readonly adjacency: Adjacency;
  /** The most that one pair adds to the gain of a set. */
  private readonly mostForPair: number;
  private readonly pairWithFirst: Float64Array;

  constructor(
    private readonly driver: Driver,
    private readonly order: 2 | 3,
  ) {
    const { size, objective } = driver.problem;
    this.adjacency = adjacencyOf(size, objective);
    const { from, weight } = objective;
    this.mostForPair = 4 * weight.reduce((most, w, t) => (from[t] === 0 ? most : Math.max(most, Math.abs(w))), 0);
    this.pairWithFirst = new Float64Array(size);
  }

  /** Climbs from the present point to one that no set of up to `order` flips improves. */
  climb(): Solution {
    for (;;) {
      const point = this.driver.climb();
      const set = this.improvingSet(point.spins);
      if (!set) return point;
      for (const v of set) this.driver.flip(v);
    }
  }

  private improvingSet(spins: Int8Array): number[] | undefined {
    const { driver, mostForPair, pairWithFirst } = this;
    const { start, neighbour, term } = this.adjacency;
    const { weight } = driver.problem.objective;
    const gain = driver.gains();
    const mostForSet = this.order === 2 ? mostForPair : 3 * mostForPair;
    const passes = (v: number): boolean => v !== 0 && gain[v] + mostForSet > 0;
    const cached = new Map<number, [vertex: number, pair: number][]>();
    const pairsOf = (u: number): [number, number][] => {
      const known = cached.get(u);
      if (known) return known;
      const found: [number, number][] = [];
      for (let arc = start[u]; arc < start[u + 1]; arc++) {
        const v = neighbour[arc];
        if (passes(v)) found.push([v, 4 * weight[term[arc]] * spins[u] * spins[v]]);
      }
      if (cached.size * found.length < PARAMETERS.mostCachedPairs) cached.set(u, found);
      return found;
    };
    const grow = (i: number, j: number, both: number): number[] | undefined => {
      if (both > 0) return [i, j];
      if (this.order === 2 || both + 2 * mostForPair <= 0) return undefined;
      const third = pairsOf(j).find(([k, pair]) => k !== i && both + gain[k] + pair + pairWithFirst[k] > 0);
      return third && [i, j, third[0]];
    };
    for (const i of driver.vertices.filter(passes)) {
      driver.budget.next();
      driver.budget.charge(1);
      const around = pairsOf(i);
      let set: number[] | undefined;
      for (const [j, pair] of around) pairWithFirst[j] = pair;
      for (const [j, pair] of around) set ??= grow(i, j, gain[i] + gain[j] + pair);
      for (const [j] of around) pairWithFirst[j] = 0;
      if (set) return set;
    }
    return undefined;
  }
}
