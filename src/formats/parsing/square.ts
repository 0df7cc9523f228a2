/** The two things that a square matrix can mean: a QUBO, taken literally as x'Qx, or the weights of a graph. */

import { binary, type Variable } from "../../model/data.js";
import { InputError, printable } from "../../model/errors.js";
import { add, type Exact, subtract } from "../../model/exact.js";
import { areSameAt, entryAt, isZeroAt } from "../../model/exact-list.js";
import { orderOfPairs } from "../../model/polynomial.js";
import type { Triples } from "../../model/triples.js";
import { numbered } from "../../problems/graph.js";
import { maxCut } from "../../problems/max-cut.js";
import { ambiguous, graphSize, type Parsed, type Source } from "../common/source.js";
import type { DenseMatrix } from "./dense.js";
import { addListedTriple, intoQuadratic, noTriples, quboSize, unconstrained } from "./triples.js";

/** A symmetric matrix with an empty diagonal is as likely a graph, so detection alone does not decide it. */
export function asQubo(source: Source, matrix: DenseMatrix, format: "matrix" | "mtx" | "numpy"): Parsed {
  const { from, to } = matrix.entries;
  if (source.guessed && from.length > 0 && from.every((i, t) => i !== to[t]) && !asymmetryOf(matrix.entries)) {
    throw ambiguous(source, "the matrix is symmetric and its diagonal is zero", {
      adjacency: "the weights of a Max-Cut graph",
      [format]: "a QUBO, with x'Qx to be minimised",
    });
  }
  const summary = `QUBO matrix, x'Qx, ${quboSize(matrix.size, from.length)}`;
  return { model: unconstrained("min", variablesOf(matrix), intoQuadratic(matrix.entries, 1)), summary };
}

/** Each edge counts once, whether the matrix has both triangles or one. The diagonal is never cut. */
export function asGraph(source: Source, matrix: DenseMatrix): Parsed {
  const { from, to, weight } = matrix.entries;
  const variables = variablesOf(matrix);
  const [hasUpper, hasLower] = [1, -1].map((side) =>
    from.some((i, t) => side * (to[t] - i) > 0 && !isZeroAt(weight, t)),
  );
  const edges = noTriples();
  for (let t = 0; t < from.length; t++) {
    if ((hasUpper ? from[t] < to[t] : from[t] > to[t]) && !isZeroAt(weight, t))
      addListedTriple(edges, from[t], to[t], weight, t);
  }
  const odd = hasUpper && hasLower ? asymmetryOf(matrix.entries) : undefined;
  if (odd) {
    const [i, j] = odd.map((v) => printable(variables[v].name));
    throw new InputError(`a graph's matrix must be symmetric or a triangle, but (${i}, ${j}) and (${j}, ${i}) differ`);
  }
  if (from.some((i, t) => i === to[t] && !isZeroAt(weight, t)))
    source.notice("the diagonal is left out: a loop is never cut");
  const model = { ...maxCut(matrix.size, edges), variables };
  return { model, summary: `Max-Cut graph, ${graphSize(matrix.size, edges.from.length)}` };
}

/** A pair whose two entries differ, if there is one. */
export function asymmetryOf({ from, to, weight }: Triples): [number, number] | undefined {
  const [low, high] = [new Int32Array(from.length), new Int32Array(from.length)];
  let size = 0;
  for (let t = 0; t < from.length; t++) {
    low[t] = Math.min(from[t], to[t]);
    high[t] = Math.max(from[t], to[t]);
    size = Math.max(size, high[t] + 1);
  }
  const order = orderOfPairs(low, high, size);
  for (let at = 0, end = 0; at < order.length; at = end) {
    const t = order[at];
    while (end < order.length && low[order[end]] === low[t] && high[order[end]] === high[t]) end++;
    const isMirrored = end === at + 2 && from[t] !== from[order[at + 1]] && areSameAt(weight, t, order[at + 1]);
    if (isMirrored || low[t] === high[t]) continue;
    let difference: Exact = 0;
    for (const s of order.subarray(at, end))
      difference = (from[s] < to[s] ? add : subtract)(difference, entryAt(weight, s));
    if (difference !== 0) return [low[t], high[t]];
  }
  return undefined;
}

function variablesOf({ size, names }: DenseMatrix): Variable[] {
  return names ? names.map(binary) : numbered(size);
}
