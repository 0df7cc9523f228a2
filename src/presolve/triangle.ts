/**
 * Two edges that carry half of a vertex's weight. Their three ends have four patterns, up to a flip of everything. Two
 * of them can be tied if each of the two patterns that breaks the tie is repaired, at no loss, by flipping one of the two
 * (or, which is the same, both of the others). With vertex 0 among the three, these are the QPRO+ rules 2.5, 2.6 and
 * 3.1 to 3.4 (Glover, Lewis and Kochenberger, 2018); otherwise, the triangle rule of Lange, Andres and Swoboda (2019).
 */
import type { Graph } from "./graph.js";

/** Returns the number of vertices removed. */
export function mergeInTriangle(graph: Graph, vertex: number): number {
  const { target, weight } = graph;
  const strength = graph.strength[vertex];
  const arcs = graph.arcsOf(vertex);
  for (const heavy of arcs) {
    const p = weight[heavy >> 1];
    if (4 * Math.abs(p) < strength) continue;
    for (const light of arcs) {
      const q = weight[light >> 1];
      if (light === heavy || Math.abs(q) > Math.abs(p) || 2 * (Math.abs(p) + Math.abs(q)) < strength) continue;
      const [a, b] = [target[heavy], target[light]];
      const r = graph.weightBetween(a, b);
      if (tie(graph, vertex, a, b, p, q, r) || tie(graph, vertex, b, a, q, p, r) || tie(graph, a, b, vertex, r, p, q))
        return 1;
    }
  }
  return 0;
}

/** Ties `u` and `v`, with either sign, if the third vertex `k` cannot keep them apart. */
function tie(graph: Graph, u: number, v: number, k: number, uv: number, uk: number, vk: number): boolean {
  const outsideU = graph.strength[u] - Math.abs(uv) - Math.abs(uk);
  const outsideV = graph.strength[v] - Math.abs(uv) - Math.abs(vk);
  const outsideK = graph.strength[k] - Math.abs(uk) - Math.abs(vk);
  const lossU = Math.min(outsideU, outsideV + outsideK);
  const lossV = Math.min(outsideV, outsideU + outsideK);
  for (let sign = 1; sign >= -1; sign -= 2) {
    // The tie is broken at s_u = 1, s_v = -sign, and either value of s_k.
    const repairsUp = sign * uv - uk >= lossU || sign * (uv + vk) >= lossV;
    const repairsDown = sign * uv + uk >= lossU || sign * (uv - vk) >= lossV;
    if (!repairsUp || !repairsDown) continue;
    graph.tie(u, v, sign);
    return true;
  }
  return false;
}
