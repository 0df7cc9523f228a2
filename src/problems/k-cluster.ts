/** k-cluster, or densest k-subgraph: choose k vertices so that the edges among them weigh the most. */
import type { ModelData } from "../model/data.js";
import { addListedTerm, polynomial } from "../model/polynomial.js";
import { type Edges, exactly, numbered, weightsOf } from "./graph.js";

/** Repeated edges add up. A loop counts when its vertex is chosen. */
export function kCluster(vertices: number, edges: Edges, k: number): ModelData {
  const { from, to } = edges;
  const weights = weightsOf(edges);
  const variables = numbered(vertices);
  const objective = polynomial();
  for (let e = 0; e < from.length; e++) addListedTerm(objective, weights, e, 1, from[e], to[e]);
  return {
    sense: "max",
    variables,
    objective,
    constraints: [exactly("size", k, variables.keys())],
    problem: { kind: "k-cluster", edges: from.length, k },
  };
}
