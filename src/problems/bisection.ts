/** Bisection: the lightest (or heaviest) cut whose sides are equal, or differ by one vertex if they must. */
import type { ModelData, Sense } from "../model/data.js";
import { type Edges, exactly, numbered } from "./graph.js";
import { cutWeight } from "./max-cut.js";

export function bisection(vertices: number, edges: Edges, sense: Sense = "min"): ModelData {
  const variables = numbered(vertices);
  return {
    sense,
    variables,
    objective: cutWeight(vertices, edges),
    constraints: [exactly("half", Math.floor(vertices / 2), variables.keys())],
    problem: { kind: "bisection", edges: edges.from.length },
  };
}
