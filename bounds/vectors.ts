/** Loops over vectors and symmetric matrices that are too light to be worth a native call. */

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const { length } = a;
  let even = 0;
  let odd = length & 1 ? a[length - 1] * b[length - 1] : 0;
  for (let i = 1; i < length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

export function sum(a: Float64Array): number {
  let total = 0;
  for (let i = 0, { length } = a; i < length; i++) total += a[i];
  return total;
}

/** `to += factor * a`. */
export function addTimes(to: Float64Array | number[], factor: number, a: ArrayLike<number>): void {
  for (let i = 0, { length } = a; i < length; i++) to[i] += factor * a[i];
}

export function rescale(a: Float64Array, factor: number): Float64Array {
  for (let i = 0, { length } = a; i < length; i++) a[i] *= factor;
  return a;
}

/** `matrix += factor * Diag(diagonal)`. */
export function addDiagonal(matrix: Float64Array, factor: number, diagonal: Float64Array): void {
  for (let i = 0, n = diagonal.length; i < n; i++) matrix[i * n + i] += factor * diagonal[i];
}

/** Scales a semidefinite matrix on both sides so that its diagonal is all ones. */
export function toUnitDiagonal(n: number, matrix: Float64Array): Float64Array {
  const roots = new Float64Array(n).map((_, i) => (matrix[i * n + i] > 0 ? matrix[i * n + i] ** -0.5 : 0));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) matrix[i * n + j] *= roots[i] * roots[j];
    matrix[i * n + i] = 1;
  }
  return matrix;
}
