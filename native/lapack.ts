/** Finds the system's LAPACK. `BIQSOLVE_LAPACK` names the one library to try, or is `none`. */
import { addon } from "./addon.js";

/** Matrices are stored by columns, in arrays that may be longer than needed. Results may not overlap arguments. */
export interface Algebra {
  /** Replaces the lower triangle by its Cholesky factor, or spoils it and says that there is none. */
  cholesky(n: number, a: Float64Array): boolean;
  /** Replaces a Cholesky factor by the whole inverse of its matrix. */
  invert(n: number, factor: Float64Array): void;
  /** Replaces `b` by the solution of the system that has this Cholesky factor. */
  solve(n: number, factor: Float64Array, b: Float64Array): void;
  /** `out = a b`, where `a` is n x k and `b` is k x m. */
  multiply(n: number, k: number, m: number, a: Float64Array, b: Float64Array, out: Float64Array): void;
  /** `out = a a'`, where `a` is n x k. */
  gram(n: number, k: number, a: Float64Array, out: Float64Array): void;
  /**
   * Projects `a` onto the semidefinite cone, as `part = vectors vectors'`, with the positive eigenvalues ascending in
   * `values`. Returns their number, or -1 if `a` holds a NaN or a huge entry. `single` allows single precision.
   */
  positivePart(
    n: number,
    a: Float64Array,
    single: boolean,
    values: Float64Array,
    vectors: Float64Array,
    part: Float64Array,
  ): number;
}

export interface Lapack extends Algebra {
  readonly name: string;
}

type Part = {
  [Name in keyof Algebra as `lapack${Capitalize<Name>}`]: (
    handle: unknown,
    ...rest: Parameters<Algebra[Name]>
  ) => ReturnType<Algebra[Name]>;
} & { openLapack(file: string): { handle: unknown; version: string } | undefined };

const USUAL_FILES =
  process.platform === "darwin"
    ? ["/System/Library/Frameworks/Accelerate.framework/Accelerate", "libopenblas.dylib"]
    : ["libopenblas.so.0", "libopenblas.so", "libflexiblas.so.3", "liblapack.so.3", "liblapack.so"];

const opened = new Map<string, Lapack | undefined>();

export function lapack(): Lapack | undefined {
  const choice = process.env.BIQSOLVE_LAPACK ?? "";
  if (!opened.has(choice)) opened.set(choice, openFirst(choice === "none" ? [] : choice ? [choice] : USUAL_FILES));
  return opened.get(choice);
}

/** The library in use, for `info`. */
export function lapackName(): string | undefined {
  return lapack()?.name;
}

function openFirst(files: readonly string[]): Lapack | undefined {
  for (const file of files) {
    const native = addon<Part>();
    const library = native.openLapack(file);
    if (!library) continue;
    const { handle, version } = library;
    return {
      name: version ? `${version.split(" ", 2).join(" ")} (${file})` : file,
      cholesky: native.lapackCholesky.bind(native, handle),
      invert: native.lapackInvert.bind(native, handle),
      solve: native.lapackSolve.bind(native, handle),
      multiply: native.lapackMultiply.bind(native, handle),
      gram: native.lapackGram.bind(native, handle),
      positivePart: native.lapackPositivePart.bind(native, handle),
    };
  }
  return undefined;
}
