/** The problem that the search sees. `bounds/problem.ts` gives the conventions. */
import type { Rows, Terms } from "../../bounds/problem.js";

/** One entry, -1 or 1, for each vertex. */
export type Spins = Int8Array;

export interface Row extends Terms {
  readonly lower: number;
  readonly upper: number;
}

/** A row with too many digits for doubles. Its place in `rows` holds a rounded row that cuts off no feasible point. */
export interface LongRow {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: readonly bigint[];
  readonly lower: bigint | null;
  readonly upper: bigint | null;
}

/** Maximise `objective(s)` over `s` in `{-1,1}^size`, subject to the rows. */
export interface MaxCut {
  readonly size: number;
  readonly objective: Terms;
  readonly rows: Rows;
  readonly longRows: readonly LongRow[];
}

/** A function takes only values `residue + k * step`. */
export interface Lattice {
  readonly step: number;
  readonly residue: number;
}

/** The sum of the terms from `begin` up to `end`. */
export function sumAt({ from, to, weight }: Terms, spins: Spins, begin = 0, end = weight.length): number {
  let sum = 0;
  for (let t = begin; t < end; t++) sum += weight[t] * spins[from[t]] * spins[to[t]];
  return sum;
}

/** The sum of the weights' sizes, which no value of the function passes in either direction. */
export function massOf({ weight }: Terms): number {
  let mass = 0;
  for (let t = 0, { length } = weight; t < length; t++) {
    const w = weight[t];
    mass += w < 0 ? -w : w;
  }
  return mass;
}

export function meetsRows(rows: Rows, spins: Spins): boolean {
  for (let r = 0; r < rows.lower.length; r++) {
    const value = sumAt(rows, spins, rows.start[r], rows.start[r + 1]);
    if (value < rows.lower[r] || value > rows.upper[r]) return false;
  }
  return true;
}

export function satisfies({ rows, longRows }: MaxCut, spins: Spins): boolean {
  if (!meetsRows(rows, spins)) return false;
  return longRows.every(({ from, to, weight, lower, upper }) => {
    const value = weight.reduce((sum, w, t) => (spins[from[t]] === spins[to[t]] ? sum + w : sum - w), 0n);
    return (lower === null || lower <= value) && (upper === null || value <= upper);
  });
}

/** Terms never change, and every stage of a search asks for the lattice of the same objective. */
const lattices = new WeakMap<Terms, Lattice>();

export function latticeOf(terms: Terms): Lattice {
  const lattice = lattices.get(terms) ?? findLattice(terms);
  lattices.set(terms, lattice);
  return lattice;
}

/**
 * In bits `z = (1 - s_0 s) / 2` the function has the sum of the weights as its constant, twice each vertex's weighted
 * degree as linear coefficients, and four times the weights as products. The step is their common divisor.
 */
function findLattice(terms: Terms): Lattice {
  const { from, to, weight } = terms;
  const { length } = weight;
  let step = 0;
  let residue = 0;
  let size = 0;
  for (let t = 0, last = 0; t < length; t++) {
    const w = weight[t];
    residue += w;
    if (to[t] >= size) size = to[t] + 1;
    if (from[t] >= size) size = from[t] + 1;
    if (w === last || from[t] === 0) continue;
    last = w;
    if ((4 * w) % step !== 0) step = gcd(4 * w, step);
  }
  for (const sum of size > 16 * length ? fewDegrees(terms) : degrees(terms, size)) step = gcd(2 * sum, step);
  return step === 0 ? { step: 1, residue: 0 } : { step, residue: ((residue % step) + step) % step };
}

/** The weighted degree of each vertex but vertex 0. */
function degrees({ from, to, weight }: Terms, size: number): Iterable<number> {
  const degree = new Float64Array(size);
  for (let t = 0, { length } = weight; t < length; t++) {
    degree[from[t]] += weight[t];
    degree[to[t]] += weight[t];
  }
  return degree.subarray(1);
}

/** The same for a short row, on a few of very many vertices. */
function fewDegrees({ from, to, weight }: Terms): Iterable<number> {
  const degree = new Map<number, number>();
  for (const ends of [from, to]) {
    for (let t = 0; t < ends.length; t++)
      if (ends[t] !== 0) degree.set(ends[t], (degree.get(ends[t]) ?? 0) + weight[t]);
  }
  return degree.values();
}

/** The largest value of the lattice that is at most `value`. */
export function roundDown(value: number, { step, residue }: Lattice): number {
  if (!(Math.abs(value) < 2 ** 52)) return value;
  const whole = Math.floor(value);
  return whole - ((((whole - residue) % step) + step) % step);
}

export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

export function stacked(rows: readonly Row[]): Rows {
  const start = new Int32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) start[r + 1] = start[r] + row.weight.length;
  const count = start[rows.length];
  const terms = { from: new Int32Array(count), to: new Int32Array(count), weight: new Float64Array(count) };
  for (const [r, row] of rows.entries()) {
    for (const key of ["from", "to", "weight"] as const) terms[key].set(row[key], start[r]);
  }
  const side = (key: "lower" | "upper"): Float64Array => Float64Array.from(rows, (row) => row[key]);
  return { ...terms, start, lower: side("lower"), upper: side("upper") };
}
