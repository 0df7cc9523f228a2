/**
 * Whole coordinates for points that lie near a lattice. The reduction of Lenstra, Lenstra and Lovász finds the whole
 * combinations of a sample that vanish but for noise, and what it leaves is a short basis. In one dimension that is an
 * approximate common divisor.
 */
import { dot } from "../../bounds/vectors.js";
import { latticeCoordinates } from "../../native/penalty.js";
import { combination, gramOf, solved, type Vector } from "./least-squares.js";

export interface LatticeFit {
  readonly basis: readonly Vector[];
  /** For each point. */
  readonly coordinates: readonly Vector[];
}

const PARAMETERS = {
  /** Points in the sample: enough to generate the lattice, and for the vanishing combinations to be short. */
  sample: { fixed: 12, perDimension: 2 },
  /** The noise counts as at least this share of the longest point, or doubles could not follow the reduction. */
  leastNoise: 1e-11,
  /** How far the points' coordinates may be from whole numbers: each of them, and in the root mean square. */
  deviation: { most: 0.3, typical: 0.08 },
  mostCoordinate: 2 ** 26,
} as const;

export function fitLattice(points: readonly Vector[], noise: number): LatticeFit | undefined {
  const dimension = points[0].length;
  const byLength = points.toSorted((a, b) => dot(a, a) - dot(b, b));
  const sample = evenly(byLength, PARAMETERS.sample.fixed + PARAMETERS.sample.perDimension * dimension);
  const longest = Math.hypot(...byLength[points.length - 1]);
  const whole = coordinatesOf(sample, Math.max(noise, PARAMETERS.leastNoise * longest));
  if (!whole) return undefined;
  const gram = gramOf(whole);
  const columns = sample[0].map((_, k) =>
    solved(
      gram,
      combination(
        whole,
        sample.map((point) => point[k]),
      ),
    ),
  );
  const basis = columns.map((_, k) => columns.map((column) => column[k]));
  const lengths = gramOf(columns);
  const real = points.map((point) =>
    solved(
      lengths,
      basis.map((vector) => dot(vector, point)),
    ),
  );
  const deviations = real
    .flat()
    .map((x) => (Math.abs(x) < PARAMETERS.mostCoordinate ? Math.abs(x - Math.round(x)) : 1));
  const { most, typical } = PARAMETERS.deviation;
  const fits = deviations.every((x) => x <= most) && dot(deviations, deviations) <= typical ** 2 * deviations.length;
  return fits ? { basis, coordinates: real.map((point) => point.map((x) => Math.round(x) + 0)) } : undefined;
}

/** At most so many of the items, evenly spaced, with the first and the last. */
export function evenly<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / Math.max(1, count - 1))]);
}

function coordinatesOf(points: readonly Vector[], noise: number): Vector[] | undefined {
  const dimension = points[0].length;
  const whole = latticeCoordinates(
    dimension,
    Float64Array.from(points.flat(), (x) => x / noise),
  );
  return whole && points.map((_, i) => Array.from(whole.subarray(i * dimension, (i + 1) * dimension)));
}
