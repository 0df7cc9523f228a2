/** Presolve: exact reductions that shrink a problem, and split it into parts, before any semidefinite work. */
import { type MaxCut, massOf } from "../reformulate/maxcut.js";
import { mergeDominantEdge } from "./dominant-edge.js";
import { Graph } from "./graph.js";
import { removeLowDegree } from "./low-degree.js";
import { connectedParts } from "./parts.js";
import { type Reduced, unreduced } from "./reduced.js";

export { type Reduced, restore, type Summary, unreduced } from "./reduced.js";

export interface PresolveOptions {
  /** Milliseconds left. Once there are none, presolve returns what it has. */
  readonly timeLeft?: () => number;
}

export async function presolve(problem: MaxCut, { timeLeft = () => Infinity }: PresolveOptions = {}): Promise<Reduced> {
  if (problem.rows.lower.length > 0 || timeLeft() <= 0) return unreduced(problem);
  const { size, objective } = problem;
  const graph = new Graph(size, objective);
  const halves = massOf(objective) <= 2 ** 49;
  graph.drain((vertex) => removeLowDegree(graph, vertex, halves) || mergeDominantEdge(graph, vertex));
  const edges = graph.edges();
  const scale = Number.isInteger(graph.offset) && edges.weight.every(Number.isInteger) ? 1 : 2;
  const parts = connectedParts(size, edges, scale).sort((a, b) => a.problem.size - b.problem.size);
  const bitsAfter = parts.reduce((sum, part) => sum + part.problem.size - 1, 0);
  return {
    offset: scale * graph.offset,
    scale,
    parts: parts.map((part) => part.problem),
    undo: { size, vertices: graph.size, members: parts.map((part) => part.members), steps: graph.undo.steps },
    summary: { bitsBefore: size - 1, bitsAfter, rowsRemoved: 0, removedBy: { "low degree": size - 1 - bitsAfter } },
  };
}
