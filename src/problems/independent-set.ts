/** Maximum independent set, with one product row for each edge, so that the basic bound is Lovász's theta. */

import type { Constraint, ModelData } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { checkSize } from "../model/limits.js";
import { addTerm, polynomial } from "../model/polynomial.js";
import { type Edges, notBoth, numbered } from "./graph.js";

/** `weights` are those of the vertices, 1 each by default. Loops, repeats and edge weights have no effect. */
export function independentSet(vertices: number, { from, to }: Edges, weights?: ArrayLike<Exact>): ModelData {
  const variables = numbered(vertices);
  const objective = polynomial();
  for (let v = 0; v < vertices; v++) addTerm(objective, weights ? weights[v] : 1, v);
  const seen = new Set<number>();
  const constraints: Constraint[] = [];
  for (let e = 0; e < from.length; e++) {
    const [u, v] = [Math.min(from[e], to[e]), Math.max(from[e], to[e])];
    if (u === v || seen.has(u * vertices + v)) continue;
    checkSize("constraints", seen.add(u * vertices + v).size);
    constraints.push(notBoth(`apart_${u + 1}_${v + 1}`, u, v));
  }
  return { sense: "max", variables, objective, constraints, problem: { kind: "independent-set", edges: seen.size } };
}
