/** Carries a warm start through merges. A cut stays a cut, with a literal repeated or a pair cancelled. */
import { mapCuts } from "../native/cuts.js";
import type { WarmStart } from "./relaxation.js";

/** Merged rows whose sum has a smaller squared norm were opposite, and leave no direction. */
const CANCELLED = 1e-12;

/** Vertex `v` of the parent is the literal `image[v]` of a child with `size` vertices. Rows of the factor stay unit. */
export function inherit(
  { factor, diagonal, cuts, products, parameters }: WarmStart,
  image: Int32Array,
  size: number,
): WarmStart {
  const { rank } = factor;
  const values = new Float32Array(size * rank);
  const merged = new Float64Array(size);
  const members = new Int32Array(size);
  for (let v = 0; v < image.length; v++) {
    const to = image[v] >> 1;
    const row = factor.values.subarray(v * rank, (v + 1) * rank);
    merged[to] += diagonal[v];
    if (members[to]++ === 0 && (image[v] & 1) === 0) values.set(row, to * rank);
    else for (let q = 0; q < rank; q++) values[to * rank + q] += image[v] & 1 ? -row[q] : row[q];
  }
  for (let v = 0; v < size; v++) if (members[v] > 1) normalise(values.subarray(v * rank, (v + 1) * rank));
  const literals = products.literals.map((literal) => image[literal >> 1] ^ (literal & 1));
  return {
    factor: { rank, values },
    diagonal: merged,
    cuts: mapCuts(cuts, image),
    products: { ...products, literals },
    parameters,
  };
}

function normalise(row: Float32Array): void {
  let square = 0;
  for (let q = 0; q < row.length; q++) square += row[q] * row[q];
  if (square < CANCELLED) row.fill(0).fill(1, 0, 1);
  else for (let q = 0; q < row.length; q++) row[q] /= Math.sqrt(square);
}
