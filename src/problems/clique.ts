/** Maximum clique, as the maximum independent set of the complement graph. */

import type { ModelData } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { checkSize } from "../model/limits.js";
import type { Edges } from "./graph.js";
import { independentSet } from "./independent-set.js";

/** `weights` are those of the vertices, 1 each by default. Loops, repeats and edge weights have no effect. */
export function clique(vertices: number, { from, to }: Edges, weights?: ArrayLike<Exact>): ModelData {
  const pairs = (vertices * (vertices - 1)) / 2;
  checkSize("constraints", pairs - from.length);
  const joined = new Uint8Array(vertices * vertices);
  for (let e = 0; e < from.length; e++) joined[from[e] * vertices + to[e]] = joined[to[e] * vertices + from[e]] = 1;
  const missing = { from: [] as number[], to: [] as number[] };
  for (let u = 0; u < vertices; u++) {
    for (let v = u + 1; v < vertices; v++) {
      if (joined[u * vertices + v]) continue;
      missing.from.push(u);
      missing.to.push(v);
    }
  }
  const edges = pairs - missing.from.length + 0;
  return { ...independentSet(vertices, missing, weights), problem: { kind: "clique", edges } };
}
