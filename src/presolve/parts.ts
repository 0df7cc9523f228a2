/** Cuts what is left of a problem into parts that share no vertex. */

import type { MaxCut } from "../../core/maxcut.js";
import { NO_ROWS } from "../../core/rows.js";
import type { Terms } from "../../core/terms.js";
import { ROW_WORK, UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { orderOfPairs } from "../model/polynomial.js";

export interface Part {
  readonly problem: MaxCut;
  /** The vertex that each of the part's own stands for. */
  readonly members: number[];
}

/** Disjoint sets, each named by its least member. */
export class Components {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, vertex) => vertex);
  }

  find(vertex: number): number {
    const { parent } = this;
    for (; parent[vertex] !== vertex; vertex = parent[vertex]) parent[vertex] = parent[parent[vertex]];
    return vertex;
  }

  join(u: number, v: number): void {
    const a = this.find(u);
    const b = this.find(v);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}

/** The connected components that have an edge, with their weights times `scale`. */
export function connectedParts(size: number, terms: Terms, scale: number, countWork: WorkCounter = UNLIMITED): Part[] {
  const { from, to, weight } = terms;
  const components = new Components(size);
  const used = new Uint8Array(size);
  for (let t = 0; t < weight.length; t++) {
    countWork(1);
    components.join(from[t], to[t]);
    used[from[t]] = used[to[t]] = 1;
  }
  const groups: { members: number[]; edges: number[] }[] = [];
  const group = new Int32Array(size);
  const place = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    if (!used[vertex]) continue;
    const leader = components.find(vertex);
    group[vertex] = leader === vertex ? groups.push({ members: [], edges: [] }) - 1 : group[leader];
    place[vertex] = groups[group[vertex]].members.push(vertex) - 1;
  }
  countWork(size);
  const order = orderOfPairs(from, to, size);
  for (let at = 0; at < order.length; at++) {
    countWork(1);
    groups[group[from[order[at]]]].edges.push(order[at]);
  }
  return groups.map(({ members, edges }) => {
    countWork(ROW_WORK + edges.length);
    const objective = selected(terms, edges, place, scale);
    return { members, problem: { size: members.length, objective, rows: NO_ROWS, longRows: [] } };
  });
}

/** Some of the terms, with each vertex in its new place. */
export function selected({ from, to, weight }: Terms, chosen: number[], place: Int32Array, scale = 1): Terms {
  const { length } = chosen;
  const terms = { from: new Int32Array(length), to: new Int32Array(length), weight: new Float64Array(length) };
  for (let at = 0; at < length; at++) {
    terms.from[at] = place[from[chosen[at]]];
    terms.to[at] = place[to[chosen[at]]];
    terms.weight[at] = scale * weight[chosen[at]];
  }
  return terms;
}
