/** Max-Cut: split the vertices in two so that the edges between the sides weigh the most. */
import type { ModelData } from "../model/data.js";
import { type ExactList, isZeroAt, joinedLists, multiplyEntries } from "../model/exact-list.js";
import { ExactSums } from "../model/exact-sums.js";
import { addListedTerm, addMultiple, addTerm, type Polynomial, polynomial } from "../model/polynomial.js";
import { type Edges, numbered, weightsOf } from "./graph.js";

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
export function cutWeight(vertices: number, edges: Edges): Polynomial {
  const weights = weightsOf(edges);
  return (
    (weights.tails ? undefined : cutInDoubles(vertices, edges, weights.heads)) ?? exactCut(vertices, edges, weights)
  );
}

/**
 * Undefined unless all sums are exact in doubles. A small graph is built before the compiler has warmed up, and then
 * calls cost more than the work.
 */
function cutInDoubles(vertices: number, { from, to }: Edges, weights: readonly number[]): Polynomial | undefined {
  const cut = polynomial();
  const { first, second } = cut;
  const { heads } = cut.coefficients;
  const degree = new Array<number>(vertices).fill(0);
  const small = Math.floor(2 ** 51 / from.length);
  for (let e = 0, t = 0, { length } = from; e < length; e++) {
    const u = from[e];
    const v = to[e];
    const w = weights[e];
    if (u === v || w === 0) continue;
    if (w <= -small || w >= small) return undefined;
    first[t] = u;
    second[t] = v;
    heads[t++] = -2 * w;
    degree[u] += w;
    degree[v] += w;
  }
  for (let v = 0; v < vertices; v++) addTerm(cut, degree[v], v);
  return cut;
}

function exactCut(vertices: number, { from, to }: Edges, weights: ExactList): Polynomial {
  const degrees = new ExactSums(weights, vertices);
  let isEachKept = true;
  for (let e = 0; e < from.length; e++) {
    if (from[e] === to[e] || isZeroAt(weights, e)) isEachKept = false;
    if (from[e] === to[e]) continue;
    degrees.select(e);
    degrees.add(from[e], 1);
    degrees.add(to[e], 1);
  }
  const linear = polynomial();
  for (let v = 0; v < vertices; v++) addTerm(linear, degrees.value(v), v);
  if (!isEachKept || weights.others) {
    const cut = polynomial();
    for (let e = 0; e < from.length; e++) if (from[e] !== to[e]) addListedTerm(cut, weights, e, -2, from[e], to[e]);
    return addMultiple(cut, 1, linear);
  }
  const coefficients = joinedLists(weights, linear.coefficients);
  multiplyEntries(coefficients, from.length, () => -2);
  const joined = (ends: ArrayLike<number>, rest: number[]): number[] =>
    (Array.isArray(ends) ? ends : Array.from(ends)).concat(rest);
  return { constant: 0, first: joined(from, linear.first), second: joined(to, linear.second), coefficients };
}
