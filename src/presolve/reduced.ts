/** What presolve makes of a problem, and the way back. All of it is plain data. */
import type { MaxCut } from "../../core/maxcut.js";
import type { Spins } from "../../core/terms.js";
import { type Undo, unwind } from "./undo.js";

export interface Summary {
  /** Bits (vertices, less one for each problem) before and after. */
  readonly bitsBefore: number;
  readonly bitsAfter: number;
  readonly rowsRemoved: number;
  /** How many bits each rule removed, by a name that is fit for the log. */
  readonly removedBy: Readonly<Record<string, number>>;
}

/**
 * At any points of the parts, the problem has the value `(offset + sum of the parts' values) / scale` at the restored
 * point, and optimal points of the parts restore to an optimal one. It is infeasible if and only if some part is.
 */
export interface Reduced {
  readonly offset: number;
  /** 1, or 2 where a reduction left halves, and so the offset and every part were doubled. */
  readonly scale: number;
  /** The smallest first. There are none when presolve solved the problem. */
  readonly parts: readonly MaxCut[];
  readonly undo: Undo;
  readonly summary: Summary;
}

export function unreduced(problem: MaxCut): Reduced {
  const { size } = problem;
  const members = new Array<number>(size);
  for (let vertex = 0; vertex < size; vertex++) members[vertex] = vertex;
  return {
    offset: 0,
    scale: 1,
    parts: [problem],
    undo: { size, vertices: size, members: [members], steps: [] },
    summary: { bitsBefore: size - 1, bitsAfter: size - 1, rowsRemoved: 0, removedBy: {} },
  };
}

/** The problem's point, with `s_0 = 1`, for one point of each part. */
export function restore({ undo }: Pick<Reduced, "undo">, spinsOfParts: readonly Spins[]): Spins {
  return unwind(undo, spinsOfParts);
}
