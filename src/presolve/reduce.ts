/** Runs the reductions on a problem, and gathers what they leave into parts. */

import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";
import { UNLIMITED, type WorkCounter } from "../model/interruption.js";
import type { Separated } from "./constrained.js";
import { Graph } from "./graph.js";
import { MOST_DOUBLED_NORM } from "./limits.js";
import { connectedParts, type Part } from "./parts.js";
import { type Reduced, unreduced } from "./reduced.js";
import { UndoStack } from "./undo.js";

export async function reduce(
  problem: MaxCut,
  shouldContinue: () => boolean,
  countWork: WorkCounter = UNLIMITED,
): Promise<Reduced> {
  const undo = new UndoStack();
  const separated =
    problem.rows.lower.length === 0
      ? withoutRows(problem)
      : (await import("./constrained.js")).separateRows(problem, undo, countWork);
  if (!separated) return unreduced(problem);
  const graph = new Graph(
    separated.vertices,
    separated.free,
    l1Norm(problem.objective) <= MOST_DOUBLED_NORM,
    undo,
    countWork,
  );
  const removedBy: Record<string, number> = separated.fixed > 0 ? { constraints: separated.fixed } : {};
  if (separated.free.weight.length > 0) {
    const reducer = new (await import("./rules.js")).Reducer(graph, shouldContinue);
    await reducer.run();
    Object.assign(removedBy, reducer.removedBy);
  }
  return reducedOf(problem, graph, separated, removedBy);
}

/** What is left of a problem after some reductions of its graph. */
export function reducedOf(
  problem: MaxCut,
  graph: Graph,
  separated: Separated = withoutRows(problem),
  removedBy: Record<string, number> = {},
): Reduced {
  const edges = graph.edges();
  const scale = Number.isInteger(graph.offset) && edges.weight.every(Number.isInteger) ? 1 : 2;
  const parts = [
    ...connectedParts(graph.size, edges, scale, graph.countWork),
    ...separated.parts.map((part) => scaled(part, scale)),
  ];
  parts.sort((a, b) => a.problem.size - b.problem.size);
  const bitsBefore = problem.size - 1;
  const bitsAfter = parts.reduce((sum, part) => sum + part.problem.size - 1, 0);
  const { rowsRemoved } = separated;
  // An isolated vertex, and one vertex of each further component, may take either side.
  const free = Object.values(removedBy).reduce((rest, removed) => rest - removed, bitsBefore - bitsAfter);
  return {
    offset: scale * (graph.offset + separated.offset),
    scale,
    parts: parts.map((part) => part.problem),
    undo: {
      size: problem.size,
      vertices: graph.size,
      members: parts.map((part) => part.members),
      steps: graph.undo.steps,
    },
    summary: { bitsBefore, bitsAfter, rowsRemoved, removedBy: free > 0 ? { ...removedBy, symmetry: free } : removedBy },
  };
}

function withoutRows({ size, objective }: MaxCut): Separated {
  return { offset: 0, free: objective, parts: [], vertices: size, fixed: 0, rowsRemoved: 0 };
}

function scaled({ members, problem }: Part, scale: number): Part {
  const weight = problem.objective.weight.map((w) => scale * w);
  return { members, problem: { ...problem, objective: { ...problem.objective, weight } } };
}
