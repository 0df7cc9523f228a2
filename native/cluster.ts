/** Searches that flip whole clusters. `src/cluster/local_search.h` and `renormalisation.h` describe them. */
import type { Solution } from "../core/maxcut.js";
import type { Spins, Terms } from "../core/terms.js";
import { addon } from "./addon.js";
import type { Limits } from "./flip.js";

type Handle = { readonly clusterSearch: unique symbol };
type Effort = [search: Handle, work: number, seconds: number, stopFlag: Int32Array | undefined, seed: number];

/** Both searches give the value reached and the work done. */
interface Part {
  clusterCreate(size: number, terms: Terms): Handle;
  clusterImprove(...args: [...Effort, spins: Spins]): Float64Array;
  clusterRecombine(...args: [...Effort, parents: Int8Array, values: Float64Array, child: Spins]): Float64Array;
}

/** Visiting this many arcs takes about as long as one move of tabu search on a sparse graph. */
const WORK_PER_MOVE = 40;

export interface ClusterResult {
  /** Its vertex 0 is 1. */
  readonly point: Solution;
  readonly moves: number;
}

export class ClusterSearch {
  private readonly native = addon<Part>();
  private readonly handle: Handle;
  private stacked = new Int8Array();

  constructor(
    private readonly size: number,
    terms: Terms,
  ) {
    this.handle = this.native.clusterCreate(size, terms);
  }

  /** A point that no small cluster improves, unless a limit comes first. */
  improve(start: Spins, limits: Limits, seed: number): ClusterResult {
    const spins = start.slice();
    const [value, work] = this.native.clusterImprove(...this.effort(limits, seed), spins);
    return { point: { spins: withReferenceUp(spins), value }, moves: work / WORK_PER_MOVE };
  }

  /** A child of up to 32 parents, at least as good as the first two; and the parents, some of them improved. */
  recombine(parents: readonly Solution[], limits: Limits, seed: number): ClusterResult & { parents: Solution[] } {
    const { size } = this;
    if (this.stacked.length !== parents.length * size) this.stacked = new Int8Array(parents.length * size);
    for (const [p, { spins }] of parents.entries()) this.stacked.set(spins, p * size);
    const values = Float64Array.from(parents, ({ value }) => value);
    const child = new Int8Array(size);
    const [value, work] = this.native.clusterRecombine(...this.effort(limits, seed), this.stacked, values, child);
    const improved = (p: number): Solution => ({
      spins: withReferenceUp(this.stacked.slice(p * size, (p + 1) * size)),
      value: values[p],
    });
    return {
      point: { spins: withReferenceUp(child), value },
      moves: work / WORK_PER_MOVE,
      parents: parents.map((parent, p) => (values[p] > parent.value ? improved(p) : parent)),
    };
  }

  private effort({ moves, seconds = Infinity, halt }: Limits, seed: number): Effort {
    return [this.handle, Math.min(2 ** 53, Math.ceil(moves * WORK_PER_MOVE)), seconds, halt, seed];
  }
}

function withReferenceUp(spins: Spins): Spins {
  if (spins[0] < 0) for (let v = 0; v < spins.length; v++) spins[v] = -spins[v];
  return spins;
}
