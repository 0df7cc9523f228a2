/**
 * Presolve: exact reductions that shrink a problem, and split it into parts, before any semidefinite work. They find
 * nothing in a dense graph of even weights, so one pass looks for that case before any of them is loaded.
 */
import { LIMITS } from "../model/limits.js";
import type { MaxCut } from "../reformulate/maxcut.js";
import { blocksOf } from "./biconnected.js";
import { type Reduced, unreduced } from "./reduced.js";

export { type Reduced, restore, type Summary, unreduced } from "./reduced.js";

export interface PresolveOptions {
  /** Milliseconds left. Once there are none, presolve returns what it has. */
  readonly timeLeft?: () => number;
}

/** No piece that is small enough to fold holds a vertex with this many edges. */
const DENSE_DEGREE = 23;

export async function presolve(problem: MaxCut, { timeLeft = () => Infinity }: PresolveOptions = {}): Promise<Reduced> {
  if (timeLeft() <= 0) return unreduced(problem);
  if (problem.rows.lower.length === 0 && isEvenlyDense(problem)) {
    return problem.objective.from.includes(0) ? unreduced(problem) : withoutFirstVertex(problem);
  }
  return (await import("./reduce.js")).reduce(problem, () => timeLeft() > 0);
}

/** Whether the objective is one block, in which every vertex has many edges and none with a quarter of its weight. */
function isEvenlyDense({ size, objective }: MaxCut): boolean {
  const { from, to, weight } = objective;
  if (size > LIMITS.provableBits || 2 * weight.length < DENSE_DEGREE * size) return false;
  const degree = new Int32Array(size);
  const mass = new Float64Array(size);
  const heaviest = new Float64Array(size);
  for (let t = 0; t < weight.length; t++) {
    const u = from[t];
    const v = to[t];
    const w = weight[t] < 0 ? -weight[t] : weight[t];
    degree[u]++;
    degree[v]++;
    mass[u] += w;
    mass[v] += w;
    if (w > heaviest[u]) heaviest[u] = w;
    if (w > heaviest[v]) heaviest[v] = w;
  }
  // In a graph's own encoding, vertex 0 has no edge.
  const first = degree[0] === 0 ? 1 : 0;
  for (let v = first; v < size; v++) if (degree[v] < DENSE_DEGREE || 4 * heaviest[v] >= mass[v]) return false;
  return blocksOf(size, objective).length === 1;
}

function withoutFirstVertex(problem: MaxCut): Reduced {
  const { size, objective } = problem;
  const [from, to] = [objective.from.slice(), objective.to.slice()];
  for (let t = 0; t < from.length; t++) {
    from[t]--;
    to[t]--;
  }
  const whole = unreduced(problem);
  return {
    ...whole,
    parts: [{ ...problem, size: size - 1, objective: { ...objective, from, to } }],
    undo: { ...whole.undo, members: [whole.undo.members[0].slice(1)] },
    summary: { ...whole.summary, bitsAfter: size - 2, removedBy: { symmetry: 1 } },
  };
}
