/** The loops of the look for penalties, which cold JavaScript would make a large part of a short solve. */
import type { MaxCut } from "../core/maxcut.js";
import type { Terms } from "../core/terms.js";
import { addon } from "./addon.js";

/** native/src/penalty/marks.h defines them. */
export type PenaltyMarks = Readonly<
  Record<"reference" | "fieldShare" | "againstFields" | "density" | "cosine" | "pivotShare", number>
>;

export function penaltyMarks({ size, objective }: MaxCut, rank: number): PenaltyMarks {
  return addon<{ penaltyMarks(size: number, terms: Terms, rank: number): PenaltyMarks }>().penaltyMarks(
    size,
    objective,
    rank,
  );
}

/** native/src/penalty/cliques.h defines it, and the arguments of the search. */
export interface Clique {
  readonly vertices: Int32Array;
  readonly signs: Int8Array;
  readonly level: number;
}

interface CliquePart {
  cliquesCreate(start: Int32Array, neighbour: Int32Array, q: Float64Array, maximalAt: number): unknown;
  cliquesNext(handle: unknown): Clique[] | undefined;
}

/** Yields the cliques that grow from each vertex in turn. */
export function* cliquesByVertex(...graph: Parameters<CliquePart["cliquesCreate"]>): Generator<Clique[]> {
  const native = addon<CliquePart>();
  const handle = native.cliquesCreate(...graph);
  for (let cliques = native.cliquesNext(handle); cliques; cliques = native.cliquesNext(handle)) yield cliques;
}

/** Whole coordinates for points whose noise is about 1, both point by point. Undefined if the reduction fails. */
export function latticeCoordinates(dimension: number, points: Float64Array): Float64Array | undefined {
  return addon<{ latticeCoordinates: typeof latticeCoordinates }>().latticeCoordinates(dimension, points);
}

/** native/src/enumeration/clique_cover.h defines it. */
export function independentSets(vertices: number, arcs: number, most: number): number {
  return addon<{ independentSets: typeof independentSets }>().independentSets(vertices, arcs, most);
}
