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
  const { first, second, coefficients } = cut;
  const degree = new Array<Exact>(vertices).fill(0);
  /** Any sum of weights under this size is exact in doubles. */
  const small = Math.floor(2 ** 51 / from.length);
  let allSmall = true;
  for (let e = 0, t = 0, { length } = from; e < length; e++) {
    const u = from[e];
    const v = to[e];
    const w = weight ? weight[e] : 1;
    if (u === v || w === 0) continue;
    first[t] = u;
    second[t] = v;
    // A small graph is built before the compiler has warmed up, and then the calls cost more than the work.
    allSmall &&= typeof w === "number" && -small < w && w < small;
    coefficients[t++] = allSmall ? -2 * (w as number) : multiply(w, -2);
    degree[u] = allSmall ? (degree[u] as number) + (w as number) : add(degree[u], w);
    degree[v] = allSmall ? (degree[v] as number) + (w as number) : add(degree[v], w);
  }
  for (let v = 0; v < vertices; v++) addTerm(cut, degree[v], v);
  return cut;
}
