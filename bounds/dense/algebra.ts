/** The dense linear algebra of the bundle and quasi-Newton bounds: the system's LAPACK, or else ml-matrix. */
import { createRequire } from "node:module";
import type * as MlMatrix from "ml-matrix";
import { type Algebra, lapack } from "../../native/lapack.js";

export type { Algebra };

export function chooseAlgebra(notice: (message: string) => void): Algebra {
  const library = lapack();
  if (library) return library;
  const cause = process.env.BIQSOLVE_LAPACK ? "BIQSOLVE_LAPACK names no usable LAPACK" : "no LAPACK was found";
  const cure = "install OpenBLAS (Debian: libopenblas0), or lift a limit on memory that leaves no room for it";
  notice(`${cause}, so this bound runs on ml-matrix, many times slower; ${cure}`);
  return portableAlgebra();
}

export function portableAlgebra(): Algebra {
  const { CholeskyDecomposition, EigenvalueDecomposition, Matrix }: typeof MlMatrix = createRequire(import.meta.url)(
    "ml-matrix",
  );
  // ml-matrix stores by rows, so it sees the transpose of each of our matrices.
  const transposed = (rows: number, columns: number, a: Float64Array): MlMatrix.Matrix =>
    Matrix.from1DArray(columns, rows, a.subarray(0, rows * columns));
  const gram: Algebra["gram"] = (n, k, a, out) => {
    if (k === 0) return void out.fill(0, 0, n * n);
    const rows = transposed(n, k, a);
    out.set(rows.transpose().mmul(rows).to1DArray());
  };
  return {
    gram,
    cholesky(n, a) {
      for (let j = 0; j < n; j++) for (let i = j; i < n; i++) a[i * n + j] = a[j * n + i];
      if (!a.subarray(0, n * n).every(Number.isFinite)) return false;
      const decomposition = new CholeskyDecomposition(transposed(n, n, a));
      a.set(decomposition.lowerTriangularMatrix.transpose().to1DArray());
      return decomposition.isPositiveDefinite();
    },
    invert(n, factor) {
      const inverse = new Float64Array(n * n);
      for (let j = 0; j < n; j++) {
        const column = inverse.subarray(j * n, (j + 1) * n);
        column[j] = 1;
        substitute(n, factor, column);
      }
      for (let j = 0; j < n; j++)
        for (let i = j; i < n; i++) factor[i * n + j] = factor[j * n + i] = inverse[j * n + i];
    },
    solve: substitute,
    multiply(n, k, m, a, b, out) {
      out.set(
        transposed(k, m, b)
          .mmul(transposed(n, k, a))
          .to1DArray(),
      );
    },
    positivePart(n, a, _single, values, vectors, part) {
      if (!a.subarray(0, n * n).every((entry) => Math.abs(entry) < 1e100)) return -1;
      const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(transposed(n, n, a), {
        assumeSymmetric: true,
      });
      const rank = realEigenvalues.filter((value) => value > 0).length;
      for (let k = 0; k < rank; k++) {
        values[k] = realEigenvalues[n - rank + k];
        const root = Math.sqrt(values[k]);
        for (let i = 0; i < n; i++) vectors[k * n + i] = root * eigenvectorMatrix.get(i, n - rank + k);
      }
      gram(n, rank, vectors, part);
      return rank;
    },
  };
}

/** Forward and back substitution, which ml-matrix offers only on a factor that it still holds. */
function substitute(n: number, factor: Float64Array, b: Float64Array): void {
  for (let j = 0; j < n; j++) {
    b[j] /= factor[j * n + j];
    for (let i = j + 1; i < n; i++) b[i] -= factor[j * n + i] * b[j];
  }
  for (let j = n - 1; j >= 0; j--) {
    for (let i = j + 1; i < n; i++) b[j] -= factor[j * n + i] * b[i];
    b[j] /= factor[j * n + j];
  }
}
