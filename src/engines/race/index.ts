/** Both engines on one tree, for parts whose structure does not say which suits them. docs/linear.md gives the rules. */
import type { MaxCut } from "../../../core/maxcut.js";
import type { Terms } from "../../../core/terms.js";
import type { Engine } from "../common/engine.js";
import { semidefinite } from "../semidefinite/index.js";
import { PARAMETERS } from "./parameters.js";

/** Whether the linear relaxation could be the better one. */
function mayBeLinear({ size, objective, rows }: MaxCut): boolean {
  const { graphs, withRows } = PARAMETERS;
  if (rows.lower.length === 0)
    return graphs.some(({ leastSize, mostEdges }) => size >= leastSize && objective.weight.length <= mostEdges * size);
  if (size < withRows.leastSize || rows.from.some((vertex) => vertex !== 0)) return false;
  const pairs = rows.lower.filter((_, row) => rows.start[row + 1] - rows.start[row] <= 2).length;
  return pairs <= withRows.mostPairs * rows.lower.length && isMostlyLinear(size, objective);
}

/** Whether the products' coefficients add up to no more than the linear ones, both in bits and in spins. */
function isMostlyLinear(size: number, { from, to, weight }: Terms): boolean {
  const ofBits = new Float64Array(size);
  let [products, ofSpins] = [0, 0];
  for (let t = 0; t < weight.length; t++) {
    ofBits[to[t]] += weight[t];
    if (from[t] === 0) ofSpins += Math.abs(weight[t]);
    else [products, ofBits[from[t]]] = [products + Math.abs(weight[t]), ofBits[from[t]] + weight[t]];
  }
  return products <= ofSpins && 2 * products <= ofBits.reduce((sum, coefficient) => sum + Math.abs(coefficient), 0);
}

export const race: Engine = {
  ...semidefinite,
  name: "race",
  takes: (part, demands) => mayBeLinear(part) || !semidefinite.takes(part, demands),
  createNodeSolver: async (job, context) => (await import("./node-solver.js")).createRace(job, context),
};
