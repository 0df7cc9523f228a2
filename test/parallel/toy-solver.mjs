/**
 * A node solver that is exact and weak, so that small problems give large trees. It fixes the vertices in order, and
 * bounds each free term by its size. It is plain JavaScript so that threads can load it. Keys of `job.tuning` make it
 * slow (`sleep`, in milliseconds), or make a thread crash at its nth node (`crashAt`, in threads up to `crashers`).
 */
import { isMainThread, threadId, workerData } from "node:worker_threads";

let solved = 0;

export function toySolver({ spend = () => {}, onBegin = () => {} } = {}) {
  return async ({ problem: { size, objective }, tuning, userHeuristic }, { incumbent, timeLeft }) => ({
    runHeuristics(seed) {
      spend(3);
      incumbent.offer(Int8Array.from({ length: size }, (_, v) => ((seed >> v) & 1 ? -1 : 1)));
    },
    *solve(node) {
      onBegin(node);
      const spins = new Int8Array(size);
      spins[0] = 1;
      for (const { vertex, literal } of node.merges) spins[vertex] = literal & 1 ? -1 : 1;
      let bound = 0;
      for (const [t, weight] of objective.weight.entries()) {
        bound += weight * spins[objective.from[t]] * spins[objective.to[t]] || Math.abs(weight);
      }
      const { step, residue } = incumbent.lattice;
      bound = Math.min(node.bound, bound - ((((bound - residue) % step) + step) % step));
      if (node.depth === 0) yield { kind: "will-branch" };
      if (userHeuristic) {
        const answer = yield { kind: "user-query", query: { stage: "node", fractional: Float64Array.from(spins) } };
        if (answer) incumbent.offer(answer);
      }
      for (let slice = 0; slice <= node.seed % 4; slice++) {
        spend((node.seed >> 8) & 3);
        if (tuning.sleep) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, tuning.sleep);
        yield;
        if (timeLeft() <= 0) return { kind: "stopped", forced: [], bound };
      }
      if (!isMainThread && ++solved === tuning.crashAt && workerData.address <= tuning.crashers) {
        throw new Error(`thread ${threadId} fell over`);
      }
      if (node.depth === size - 1) incumbent.offer(spins);
      if (bound <= incumbent.threshold) return { kind: "closed", forced: [], bound, leaf: { kind: "enumeration" } };
      const warm = { factor: { rank: 1, values: new Float32Array(100) } };
      return { kind: "branched", forced: [], bound, split: { vertex: node.depth + 1, literal: 0 }, warm };
    },
  });
}

export const createNodeSolver = toySolver();
