/**
 * Proportional neighbourhoods (Rehfeldt, Koch and Shinano, 2023). If `w_uk = t w_vk` for every other `k`, the rest of
 * the graph pulls `u` and `v` the same way when `t > 0`, and opposite ways when `t < 0`; so they are tied, unless the
 * edge between them opposes that. Random projections name the candidates, and exact products decide.
 */
import { Random } from "../../core/random.js";
import type { Graph } from "./graph.js";

const PARAMETERS = {
  /** Equal projections differ by rounding errors far under this, and unequal ones seldom come so close. */
  resolution: 2 ** -36,
};

/** Returns the number of vertices removed. */
export function mergeTwins(graph: Graph): number {
  const { from, to, weight } = graph.edges();
  const random = new Random(1);
  const direction = new Float64Array(graph.size).map(() => random.fraction() - 0.5);
  const strength = Float64Array.from(graph.strength);
  const sum = new Float64Array(graph.size);
  for (let t = 0; t < weight.length; t++) {
    sum[from[t]] += weight[t] * direction[to[t]];
    sum[to[t]] += weight[t] * direction[from[t]];
  }
  /** Of the vertex's edges, all but the one of weight `w` to `other`. */
  const projection = (vertex: number, other: number, w: number): number =>
    Math.abs(sum[vertex] - w * direction[other]) / (strength[vertex] - Math.abs(w));

  let removed = 0;
  for (let t = 0; t < weight.length; t++) {
    graph.countWork(1);
    const u = from[t];
    const v = to[t];
    if (Math.abs(projection(u, v, weight[t]) - projection(v, u, weight[t])) < PARAMETERS.resolution)
      removed += tieTwins(graph, u, v);
  }
  const seen = new Map<number, number>();
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (graph.degree[vertex] === 0) continue;
    graph.countWork(4);
    const key = Math.round(projection(vertex, vertex, 0) / PARAMETERS.resolution);
    const twin = seen.get(key);
    if (twin !== undefined && tieTwins(graph, vertex, twin)) removed++;
    else seen.set(key, vertex);
  }
  return removed;
}

/** Merges `u` into `v` if the rule holds, and then returns 1. */
function tieTwins(graph: Graph, u: number, v: number): number {
  if (graph.degree[u] !== graph.degree[v] || graph.degree[u] < 2) return 0;
  const between = graph.weightBetween(u, v);
  const own = new Map(graph.arcsOf(u).map((arc) => [graph.target[arc], graph.weight[arc >> 1]]));
  const [strengthU, strengthV] = [u, v].map((vertex) => BigInt(2 * (graph.strength[vertex] - Math.abs(between))));
  let sign = Math.sign(between);
  for (const arc of graph.arcsOf(v)) {
    if (graph.target[arc] === u) continue;
    const [atU, atV] = [own.get(graph.target[arc]) ?? 0, graph.weight[arc >> 1]];
    sign ||= Math.sign(atU * atV);
    if (atU === 0 || BigInt(2 * atU) * strengthV !== BigInt(2 * sign * atV) * strengthU) return 0;
  }
  graph.merge(u, v, sign);
  return 1;
}
