/** Records a real tree with the processor time of every slice of every node, and plays it back as a node solver. */
import { serialize } from "node:v8";
import type { Solution } from "../../core/maxcut.js";
import { createNodeSolver } from "../../src/engines/index.js";
import { Incumbent } from "../../src/search/incumbent.js";
import { type Job, rootOf } from "../../src/search/job.js";
import { childTasks, type Task } from "../../src/search/ledger.js";
import type { Outcome } from "../../src/search/node.js";
import type { NodeSolverFactory } from "../../src/search/node-solver.js";

interface RecordedNode {
  /** Milliseconds between pauses. */
  readonly slices: readonly number[];
  readonly bound: number;
  /** It orders the queues. */
  readonly estimate?: number;
  /** Of the warm start that it hands down. A closed node has none. */
  readonly bytes?: number;
}

export interface Recording {
  readonly optimum: readonly number[];
  /** By path. */
  readonly nodes: Readonly<Record<string, RecordedNode>>;
}

/** What a worker with nothing to do spends on one run of heuristics, during which it reads no message. */
const HEURISTIC_MILLISECONDS = 3;

/**
 * The tree that a pool of `workers` would search with the optimum known from the start, which is the same under any
 * schedule. If a better solution than `start` turns up after the root, the tree is recorded again.
 */
export async function record(job: Job, workers: number, start?: Solution): Promise<Recording> {
  const incumbent = new Incumbent(job);
  if (start) incumbent.adopt(start);
  const solver = await createNodeSolver(job, { incumbent, workers, timeLeft: () => Infinity, notice: () => {} });
  for (let seed = 0; !start && seed < 100; seed++) solver.runHeuristics(seed);
  const known = incumbent.best;
  const nodes: Record<string, RecordedNode> = {};
  const stack: Task[] = [{ path: "", node: rootOf(job) }];
  for (let task = stack.pop(); task; task = stack.pop()) {
    const slices: number[] = [];
    const work = solver.solve(task.node);
    let next: ReturnType<typeof work.next>;
    do {
      const before = process.cpuUsage();
      next = work.next();
      const { user, system } = process.cpuUsage(before);
      slices.push((user + system) / 1000);
    } while (!next.done);
    if (incumbent.best !== known) return record(job, workers, incumbent.best);
    const outcome = next.value;
    nodes[task.path] = { slices, bound: outcome.bound };
    if (outcome.kind === "branched") {
      Object.assign(nodes[task.path], { estimate: outcome.estimate, bytes: serialize(outcome.warm).length });
      stack.push(...childTasks(task, outcome));
    }
    await new Promise(setImmediate);
  }
  return { optimum: [...(known?.spins ?? [])], nodes };
}

export function millisecondsOf({ nodes }: Recording): number {
  return Object.values(nodes).reduce((sum, { slices }) => slices.reduce((a, b) => a + b, sum), 0);
}

/** No number of workers can be quicker than this. */
export function longestPath(tree: Recording, path = ""): number {
  const { slices, bytes } = tree.nodes[path];
  const below = bytes === undefined ? 0 : Math.max(longestPath(tree, `${path}0`), longestPath(tree, `${path}1`));
  return slices.reduce((sum, slice) => sum + slice, below);
}

export function outcomeOf({ bound, estimate, bytes }: RecordedNode, warm?: Float32Array): Outcome {
  if (bytes === undefined) return { kind: "closed", forced: [], bound };
  return { kind: "branched", forced: [], bound, estimate, split: { vertex: 1, literal: 0 }, warm };
}

/** A node's merges spell its path. Its warm start is a blank of the recorded size. */
export function replay({ nodes }: Recording): (spend: (milliseconds: number) => void) => NodeSolverFactory {
  const blank = new Float32Array(Object.values(nodes).reduce((most, { bytes = 0 }) => Math.max(most, bytes), 0));
  return (spend) => async () => ({
    runHeuristics: () => spend(HEURISTIC_MILLISECONDS),
    *solve({ merges }) {
      const node = nodes[merges.map(({ literal }) => literal).join("")];
      const { slices, bytes = 0 } = node;
      for (const [at, slice] of slices.entries()) {
        if (at > 0) yield at === slices.length >> 1 ? { kind: "will-branch" } : undefined;
        spend(slice);
      }
      return outcomeOf(node, blank.subarray(0, bytes >> 2));
    },
  });
}
