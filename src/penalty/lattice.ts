/**
 * Whole coordinates for points that lie near a lattice. The reduction of Lenstra, Lenstra and Lovász finds the whole
 * combinations of a sample that vanish but for noise, and what it leaves is a short basis. In one dimension that is an
 * approximate common divisor.
 */
import { addTimes, dot } from "../../bounds/vectors.js";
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
  lovasz: 0.99,
  mostSteps: 50_000,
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

/** Each point is lengthened by a unit vector times the noise, so that a combination pays for its coefficients. */
function coordinatesOf(points: readonly Vector[], noise: number): Vector[] | undefined {
  const unit = (k: number): Vector => points.map((_, l) => (k === l ? 1 : 0));
  const basis = points.map((point, k) => [...point.map((x) => x / noise), ...unit(k)]);
  /** Entry `i` of `inverse[k]` is how often point `i` holds `basis[k]`. */
  const inverse = points.map((_, k) => unit(k));
  const orthogonal: Vector[] = [];
  const squares: number[] = [];
  for (let k = 0, steps = 0; k < basis.length; steps++) {
    if (steps > PARAMETERS.mostSteps) return undefined;
    for (let j = k - 1; j >= 0; j--) {
      const times = Math.round(dot(basis[k], orthogonal[j]) / squares[j]);
      if (times === 0) continue;
      addTimes(basis[k], -times, basis[j]);
      addTimes(inverse[j], times, inverse[k]);
    }
    const rest = [...basis[k]];
    let along = 0;
    for (let j = 0; j < k; j++) {
      along = dot(rest, orthogonal[j]) / squares[j];
      addTimes(rest, -along, orthogonal[j]);
    }
    [orthogonal[k], squares[k]] = [rest, dot(rest, rest)];
    if (!Number.isFinite(squares[k])) return undefined;
    if (k === 0 || squares[k] >= (PARAMETERS.lovasz - along * along) * squares[k - 1]) k++;
    else {
      for (const list of [basis, inverse]) [list[k - 1], list[k]] = [list[k], list[k - 1]];
      k--;
    }
  }
  return points.map((_, i) => inverse.slice(-points[0].length).map((column) => column[i]));
}
