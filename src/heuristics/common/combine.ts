/** New starting points from old ones. A cut is the same as its complement, so two cuts are compared at their nearest. */
import type { Spins } from "../../../core/terms.js";
import type { Driver } from "./driver.js";

/** The number of flips between two solutions, or the sum of their `weights`. */
export function distance({ vertices, symmetric }: Driver, a: Spins, b: Spins, weights?: Float64Array): number {
  let apart = 0;
  let all = 0;
  for (let at = 0; at < vertices.length; at++) {
    const v = vertices[at];
    const weight = weights ? weights[v] : 1;
    apart += (weight * (1 - a[v] * b[v])) / 2;
    all += weight;
  }
  return symmetric ? Math.min(apart, all - apart) : apart;
}

/** The vertices to flip on the way from one solution to another. */
export function differing({ vertices, symmetric }: Driver, a: Spins, b: Spins): Int32Array {
  const apart = vertices.filter((v) => a[v] !== b[v]);
  return symmetric && 2 * apart.length > vertices.length ? vertices.filter((v) => a[v] === b[v]) : apart;
}

export function flipped(spins: Spins, vertices: Iterable<number>): Spins {
  const result = spins.slice();
  for (const v of vertices) result[v] = -result[v];
  return result;
}

/** So many of the vertices, at random. */
export function sample({ random }: Driver, vertices: Int32Array, count: number): Int32Array {
  const list = vertices.slice();
  const taken = Math.min(list.length, Math.ceil(count));
  for (let at = 0; at < taken; at++) {
    const other = random.between(at, list.length - 1);
    const vertex = list[other];
    list[other] = list[at];
    list[at] = vertex;
  }
  return list.subarray(0, taken);
}

export function mutated(driver: Driver, spins: Spins, flips: number): Spins {
  return flipped(spins, sample(driver, driver.vertices, flips));
}

export function uniformCrossover(driver: Driver, a: Spins, b: Spins): Spins {
  return flipped(
    a,
    differing(driver, a, b).filter(() => driver.random.seed() & 1),
  );
}

/** The point with these vertices undecided, for `fillIn`. */
export function undecided(spins: Spins, vertices: Int32Array): Float64Array {
  const point = new Float64Array(spins);
  for (const v of vertices) point[v] = 0;
  return point;
}

/**
 * The partition crossover of Tinós, Whitley and Chicano. The vertices where the parents differ fall into connected
 * components that do not interact, so each can come from the parent that does better on it.
 */
export function partitionCrossover(driver: Driver, a: Spins, b: Spins): Spins {
  const { from, to, weight } = driver.problem.objective;
  const apart = differing(driver, a, b);
  const parent = new Int32Array(a.length);
  for (const v of apart) parent[v] = v;
  const rootOf = (vertex: number): number => {
    let v = vertex;
    while (parent[v] !== v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (let t = 0; t < weight.length; t++) if (parent[from[t]] && parent[to[t]]) parent[rootOf(from[t])] = rootOf(to[t]);
  const worth = new Float64Array(a.length);
  for (let t = 0; t < weight.length; t++) {
    if (!parent[from[t]] === !parent[to[t]]) continue;
    worth[rootOf(parent[from[t]] ? from[t] : to[t])] += weight[t] * a[from[t]] * a[to[t]];
  }
  return flipped(
    a,
    apart.filter((v) => worth[rootOf(v)] <= 0),
  );
}
