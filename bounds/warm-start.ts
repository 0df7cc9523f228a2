/** Carries a warm start through merges. A cut stays a cut, with a literal repeated or a pair cancelled. */
import { mapCuts } from "../native/cuts.js";
import { scans } from "../native/scans.js";
import type { WarmStart } from "./relaxation.js";

/** Vertex `v` of the parent is the literal `image[v]` of a child with `size` vertices. Rows of the factor stay unit. */
export function inherit(
  { factor, diagonal, cuts, products, parameters }: WarmStart,
  image: Int32Array,
  size: number,
): WarmStart {
  const { rank } = factor;
  const merged = new Float64Array(size);
  for (let v = 0, { length } = image; v < length; v++) merged[image[v] >> 1] += diagonal[v];
  const literals = products.literals.map((literal) => image[literal >> 1] ^ (literal & 1));
  return {
    factor: { rank, values: scans().mapRows(rank, factor.values, image, size) },
    diagonal: merged,
    cuts: mapCuts(cuts, image),
    products: { ...products, literals },
    parameters,
  };
}
