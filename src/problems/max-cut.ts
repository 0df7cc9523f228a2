/** Max-Cut: split the vertices in two so that the edges between the sides weigh the most. */
import type { ModelData } from "../model/data.js";
import { add, type Exact, multiply } from "../model/exact.js";
import { addTerm, type Polynomial, polynomial } from "../model/polynomial.js";
import { type Edges, numbered } from "./graph.js";

/** Repeated edges add up. A loop is never cut. */
export function maxCut(vertices: number, edges: Edges): ModelData {
  return {
    sense: "max",
    variables: numbered(vertices),
    objective: cutWeight(vertices, edges),
    constraints: [],
    problem: { kind: "max-cut", edges: edges.from.length },
  };
}

/** The sum of `w (x_u + x_v - 2 x_u x_v)`: one product for each edge, in order, then one linear term for each vertex. */
export function cutWeight(vertices: number, { from, to, weight }: Edges): Polynomial {
  const cut = polynomial();
  const degree = new Array<Exact>(vertices).fill(0);
  for (let e = 0; e < from.length; e++) {
    const u = from[e];
    const v = to[e];
    if (u === v) continue;
    const w = weight ? weight[e] : 1;
    addTerm(cut, multiply(w, -2), u, v);
    degree[u] = add(degree[u], w);
    degree[v] = add(degree[v], w);
  }
  for (let v = 0; v < vertices; v++) addTerm(cut, degree[v], v);
  return cut;
}
