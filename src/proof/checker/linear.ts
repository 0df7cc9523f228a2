/**
 * The bound of a linear leaf. Its inequalities are over `x = (1 - s_i s_j) / 2` for pairs of the root's vertices, and each
 * is derived here again: from a row, from a cycle, or by rounding earlier ones. All numbers are integers of any length.
 */
import { demand } from "./error.js";
import { INEQUALITY } from "./format.js";
import type { ProgressMeter } from "./progress.js";
import type { ByteReader } from "./reader.js";
import { floorDivide, magnitude, type System } from "./system.js";

/** The sum of the terms is at least `side`. The pair `i < j` has the key `i * size + j`. */
interface Inequality {
  readonly terms: Map<number, bigint>;
  side: bigint;
}

const LARGEST = 2n ** 53n;

/** `literals` gives each of the root's vertices as a literal of the node. */
export async function linearBound(
  reader: ByteReader,
  root: System,
  literals: Int32Array,
  meter: ProgressMeter,
): Promise<bigint> {
  const inequalities: Inequality[] = [];
  for (let left = reader.length(); left > 0; left--) {
    if (meter.isDue) await meter.rest();
    const kind = reader.integer();
    if (kind === INEQUALITY.row) inequalities.push(rowSide(reader, root));
    else if (kind === INEQUALITY.cycle) inequalities.push(oddCycle(reader, root.size));
    else if (kind === INEQUALITY.rounding) inequalities.push(rounding(reader, root.size, inequalities));
    else demand(false, "an inequality is of an unknown kind");
  }
  const multipliers = inequalities.map(() => reader.grid(1));
  const places = multipliers.reduce((most, { exponent }) => Math.max(most, -exponent), 0);

  // The terms less the side are at least the objective at every feasible point, times 2^places.
  const sum: Inequality = { terms: new Map(), side: 0n };
  const objective = functionOf(root, root.lower.length);
  addTo(sum, { terms: objective.terms, side: 0n }, -2n << BigInt(places));
  sum.side -= objective.total << BigInt(places);
  for (const [i, { wholes, exponent }] of multipliers.entries()) {
    demand(wholes[0] >= 0, "a multiplier is negative");
    addTo(sum, inequalities[i], BigInt(wholes[0]) << BigInt(places + exponent));
  }
  let bound = -sum.side;
  for (const [key, coefficient] of sum.terms) {
    const difference = literals[Math.floor(key / root.size)] ^ literals[key % root.size];
    if (difference === 1 || (difference > 1 && coefficient > 0n)) bound += coefficient;
  }
  return bound >> BigInt(places);
}

/** The function is `total` less twice the terms. */
function functionOf(
  { size, start, from, to, weight }: System,
  f: number,
): { terms: Inequality["terms"]; total: bigint } {
  const terms = new Map<number, bigint>();
  let total = 0;
  for (let t = start[f]; t < start[f + 1]; t++) {
    terms.set(from[t] * size + to[t], BigInt(weight[t]));
    total += weight[t];
  }
  return { terms, total: BigInt(total) };
}

function rowSide(reader: ByteReader, root: System): Inequality {
  const [row, isUpper, side] = [below(reader, root.lower.length), below(reader, 2), BigInt(reader.integer())];
  const { terms, total } = functionOf(root, row);
  const limit = isUpper ? root.upper[row] : root.lower[row];
  demand(Number.isFinite(limit), `row ${row} has no such side`);
  const twice = isUpper ? total - BigInt(limit) : BigInt(limit) - total;
  demand(2n * side <= twice + 1n, `row ${row} does not imply its inequality`);
  const inequality: Inequality = { terms: new Map(), side };
  addTo(inequality, { terms, side: 0n }, isUpper ? 1n : -1n);
  return inequality;
}

/** A closed walk is cut an even number of times, so its literals cannot all be 0 if an odd number are negated. */
function oddCycle(reader: ByteReader, size: number): Inequality {
  const walk = listOf(reader, () => below(reader, 2 * size));
  const cycle: Inequality = { terms: new Map(), side: 1n };
  for (const [k, step] of walk.entries()) {
    addAt(cycle, keyOf(step >> 1, walk[(k + 1) % walk.length] >> 1, size), step & 1 ? -1n : 1n);
    if (step & 1) cycle.side--;
  }
  demand(cycle.side % 2n === 0n, "a cycle has an even number of negated literals");
  return cycle;
}

/** Mixed-integer rounding, with each part's slack as a further whole variable, and then a division. */
function rounding(reader: ByteReader, size: number, earlier: readonly Inequality[]): Inequality {
  const [divisor, scale] = [BigInt(reader.integer()), BigInt(reader.integer())];
  demand(divisor > 0n && scale > 0n, "a rounding divides by a number that is not positive");
  const parts = listOf(reader, () => ({
    part: earlier[below(reader, earlier.length)],
    factor: BigInt(reader.integer()),
  }));
  const complemented = new Set(listOf(reader, () => keyOf(below(reader, size), below(reader, size), size)));
  const cut: Inequality = { terms: new Map(), side: 0n };
  const complement = (): void => {
    for (const key of complemented) {
      const coefficient = cut.terms.get(key) ?? 0n;
      cut.terms.set(key, -coefficient);
      cut.side -= coefficient;
    }
  };

  for (const { part, factor } of parts) addTo(cut, part, factor);
  complement();
  const rest = cut.side - divisor * floorDivide(cut.side, divisor);
  const rounded = (a: bigint): bigint => {
    const quotient = floorDivide(a, divisor);
    return rest * quotient + (a - divisor * quotient < rest ? a - divisor * quotient : rest);
  };
  for (const [key, coefficient] of cut.terms) cut.terms.set(key, rounded(coefficient));
  cut.side = rounded(cut.side);
  complement();
  for (const { part, factor } of parts) addTo(cut, part, rounded(-factor));

  for (const [key, coefficient] of cut.terms) {
    const nearest = floorDivide(coefficient + scale / 2n, scale);
    if (coefficient > scale * nearest) cut.side -= coefficient - scale * nearest;
    demand(magnitude(nearest) <= LARGEST, "a rounding has a coefficient that is too large");
    if (nearest === 0n) cut.terms.delete(key);
    else cut.terms.set(key, nearest);
  }
  cut.side = -floorDivide(-cut.side, scale);
  demand(magnitude(cut.side) <= LARGEST, "a rounding has a side that is too large");
  return cut;
}

function addTo(sum: Inequality, { terms, side }: Inequality, factor: bigint): void {
  if (factor === 0n) return;
  for (const [key, coefficient] of terms) addAt(sum, key, factor * coefficient);
  sum.side += factor * side;
}

function addAt({ terms }: Inequality, key: number, coefficient: bigint): void {
  terms.set(key, (terms.get(key) ?? 0n) + coefficient);
}

function keyOf(i: number, j: number, size: number): number {
  demand(i !== j, "an inequality pairs a vertex with itself");
  return Math.min(i, j) * size + Math.max(i, j);
}

function listOf<Item>(reader: ByteReader, read: () => Item): Item[] {
  const items: Item[] = [];
  for (let left = below(reader, Infinity); left > 0; left--) items.push(read());
  return items;
}

function below(reader: ByteReader, end: number): number {
  const value = reader.integer();
  demand(0 <= value && value < end, "an inequality has a number that is out of range");
  return value;
}
