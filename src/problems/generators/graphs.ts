/** Random graphs: the families of the Biq Mac library, drawn as Rinaldi's rudy draws them, and two for large sizes. */

import type { Random } from "../../../core/random.js";
import { InputError } from "../../model/errors.js";
import { checkSize } from "../../model/limits.js";

export interface EdgeList {
  readonly from: number[];
  readonly to: number[];
  readonly weight: number[];
}

export function noEdges(): EdgeList {
  return { from: [], to: [], weight: [] };
}

export function addEdge(edges: EdgeList, u: number, v: number, weight: number): void {
  edges.from.push(Math.min(u, v));
  edges.to.push(Math.max(u, v));
  edges.weight.push(weight);
}

export function pairsAmong(size: number): number {
  return (size * (size - 1)) / 2;
}

export function sign(random: Random): number {
  return 2 * random.below(2) - 1;
}

/** Exactly this share of all pairs, to the nearest edge. */
export function graphOfDensity(size: number, density: number, random: Random, weigh = (): number => 1): EdgeList {
  return randomGraph(size, Math.round(density * pairsAmong(size)), random, weigh);
}

/** Uniform over the simple graphs with `count` edges, in time that grows with `count`. Edges come sorted. */
export function randomGraph(size: number, count: number, random: Random, weigh = (): number => 1): EdgeList {
  let left = pairsAmong(size);
  if (count > left) throw new InputError(`${size} vertices have room for ${left} edges, not ${count}`);
  checkSize("terms", count + size);
  const edges = noEdges();
  if (count < left / 20) {
    for (const code of distinctPairs(size, count, random))
      addEdge(edges, Math.floor(code / size), code % size, weigh());
    return edges;
  }
  for (let u = 0; u < size; u++) {
    for (let v = u + 1; v < size; v++, left--) {
      if (random.fraction() * left < count - edges.from.length) addEdge(edges, u, v, weigh());
    }
  }
  return edges;
}

/** Sorted codes `u * size + v` with `u < v`. Repeats are drawn again until there are none. */
function distinctPairs(size: number, count: number, random: Random): Float64Array {
  const codes = new Float64Array(count);
  for (let kept = 0; kept < count; ) {
    for (let at = kept; at < count; at++) {
      const u = random.below(size);
      const v = (u + 1 + random.below(size - 1)) % size;
      codes[at] = Math.min(u, v) * size + Math.max(u, v);
    }
    codes.sort();
    kept = 1;
    for (let at = 1; at < count; at++) if (codes[at] !== codes[kept - 1]) codes[kept++] = codes[at];
  }
  return codes;
}

/**
 * Complete blocks of `block` vertices (the last may be smaller), each sharing one vertex with the graph so far, with
 * weights from -10 to 10 but for 0. The vertices are shuffled, so that their numbers do not give the blocks away.
 */
export function blockTree(size: number, block: number, random: Random): EdgeList {
  checkSize("terms", (size * (Math.min(block, size) + 2)) / 2);
  const label = random.shuffle(Array.from({ length: size }, (_, v) => v));
  const edges = noEdges();
  for (let used = 1; used < size; ) {
    const members = [label[random.below(used)]];
    while (members.length < block && used < size) {
      const fresh = label[used++];
      for (const member of members) addEdge(edges, member, fresh, sign(random) * random.between(1, 10));
      members.push(fresh);
    }
  }
  return edges;
}
