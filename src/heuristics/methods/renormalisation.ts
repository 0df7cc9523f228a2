/**
 * Genetic renormalisation (Houdayer and Martin, 1999 and 2001), for lattices and other sparse graphs, where better
 * solutions differ by whole clusters that no single flip finds. A child comes from many parents at once, by a search
 * on the graph that is left when all edges on which they agree are contracted. It replaces the member nearest to it,
 * which keeps the others apart. A population that has stalled gives way to one four times as large.
 */
import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import { ClusterSearch } from "../../../native/cluster.js";
import type { Cooling } from "../../../native/flip.js";
import type { Driver } from "../common/driver.js";
import { coolingFor } from "./annealing.js";

const PARAMETERS = {
  /** Enough for a planar lattice. Three dimensions need hundreds, and the smaller populations on the way are lost time. */
  firstPopulation: 12,
  growth: 4,
  /** A population takes at most this many bytes. */
  memory: 2 ** 27,
  /** More parents leave more clusters to choose among, but each child then takes longer. */
  parents: 8,
  /** A population has stalled when this share of its size in children, in a row, improves no member. */
  patience: 0.25,
  /** A short annealing run makes a new member in less time than the first generations would take to get as far. */
  sweeps: 30,
  /** Distances are taken over a sample of the edges, which is as good for telling near from far. */
  sampledEdges: 2048,
};

interface Member extends Solution {
  /** One bit for each sampled edge: whether it is cut. */
  readonly edges: Int32Array;
}

export function renormalisation(driver: Driver): never {
  for (const search = new Renormalisation(driver); ; ) search.step();
}

export class Renormalisation {
  /** The value of the best point of its own making. */
  record = -Infinity;
  private readonly search: ClusterSearch;
  private readonly cooling: Cooling;
  private readonly sample: Int32Array;
  private population: Member[] = [];
  private capacity: number = PARAMETERS.firstPopulation;
  private stalled = 0;
  /** The best of each earlier population, and the good points from elsewhere, the best first. */
  private elite: Solution[] = [];

  constructor(private readonly driver: Driver) {
    const { size, objective } = driver.problem;
    const count = Math.min(objective.weight.length, PARAMETERS.sampledEdges);
    this.search = new ClusterSearch(size, objective);
    this.cooling = coolingFor(driver);
    this.sample = Int32Array.from({ length: count }, (_, k) => (k * objective.weight.length) / count);
  }

  /** Adds a member, or makes a child. */
  step(): void {
    const { driver } = this;
    if (this.population.length < this.capacity) {
      driver.state.moveTo(driver.freshSpins());
      const { spins } = driver.anneal(this.cooling, PARAMETERS.sweeps * driver.n);
      this.population.push(this.member(this.improve(spins)));
    } else if (this.stalled < PARAMETERS.patience * this.capacity) this.breed();
    else this.restart();
  }

  /** By the local search over clusters. */
  improve(spins: Spins): Solution {
    const { driver } = this;
    const { point, moves } = this.search.improve(spins, driver.budget.next(), driver.random.seed());
    return driver.record(point, moves);
  }

  /** Recombines a point with the elite, among which it then counts. No population sees them, lest it collapse. */
  addElite(point: Solution): void {
    const { driver } = this;
    const parents = [point, ...this.elite.filter(({ value }) => value !== point.value)].slice(0, PARAMETERS.parents);
    const best = parents.reduce((a, b) => (b.value > a.value ? b : a));
    const ordered = [best, ...parents.filter((parent) => parent !== best)];
    const { point: child, moves } = this.search.recombine(ordered, driver.budget.next(), driver.random.seed());
    this.elite = (child.value > best.value ? [child, ...parents] : parents).sort((a, b) => b.value - a.value);
    driver.record(child, moves);
  }

  private breed(): void {
    const { driver, population } = this;
    const count = Math.min(PARAMETERS.parents, population.length);
    for (let at = 0; at < count; at++) {
      const other = driver.random.between(at, population.length - 1);
      [population[at], population[other]] = [population[other], population[at]];
    }
    const chosen = population.slice(0, count);
    const { point, parents, moves } = this.search.recombine(chosen, driver.budget.next(), driver.random.seed());
    for (const [at, parent] of parents.entries()) if (parent !== chosen[at]) population[at] = this.member(parent);
    this.stalled = this.replaceNearest(point) ? 0 : this.stalled + 1;
    driver.record(point, moves);
  }

  private restart(): void {
    const best = this.population.reduce((a, b) => (b.value > a.value ? b : a));
    const most = Math.max(PARAMETERS.firstPopulation, PARAMETERS.memory / this.driver.problem.size);
    this.capacity = Math.floor(Math.min(most, PARAMETERS.growth * this.capacity));
    [this.population, this.stalled] = [[], 0];
    this.addElite(best);
  }

  /** Whether the point is better than the member that it meets. An equal one replaces it too. */
  private replaceNearest(point: Solution): boolean {
    const { population } = this;
    const newcomer = this.member(point);
    let [nearest, least] = [0, Infinity];
    for (let at = 0; at < population.length; at++) {
      const apart = distance(newcomer.edges, population[at].edges);
      if (apart < least) [nearest, least] = [at, apart];
    }
    const gain = point.value - population[nearest].value;
    if (gain >= 0) population[nearest] = newcomer;
    return gain > 0;
  }

  private member({ spins, value }: Solution): Member {
    const { sample } = this;
    const { from, to } = this.driver.problem.objective;
    const edges = new Int32Array((sample.length + 31) >> 5);
    for (let k = 0; k < sample.length; k++)
      edges[k >> 5] |= ((spins[from[sample[k]]] ^ spins[to[sample[k]]]) >>> 31) << k;
    this.record = Math.max(this.record, value);
    return { spins, value, edges };
  }
}

/** The number of bits that differ. */
function distance(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let at = 0; at < a.length; at++) {
    let x = a[at] ^ b[at];
    x -= (x >>> 1) & 0x55555555;
    x = (x & 0x33333333) + ((x >>> 2) & 0x33333333);
    count += Math.imul((x + (x >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}
