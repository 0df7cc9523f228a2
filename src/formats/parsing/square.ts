/** The two things that a square matrix can mean: a QUBO, taken literally as x'Qx, or the weights of a graph. */
import { binary, type Variable } from "../../model/data.js";
import { InputError, printable } from "../../model/errors.js";
import { negate } from "../../model/exact.js";
import { addTerm, collected, polynomial } from "../../model/polynomial.js";
import { numbered } from "../../problems/graph.js";
import { maxCut } from "../../problems/max-cut.js";
import { ambiguous, graphSize, type Parsed, type Source } from "../common/source.js";
import type { DenseMatrix } from "./dense.js";
import { addTriple, intoQuadratic, noTriples, quboSize, type Triples, unconstrained } from "./triples.js";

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
  const [upper, lower] = [noTriples(), noTriples()];
  for (let t = 0; t < from.length; t++) {
    if (from[t] !== to[t] && weight[t] !== 0) addTriple(from[t] < to[t] ? upper : lower, from[t], to[t], weight[t]);
  }
  const odd = upper.from.length > 0 && lower.from.length > 0 ? asymmetryOf(matrix.entries) : undefined;
  if (odd) {
    const [i, j] = odd.map((v) => printable(variables[v].name));
    throw new InputError(`a graph's matrix must be symmetric or a triangle, but (${i}, ${j}) and (${j}, ${i}) differ`);
  }
  if (from.some((i, t) => i === to[t] && weight[t] !== 0))
    source.notice("the diagonal is left out: a loop is never cut");
  const edges = upper.from.length > 0 ? upper : lower;
  const model = { ...maxCut(matrix.size, edges), variables };
  return { model, summary: `Max-Cut graph, ${graphSize(matrix.size, edges.from.length)}` };
}

/** A pair whose two entries differ, if there is one. */
export function asymmetryOf({ from, to, weight }: Triples): [number, number] | undefined {
  const difference = polynomial();
  for (let t = 0; t < from.length; t++) {
    if (from[t] !== to[t]) addTerm(difference, from[t] < to[t] ? weight[t] : negate(weight[t]), from[t], to[t]);
  }
  const { first, second } = collected(difference);
  return first.length > 0 ? [first[0], second[0]] : undefined;
}

function variablesOf({ size, names }: DenseMatrix): Variable[] {
  return names ? names.map(binary) : numbered(size);
}
