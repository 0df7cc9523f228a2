import { expect } from "vitest";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import type { EngineJob } from "../../src/engines/common/options.js";
import { exactGoal } from "../../src/search/job.js";

export const TOY_SOLVER = new URL("toy-solver.mjs", import.meta.url).href;

export function randomJob(size: number, seed: number, changes: Partial<EngineJob> = {}): EngineJob {
  const random = new Random(seed);
  const pairs = [];
  for (let i = 0; i < size; i++) for (let j = i + 1; j < size; j++) pairs.push([i, j]);
  const objective = {
    from: Int32Array.from(pairs, ([i]) => i),
    to: Int32Array.from(pairs, ([, j]) => j),
    weight: Float64Array.from(pairs, () => random.between(1, 9) * (random.below(2) ? 1 : -1)),
  };
  const problem = { size, objective, rows: NO_ROWS, longRows: [] };
  const switches = { cuts: true, heuristics: true, enumeration: true, proof: false, userHeuristic: false };
  return {
    problem,
    goal: exactGoal(problem),
    seed,
    engine: "semidefinite",
    bound: "low-rank",
    branching: "pair",
    tuning: {},
    ...switches,
    ...changes,
  };
}

/** Stands in for a proof writer, and insists on one record for each node, after its parent's. */
export class ProofCounter {
  readonly open = new Set([0]);
  made = 1;

  branch(node: number): [number, number] {
    this.leaf(node);
    this.open.add(this.made++).add(this.made++);
    return [this.made - 2, this.made - 1];
  }

  leaf(node: number) {
    if (!this.open.delete(node)) expect.fail(`node ${node} is not open`);
  }

  cite(node: number) {
    this.leaf(node);
  }
}
