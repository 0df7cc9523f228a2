/**
 * The fixings of roof duality (Hammer, Hansen and Simeone, 1984). After a maximum flow from a vertex to its negation,
 * every literal that the flow could still reach equals that vertex in every optimum. Each component's root is its vertex
 * with the most edges, which for a QUBO is the vertex that stands for the constant.
 */
import { Network } from "./flow.js";
import type { Graph } from "./graph.js";
import { Components } from "./parts.js";

const PARAMETERS = {
  /** A flow that takes more phases is given up, so that presolve stays near to linear time. */
  mostPhases: 200,
};

/** Returns the number of vertices removed. */
export function fixByRoofDuality(graph: Graph, shouldContinue: () => boolean): number {
  const edges = graph.edges();
  const network = new Network(graph.size, edges);
  graph.countWork(edges.from.length);
  const components = new Components(graph.size);
  for (let t = 0; t < edges.from.length; t++) components.join(edges.from[t], edges.to[t]);
  const roots = new Map<number, number>();
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (graph.degree[vertex] === 0) continue;
    graph.countWork(4);
    const component = components.find(vertex);
    if (graph.degree[vertex] >= graph.degree[roots.get(component) ?? vertex]) roots.set(component, vertex);
  }
  let removed = 0;
  for (const root of roots.values()) {
    let phases = 0;
    if (!network.send(root, () => phases++ < PARAMETERS.mostPhases && shouldContinue()).isMaximum) continue;
    for (const literal of network.reached.slice(1)) graph.merge(literal >> 1, root, literal & 1 ? -1 : 1);
    removed += network.reached.length - 1;
  }
  return removed;
}
