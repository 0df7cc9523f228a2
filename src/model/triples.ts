/** The entries of a matrix or the edges of a graph, as readers and the library collect them. */
import type { ExactList } from "./exact-list.js";

/** Numbered from 0, whatever the source does. */
export interface Triples {
  readonly from: number[];
  readonly to: number[];
  readonly weight: ExactList;
}
