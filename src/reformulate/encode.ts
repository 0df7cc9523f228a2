/**
 * Model to MaxCut, exactly. Each function of the model is written in spins and divided by a unit that makes its weights
 * whole. Where they would then pass what doubles can add exactly, the unit is made coarser, the weights are cut
 * towards zero, and the error is kept, so that bounds stay rigorous.
 */
import { NO_ROWS, type Rows, type Terms } from "../../bounds/problem.js";
import type { Constraint, ModelData, Sense } from "../model/data.js";
import { add, decimal, type Exact, halve, multiply, negate, placesOf, scaled, subtract } from "../model/exact.js";
import { addTerm, collected, LINEAR, type Polynomial, polynomial } from "../model/polynomial.js";
import { type Expansion, expand } from "./expansion.js";
import { gcd, type LongRow, latticeOf, type MaxCut, roundDown } from "./maxcut.js";

/** A function of the model is within `error` units of `constant + unit * (sum of its terms)`. */
export interface Scale {
  readonly constant: Exact;
  readonly unit: Exact;
  readonly error: number;
}

export interface Encoding {
  /** Row `r` is constraint `r` of the model. */
  readonly maxcut: MaxCut;
  readonly expansion: Expansion;
  readonly sense: Sense;
  /** Its unit is negative when the model minimises. */
  readonly objective: Scale;
  /** Their units are positive. */
  readonly rows: readonly Scale[];
}

const MAX_MASS = 2 ** 50;
/** Past any value that a function can take, and still exact. */
const OUT_OF_REACH = 2n ** 51n;
const QUARTER = decimal(25n, 2);

export function encode({ variables, sense, objective, constraints }: ModelData): Encoding {
  const expansion = expand(variables);
  const goal = onGrid(inSpins(objective, expansion));
  if (sense === "min") for (let t = 0; t < goal.weight.length; t++) goal.weight[t] *= -1;
  const rows = constraints.map((constraint) => encodeRow(constraint, expansion));
  const { from, to, weight, scale } = goal;
  return {
    maxcut: {
      size: expansion.weight.length,
      objective: { from, to, weight },
      rows: rows.length > 0 ? stacked(rows) : NO_ROWS,
      longRows: rows.flatMap(({ long }) => long ?? []),
    },
    expansion,
    sense,
    objective: sense === "min" ? { ...scale, unit: negate(scale.unit) } : scale,
    rows: rows.map((row) => row.scale),
  };
}

/** The model's value for a whole value of the MaxCut. */
export function modelValue({ constant, unit }: Scale, value: number): Exact {
  return add(constant, multiply(unit, decimal(BigInt(value))));
}

/** The largest whole number at most `(value - constant) / unit`, or a nearer one that no function reaches either. */
export function gridValue({ constant, unit }: Scale, value: Exact): number {
  const difference = subtract(value, constant);
  const places = Math.max(placesOf(difference), placesOf(unit));
  const [top, bottom] = [scaled(difference, places), scaled(unit, places)];
  const floor = top / bottom - (top % bottom !== 0n && top < 0n !== bottom < 0n ? 1n : 0n);
  return Number(floor > OUT_OF_REACH ? OUT_OF_REACH : floor < -OUT_OF_REACH ? -OUT_OF_REACH : floor);
}

/**
 * Four times the function, as a polynomial in the spins. With `s_0 = 1`, twice a variable is
 * `2 lower + sum weight_k - sum weight_k s_k`.
 */
function inSpins(
  { constant, first, second, coefficients }: Polynomial,
  { start, weight, lower }: Expansion,
): Polynomial {
  const result = polynomial(multiply(constant, 4));
  const linear = new Map<number, Exact>();
  const middle = (i: number): number => {
    let sum = 2 * lower[i];
    for (let k = start[i]; k < start[i + 1]; k++) sum += weight[k];
    return sum;
  };
  /** Notes `coefficient` times the part of twice variable `i` that holds spins. */
  const addLinear = (i: number, coefficient: Exact): void => void linear.set(i, add(linear.get(i) ?? 0, coefficient));
  for (let t = 0; t < first.length; t++) {
    const i = first[t];
    const j = second[t];
    const coefficient = coefficients[t];
    const timesOther = multiply(coefficient, j === LINEAR ? 2 : middle(j));
    result.constant = add(result.constant, multiply(timesOther, middle(i)));
    addLinear(i, timesOther);
    if (j === LINEAR) continue;
    addLinear(j, multiply(coefficient, middle(i)));
    for (let k = start[i]; k < start[i + 1]; k++) {
      for (let l = start[j]; l < start[j + 1]; l++) {
        const product = multiply(multiply(coefficient, weight[k]), weight[l]);
        if (k === l) result.constant = add(result.constant, product);
        else addTerm(result, product, k, l);
      }
    }
  }
  for (const [i, sum] of linear) {
    for (let k = start[i]; k < start[i + 1]; k++) addTerm(result, multiply(sum, -weight[k]), 0, k);
  }
  return collected(result);
}

interface GridFunction extends Terms {
  readonly scale: Scale;
  /** Before rounding, if there was any: the weights and their unit. */
  readonly unrounded?: { readonly weight: bigint[]; readonly unit: Exact };
}

function onGrid({ constant: fourfold, first, second, coefficients }: Polynomial): GridFunction {
  const pairs = { from: Int32Array.from(first), to: Int32Array.from(second) };
  const constant = multiply(fourfold, QUARTER);
  const weight = new Float64Array(coefficients.length);
  let mass = 0;
  let common = 0;
  for (let t = 0; t < weight.length && mass <= MAX_MASS; t++) {
    const coefficient = coefficients[t];
    weight[t] = typeof coefficient === "number" ? coefficient : 2 * MAX_MASS;
    mass += Math.abs(weight[t]);
    if (common !== 1) common = gcd(weight[t], common);
  }
  if (mass <= MAX_MASS) {
    for (let t = 0; t < weight.length; t++) weight[t] /= common;
    return { ...pairs, weight, scale: { constant, unit: halve(halve(common || 4)), error: 0 } };
  }
  const places = coefficients.reduce<number>((most, coefficient) => Math.max(most, placesOf(coefficient)), 0);
  const whole = coefficients.map((coefficient) => scaled(coefficient, places));
  const divisor = whole.reduce(bigGcd, 0n);
  const exact = whole.map((w) => w / divisor);
  const unit = multiply(decimal(divisor, places), QUARTER);
  const exactMass = exact.reduce((sum, w) => sum + size(w), 0n);
  let coarser = 1n;
  while (exactMass > coarser * BigInt(MAX_MASS)) coarser *= 2n;
  const lost = exact.reduce((sum, w) => sum + size(w % coarser), 0n);
  const kept = exact.flatMap((w, t) => (size(w) >= coarser ? [t] : []));
  return {
    from: Int32Array.from(kept, (t) => first[t]),
    to: Int32Array.from(kept, (t) => second[t]),
    weight: Float64Array.from(kept, (t) => Number(exact[t] / coarser)),
    scale: { constant, unit: multiply(unit, decimal(coarser)), error: Number((lost + coarser - 1n) / coarser) },
    unrounded: lost > 0n ? { weight: exact, unit } : undefined,
  };
}

interface EncodedRow extends GridFunction {
  readonly lower: number;
  readonly upper: number;
  readonly long?: LongRow;
}

/** Each side moves out by the rounding error, and then in to the nearest value that the row can take. */
function encodeRow({ body, lower, upper }: Constraint, expansion: Expansion): EncodedRow {
  const spins = inSpins(body, expansion);
  const row = onGrid(spins);
  const { scale, unrounded } = row;
  const { step, residue } = latticeOf(row);
  const mirrored = { ...scale, unit: negate(scale.unit) };
  const sides = {
    lower:
      lower === null ? -Infinity : 0 - roundDown(gridValue(mirrored, lower) + scale.error, { step, residue: -residue }),
    upper: upper === null ? Infinity : roundDown(gridValue(scale, upper) + scale.error, { step, residue }),
  };
  if (!unrounded) return { ...row, ...sides };
  const ends = [lower, upper].map((side) => (side === null ? null : subtract(side, scale.constant)));
  const places = Math.max(placesOf(unrounded.unit), ...ends.map((end) => placesOf(end ?? 0)));
  const [low, high] = ends.map((end) => (end === null ? null : scaled(end, places)));
  const unit = scaled(unrounded.unit, places);
  const pairs = { from: Int32Array.from(spins.first), to: Int32Array.from(spins.second) };
  return {
    ...row,
    ...sides,
    long: { ...pairs, weight: unrounded.weight.map((w) => w * unit), lower: low, upper: high },
  };
}

function stacked(rows: readonly EncodedRow[]): Rows {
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

function size(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return size(a);
}
