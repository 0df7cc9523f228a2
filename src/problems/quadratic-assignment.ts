/**
 * Quadratic assignment in the form of Koopmans and Beckmann, as in QAPLIB: the permutation `p` that minimises the sum
 * of `a[i][j] * b[p(i)][p(j)]`. Variable `x_i_k`, at index `i * size + k`, says that `p(i) = k`. Products that the
 * one-hot rows force to zero are left out.
 */

import { binary, type ModelData } from "../model/data.js";
import { add, type Exact, multiply } from "../model/exact.js";
import { checkSize } from "../model/limits.js";
import { addTerm, polynomial } from "../model/polynomial.js";
import { exactly } from "./graph.js";

type Matrix = readonly ArrayLike<Exact>[];

/** Both matrices are square and of one size. Neither need be symmetric. */
export function quadraticAssignment(a: Matrix, b: Matrix): ModelData {
  const size = a.length;
  const all = [...a.keys()];
  const [flows, places] = [a, b].map(linkedPairs);
  checkSize("terms", 2 * flows.length * places.length + 3 * size * size);
  const at = (i: number, k: number): number => i * size + k;
  const objective = polynomial();
  for (const i of all) for (const k of all) addTerm(objective, multiply(a[i][i], b[k][k]), at(i, k));
  const addProduct = (i: number, j: number, k: number, l: number): void =>
    addTerm(objective, add(multiply(a[i][j], b[k][l]), multiply(a[j][i], b[l][k])), at(i, k), at(j, l));
  for (const [i, j] of flows) {
    for (const [k, l] of places) {
      addProduct(i, j, k, l);
      addProduct(i, j, l, k);
    }
  }
  const table = all.map((i) => all.map((k) => at(i, k)));
  const transposed = all.map((k) => all.map((i) => at(i, k)));
  return {
    sense: "min",
    variables: all.flatMap((i) => all.map((k) => binary(`x_${i + 1}_${k + 1}`))),
    objective,
    constraints: [
      ...table.map((members, i) => exactly(`facility_${i + 1}`, 1, members)),
      ...transposed.map((members, k) => exactly(`location_${k + 1}`, 1, members)),
    ],
    problem: { kind: "quadratic-assignment", size },
  };
}

/** The pairs `i < j` with an entry on either side of the diagonal. */
function linkedPairs(matrix: Matrix): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 0; i < matrix.length; i++) {
    for (let j = i + 1; j < matrix.length; j++) if (matrix[i][j] !== 0 || matrix[j][i] !== 0) pairs.push([i, j]);
  }
  return pairs;
}
