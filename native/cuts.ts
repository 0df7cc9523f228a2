/** The native loops over cuts that all bounds share. `bounds/multipliers.ts` describes the arrays. */
import { addon } from "./addon.js";

export interface CutArrays {
  readonly literals: Uint16Array;
  readonly multipliers: Float64Array;
}

export interface SeparationPlan {
  /** New cuts in all. */
  readonly most: number;
  /** Of those, at most so many from the triangle scan, which finds one for each pair. Zero skips the scan. */
  readonly triangles: number;
  /** Local searches for larger cuts, each from a known cut. */
  readonly searches: number;
  /** Swaps in each search. Every cut on its way is a candidate. */
  readonly moves: number;
  /** Literals in a cut, from 3 to 11. */
  readonly maxSize: number;
  /** Share of the searches that begin by adding two literals. Those from a triangle always do. */
  readonly growth: number;
  /** The least `(1 - b'Xb) / 2` that is worth a cut. The scan sees `X` to within 1/4096. */
  readonly violation: number;
  /** Cuts are ranked by their violation over this power of their size. At 1/2, that is by how far they move `X`. */
  readonly sizePower: number;
  readonly seed: number;
}

interface Part {
  separateCuts(gram: Float32Array, size: number, known: Uint16Array, plan: SeparationPlan): CutArrays;
  mapCuts(literals: Uint16Array, multipliers: Float64Array, image: Int32Array): CutArrays;
  tightCuts(literals: Uint16Array, multipliers: Float64Array, spins: Int8Array): CutArrays;
}

export function separateCuts(gram: Float32Array, size: number, known: CutArrays, plan: SeparationPlan): CutArrays {
  return addon<Part>().separateCuts(gram, size, known.literals, plan);
}

/** The cuts with each vertex rewritten as the literal `image[vertex]`. Trivial ones go, and equal ones join. */
export function mapCuts({ literals, multipliers }: CutArrays, image: Int32Array): CutArrays {
  return addon<Part>().mapCuts(literals, multipliers, image);
}

/** Those that hold with equality at the point. */
export function tightCuts({ literals, multipliers }: CutArrays, spins: Int8Array): CutArrays {
  return addon<Part>().tightCuts(literals, multipliers, spins);
}
