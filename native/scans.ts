/** Single passes over a node's arrays. Matrices are symmetric and in full, with rows of `size` values. */
import type { Spins, Terms } from "../core/terms.js";
import { addon } from "./addon.js";

/** For each row, the sum of `weights_ij * X_ij` and the sum of `|X_ij|`. */
export interface RowSums {
  readonly weighted: Float64Array;
  readonly absolute: Float64Array;
}

interface Scans {
  rowSums(size: number, weights: Float64Array, X: Float32Array): RowSums;
  /** The pair `i < j` with the largest `(1 - X_ij^2) * weight_i * weight_j`. */
  heaviestUndecided(size: number, X: Float32Array, weight: Float64Array): Int32Array;
  /** The side of a random hyperplane on which each row lies. */
  sidesOf(size: number, rank: number, rows: Float32Array, seed: number): Spins;
  /** Writes the terms' matrix, with each vertex `v` rewritten as the literal `image[v]`. Returns the constant. */
  mapTerms(terms: Terms, image: Int32Array, size: number, weights: Float64Array): number;
  /** The same for a factor, whose rows that meet are added and made unit again. */
  mapRows(rank: number, rows: Float32Array, image: Int32Array, size: number): Float32Array;
  /**
   * The values as multiples of one power of two, at least `1 / limit`, of which the largest is at most 2^bits times.
   * Those not strictly between `least` and `limit` become zero.
   */
  onGrid(values: Float64Array, bits: number, least: number, limit: number): Float64Array;
}

export const scans = (): Scans => addon<Scans>();
