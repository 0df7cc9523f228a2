/** The values that a function can take. A bound may be rounded down to one of them. */
import type { Terms } from "./terms.js";

/** A function takes only values `residue + k * step`. */
export interface Lattice {
  readonly step: number;
  readonly residue: number;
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
export function findLattice(terms: Terms): Lattice {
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
