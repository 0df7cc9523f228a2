/**
 * A few dense rows on the same variables, as in market split. Their couplings are a matrix of low rank with its diagonal
 * missing. Alternating least squares gives each vertex a point whose inner products are its couplings. Those points are
 * the rows' columns, scaled by the weights and rotated, so they lie on a lattice whose shortest basis is the rows.
 */
import { dot } from "../../bounds/vectors.js";
import type { Couplings, Square } from "./couplings.js";
import { evenly, fitLattice } from "./lattice.js";
import { addOuter, combination, gramOf, solved, type Vector } from "./least-squares.js";
import { MOST_DENSE_ROWS } from "./screening.js";

const PARAMETERS = {
  /** Each row needs so many vertices to be told from chance. */
  verticesPerRow: 4,
  leastVertices: 6,
  /** The factor is fitted to so many vertices, and the others are projected on it. */
  sample: 64,
  /** The share of the sample's pairs that must be coupled. */
  density: 0.9,
  mostSweeps: 80,
  /** Sweeps end once one leaves more than this share of the error, and ranks likewise. */
  stall: { sweep: 0.97, rank: 0.96 },
  /** A fit is exact, to the digits of doubles, at this share of the couplings' size. */
  exact: 1e-13,
  /** A rank is tried as a set of rows if it leaves at most this share of the error of the rank before. */
  drop: 0.5,
  /** Rows may be a blend of more rows, as a budget and a count are. Those replace them if they leave this share. */
  furtherDrop: 0.1,
  /** Multiples of the estimated noise with which the lattice is sought. */
  noise: [10, 2],
  /** Points on a line whose sizes differ by fewer multiples of the noise show no step of a lattice. */
  leastSpread: 8,
  /** A row's least weight, as a share of the error. Any nearly equal numbers are near a lattice that is fine enough. */
  leastWeight: 0.02,
  /** The largest cosine between two vectors of its basis, which for true rows are orthogonal. */
  cosine: 0.1,
} as const;

/** Subtracts the squares that it finds, around the heaviest vertex. */
export function denseSquares(couplings: Couplings, isOver: () => boolean): Square[] {
  const strengths = Array.from({ length: couplings.size }, (_, v) => couplings.strongest(v));
  const centre = strengths.reduce((best, strength, v) => (strength > strengths[best] ? v : best), 0);
  const vertices = [centre, ...couplings.column(centre).keys()].sort((u, v) => strengths[v] - strengths[u]);
  if (vertices.length < PARAMETERS.leastVertices) return [];
  const sample = evenly(vertices, PARAMETERS.sample);
  const columns = sample.map((v) => couplings.column(v));
  const rowOf = (v: number): Vector => columns.map((column) => column.get(v) ?? 0);
  const matrix = sample.map(rowOf);
  if (matrix.flat().filter(Boolean).length < PARAMETERS.density * sample.length * (sample.length - 1)) return [];

  const factor = new Factor(matrix);
  const mostRows = Math.min(MOST_DENSE_ROWS, sample.length / PARAMETERS.verticesPerRow);
  let found: Square[] = [];
  for (let rank = 1, errorOfFound = Infinity; rank <= mostRows && !factor.isExact && !isOver(); rank++) {
    const before = factor.error;
    factor.grow();
    if (!(factor.error < PARAMETERS.stall.rank * before)) break;
    if (factor.error > PARAMETERS.furtherDrop * errorOfFound) break;
    if (factor.error > PARAMETERS.drop * before) continue;
    const gram = gramOf(factor.points);
    const points = vertices.map(
      (v) => factor.points[sample.indexOf(v)] ?? solved(gram, combination(factor.points, rowOf(v))),
    );
    const squares = squaresOn(vertices, points, factor.noise());
    if (squares.some(({ weight }) => weight < PARAMETERS.leastWeight * factor.error)) continue;
    if (squares.length > 0) [found, errorOfFound] = [squares, factor.error];
  }
  for (const square of found) couplings.subtract(square);
  return found;
}

/** Rows whose coefficients are all of one size, and that come alone, are left to the search for cliques. */
function squaresOn(vertices: readonly number[], points: readonly Vector[], noise: number): Square[] {
  if (points[0].length === 1) {
    const sizes = Float64Array.from(points, ([x]) => Math.abs(x)).sort();
    if (sizes[sizes.length - 1] - sizes[0] < PARAMETERS.leastSpread * noise) return [];
  }
  for (const factor of PARAMETERS.noise) {
    const fit = fitLattice(points, factor * noise);
    if (!fit?.coordinates.some((point) => point.length > 1 || Math.abs(point[0]) > 1)) continue;
    const { basis, coordinates } = fit;
    const cosine = (a: Vector, b: Vector): number => Math.abs(dot(a, b)) / Math.sqrt(dot(a, a) * dot(b, b));
    if (basis.some((a, k) => basis.slice(0, k).some((b) => cosine(a, b) > PARAMETERS.cosine))) continue;
    return basis.map((vector, k) => ({
      vertices: vertices.filter((_, i) => coordinates[i][k] !== 0),
      coefficients: coordinates.map((point) => point[k]).filter(Boolean),
      weight: dot(vector, vector) / 2,
    }));
  }
  return [];
}

/** A point for each row of a symmetric matrix, whose inner products are near its entries off the diagonal. */
class Factor {
  readonly points: Vector[];
  /** In the root mean square. */
  error: number;
  private readonly firstError: number;

  constructor(private readonly matrix: readonly Vector[]) {
    this.points = matrix.map(() => []);
    this.error = this.firstError = this.measure();
  }

  get isExact(): boolean {
    return this.error <= PARAMETERS.exact * this.firstError;
  }

  /** Adds a dimension, which starts from the largest column of the error, and fits all of them again. */
  grow(): void {
    const { matrix, points } = this;
    const column = matrix.map((_, i) => this.errorsOf(i)).reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b));
    const scale = Math.sqrt(Math.max(...column.map(Math.abs)));
    for (const [i, point] of points.entries()) point.push(column[i] / scale);
    this.error = Infinity;
    for (
      let sweep = 0, before = Infinity;
      sweep < PARAMETERS.mostSweeps && !this.isExact;
      sweep++, before = this.error
    ) {
      const gram = gramOf(points);
      for (const [i, row] of matrix.entries()) {
        addOuter(gram, -1, points[i]);
        points[i] = solved(gram, combination(points, row));
        addOuter(gram, 1, points[i]);
      }
      this.error = this.measure();
      if (!(this.error < PARAMETERS.stall.sweep * before)) break;
    }
  }

  /** How far the error moves a point. */
  noise(): number {
    const gram = gramOf(this.points);
    const inverse = gram.map(
      (row, k) =>
        solved(
          gram,
          row.map((_, l) => (k === l ? 1 : 0)),
        )[k],
    );
    return this.error * Math.sqrt(inverse.reduce((sum, entry) => sum + entry));
  }

  private errorsOf(i: number): Vector {
    return this.matrix[i].map((entry, j) => (i === j ? 0 : entry - dot(this.points[i], this.points[j])));
  }

  private measure(): number {
    const { matrix, points } = this;
    let sum = 0;
    for (let i = 0; i < matrix.length; i++) {
      for (let j = 0; j < i; j++) {
        const error = matrix[i][j] - dot(points[i], points[j]);
        sum += error * error;
      }
    }
    return Math.sqrt(2 * sum) / matrix.length;
  }
}
