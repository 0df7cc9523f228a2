/**
 * Hein, Mehl and Meinhold (2024): greedy rounding of three fractional points, and then tabu search. When that stalls it
 * leaves the best point by a new exit, paying for each product that a flip toggles in proportion to how often it has
 * been toggled. Only products of the objective are counted, so that memory stays linear in the model's size.
 */

import { type Adjacency, adjacencyOf } from "../../../core/adjacency.js";
import type { Spins } from "../../../core/terms.js";
import type { Driver } from "../common/driver.js";

const PARAMETERS = {
  /** The paper's tuned lambda, alpha, delta, tau, mu and theta, in this order. */
  tenureShare: 0.05,
  patiencePerVertex: 1,
  diversifyingShare: 0.5,
  exitShare: 0.01,
  price: 0.5,
  priceGrowth: 1.25,
  /** Ours, min(5, n/4): on a small problem the paper's tenure is too short to prevent cycling. */
  leastTenure: { moves: 5, divisor: 4 },
  /** The paper stops when every exit is tabu. Here the exits and the price start again after this many failures. */
  mostFailures: 20,
  /** Toggles are counted for a search's first moves only: so many for each vertex, and about this many terms' work. */
  trail: { perVertex: 20, work: 2 ** 23 },
};

export function frequencyTabu(driver: Driver): never {
  const { n, vertices, problem } = driver;
  for (const point of fractionalStarts(driver)) driver.fillIn(point);
  const toggles = new Toggles(problem.size, adjacencyOf(problem.size, problem.objective), driver.best.spins);
  const l1 = 4 * problem.objective.weight.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const tenure = Math.floor(
    Math.max(PARAMETERS.tenureShare * n, Math.min(PARAMETERS.leastTenure.moves, n / PARAMETERS.leastTenure.divisor)),
  );
  const trail = new Int32Array(
    Math.min(PARAMETERS.trail.perVertex * n, Math.ceil((PARAMETERS.trail.work * n) / problem.objective.weight.length)),
  );
  const exits = new Set<number>();
  driver.state.moveTo(driver.best.spins);
  for (let failures = 0, record = -Infinity; ; record = driver.best.value) {
    const { moves } = driver.walk({ tenure, patience: PARAMETERS.patiencePerVertex * n, trail });
    for (const v of trail.subarray(0, moves)) toggles.flip(v, 1);
    failures = driver.best.value > record ? 0 : (failures + 1) % PARAMETERS.mostFailures;
    if (failures === 0) exits.clear();

    const { spins } = driver.best;
    driver.state.moveTo(spins);
    for (const v of vertices) if (toggles.spins[v] !== spins[v]) toggles.flip(v, 0);
    const price = (PARAMETERS.priceGrowth ** failures * PARAMETERS.price * l1) / (toggles.total + 1);
    const until = new Int32Array(problem.size);
    for (const v of exits) until[v] = tenure + 1;
    for (let step = 0; step < PARAMETERS.diversifyingShare * n; step++) {
      const gains = driver.gains();
      let chosen = vertices[driver.random.below(n)];
      for (let at = 0, top = -Infinity; at < n; at++) {
        const score = gains[vertices[at]] - price * toggles.cost[vertices[at]];
        if (score > top && until[vertices[at]] <= step) [top, chosen] = [score, vertices[at]];
      }
      if (step < PARAMETERS.exitShare * n) exits.add(chosen);
      until[chosen] = step + 1 + tenure;
      driver.flip(chosen);
      toggles.flip(chosen, 1);
    }
  }
}

/** How often each bit and each product has been toggled. A bit is set where its spin is -1. */
class Toggles {
  readonly spins: Spins;
  /** For each bit, the counts of all that its flip would toggle. */
  readonly cost: Float64Array;
  total = 0;
  private readonly count: Float64Array;

  constructor(
    size: number,
    private readonly adjacency: Adjacency,
    spins: Spins,
  ) {
    this.spins = spins.slice();
    this.cost = new Float64Array(size);
    this.count = new Float64Array(adjacency.term.length / 2);
  }

  flip(u: number, counted: 0 | 1): void {
    const { spins, cost, count } = this;
    const { start, neighbour, term } = this.adjacency;
    const setting = spins[u];
    let toggled = counted;
    for (let arc = start[u]; arc < start[u + 1]; arc++) {
      const v = neighbour[arc];
      const added = (counted * (1 - spins[v])) >> 1;
      cost[v] += setting * count[term[arc]] + (setting > 0 ? added : 0);
      count[term[arc]] += added;
      toggled += added;
    }
    cost[u] += toggled;
    this.total += toggled;
    spins[u] = -setting;
  }
}

/** Every bit at one half; and each at the share of its coefficients that are profitable, by count and by size. */
function fractionalStarts({ problem: { size, objective } }: Driver): Float64Array[] {
  const { from, to, weight } = objective;
  const biased = (measure: (coefficient: number) => number): Float64Array => {
    const [linear, sum, all] = [0, 1, 2].map(() => new Float64Array(size));
    const add = (v: number, coefficient: number): void => {
      sum[v] += measure(coefficient);
      all[v] += Math.abs(measure(coefficient));
    };
    for (let t = 0; t < weight.length; t++) {
      linear[from[t]] -= weight[t];
      linear[to[t]] -= weight[t];
      if (from[t] === 0) continue;
      add(from[t], weight[t]);
      add(to[t], weight[t]);
    }
    for (let v = 1; v < size; v++) add(v, linear[v]);
    return sum.map((part, v) => (v === 0 ? 1 : -part / (all[v] || 1)));
  };
  return [new Float64Array(size).fill(1, 0, 1), biased(Math.sign), biased((coefficient) => coefficient)];
}
