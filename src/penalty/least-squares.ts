/** Small dense least squares, in as many unknowns as there are rows to recover. */
import { addTimes } from "../../bounds/vectors.js";

export type Vector = number[];

/** The sum of the vectors' outer products. */
export function gramOf(vectors: readonly Vector[]): Vector[] {
  const gram = vectors[0].map(() => vectors[0].map(() => 0));
  for (const vector of vectors) addOuter(gram, 1, vector);
  return gram;
}

export function addOuter(gram: Vector[], factor: number, vector: readonly number[]): void {
  for (let k = 0; k < gram.length; k++) addTimes(gram[k], factor * vector[k], vector);
}

/** The sum of `weights[i] * vectors[i]`. */
export function combination(vectors: readonly Vector[], weights: ArrayLike<number>): Vector {
  const sum = vectors[0].map(() => 0);
  for (let i = 0; i < vectors.length; i++) addTimes(sum, weights[i], vectors[i]);
  return sum;
}

/** Solves a positive definite system by elimination. A singular one gives numbers that are not finite. */
export function solved(matrix: readonly Vector[], side: readonly number[]): Vector {
  const rows = matrix.map((row, k) => [...row, side[k]]);
  for (let k = 0; k < rows.length; k++) {
    for (let other = 0; other < rows.length; other++)
      if (other !== k) addTimes(rows[other], -rows[other][k] / rows[k][k], rows[k]);
  }
  return rows.map((row, k) => row[rows.length] / row[k]);
}
