/**
 * The user's model as functions of spins, rebuilt here with none of the solver's code. The proof only names a unit for
 * each function. Any unit is sound: weights are cut to whole units, and what is lost widens the rows and the bound.
 */

import type { ModelData, Variable } from "../../model/data.js";
import { add, decimal, type Exact, multiply, negate, placesOf, scaled, subtract } from "../../model/exact.js";
import { entriesIn } from "../../model/exact-list.js";
import { LIMITS } from "../../model/limits.js";
import { LINEAR, type Polynomial } from "../../model/polynomial.js";
import { demand } from "./error.js";

/**
 * Function `f` is `constant[f]` plus the terms `weight[t] * s[from[t]] * s[to[t]]` from `start[f]` up to `start[f + 1]`,
 * with `from < to`. The rows come first, and the objective, to be maximised, last. The sizes of one function's numbers
 * add up to at most 2^50, so that doubles hold every sum of them exactly.
 */
export interface System {
  readonly size: number;
  readonly constant: number[];
  readonly start: number[];
  readonly from: number[];
  readonly to: number[];
  readonly weight: number[];
  /** For each row. A missing side is infinite. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A function of the model is within `error` units of `constant + unit * (its terms)`. */
export interface ExactScale {
  readonly constant: Exact;
  readonly unit: Exact;
  readonly error: bigint;
  /** The sum of the weights' sizes. */
  readonly l1: bigint;
  /** The terms add up to `residue` and a multiple of `step`, at every point. */
  readonly step: bigint;
  readonly residue: bigint;
}

export interface Root {
  readonly system: System;
  /** Of the model's objective, negated if it is minimised. */
  readonly objective: ExactScale;
  /** Whether some row lost digits, so that `system` admits points that the model does not. */
  readonly isRelaxed: boolean;
}

/** Twice a variable, as pairs of a vertex and its coefficient, where `s_0 = 1`. */
export type Form = readonly (readonly [number, number])[];

const MAX_L1_NORM = 2n ** 50n;
/** The solver drops digits only to come under the greatest l1 norm, so a far smaller one means another model. */
const LEAST_ROUNDED_NORM = 2n ** 48n;
const OUT_OF_REACH = 2n ** 51n;

export function formsOf(variables: readonly Variable[]): { forms: Form[]; size: number } {
  let size = 1;
  const forms = variables.map(({ lower, upper, spin }) => {
    const form: [number, number][] = [[0, lower + upper]];
    for (let left = upper - lower, power = spin ? 2 : 1; left > 0; left -= power, power *= 2) {
      form.push([size++, -Math.min(power, left)]);
    }
    return form;
  });
  return { forms, size };
}

/** `units` holds the objective's, and then each row's. */
export function rootOf({ variables, sense, objective, constraints }: ModelData, units: readonly Exact[]): Root {
  const { forms, size } = formsOf(variables);
  const [lower, upper]: number[][] = [[], []];
  const system: System = { size, constant: [], start: [0], from: [], to: [], weight: [], lower, upper };
  let isRelaxed = false;
  for (const [r, row] of constraints.entries()) {
    const scale = append(system, inSpins(row.body, forms, size, 1), units[r + 1]);
    const mirrored = { ...scale, constant: negate(scale.constant), residue: -scale.residue };
    lower.push(row.lower === null ? -Infinity : -ceilingFor(negate(row.lower), mirrored));
    upper.push(row.upper === null ? Infinity : ceilingFor(row.upper, scale));
    isRelaxed ||= scale.error > 0n;
  }
  const goal = append(system, inSpins(objective, forms, size, sense === "max" ? 1 : -1), units[0]);
  return { system, objective: goal, isRelaxed };
}

/** The greatest value of the function's lattice that is at most `value`. */
export function roundDown(value: bigint, { step, residue }: ExactScale): bigint {
  return residue + step * floorDivide(value - residue, step);
}

/** The coefficient of `s_i s_j` for `i < j`, under the key `i * size + j`, and the constant under the key 0. */
function inSpins(body: Polynomial, forms: readonly Form[], size: number, sign: number): Map<number, Exact> {
  const fourfold = new Map<number, Exact>([[0, multiply(body.constant, 4)]]);
  for (const [t, coefficient] of entriesIn(body.coefficients).entries()) {
    for (const [i, a] of forms[body.first[t]]) {
      for (const [j, b] of body.second[t] === LINEAR ? [[0, 2]] : forms[body.second[t]]) {
        const key = i === j ? 0 : Math.min(i, j) * size + Math.max(i, j);
        fourfold.set(key, add(fourfold.get(key) ?? 0, multiply(multiply(coefficient, a), b)));
      }
    }
    demand(fourfold.size <= LIMITS.proofTerms + size, `proofs are for functions of up to ${LIMITS.proofTerms} terms`);
  }
  const quarter = decimal(BigInt(sign * 25), 2);
  for (const [key, value] of fourfold) fourfold.set(key, multiply(value, quarter));
  return fourfold;
}

/** Adds a function to the system, with its weights cut towards zero to whole units. */
function append(system: System, coefficients: Map<number, Exact>, unit: Exact): ExactScale {
  let places = placesOf(unit);
  for (const coefficient of coefficients.values()) places = Math.max(places, placesOf(coefficient));
  const divisor = scaled(unit, places);
  demand(divisor > 0n, "a unit is not positive");
  const degrees = new Map<number, bigint>();
  let [l1, lost, step, residue] = [0n, 0n, 0n, 0n];
  for (const [key, coefficient] of coefficients) {
    if (key === 0) continue;
    const whole = scaled(coefficient, places);
    const weight = whole / divisor;
    lost += magnitude(whole % divisor);
    if (weight === 0n) continue;
    const [from, to] = [Math.floor(key / system.size), key % system.size];
    system.from.push(from);
    system.to.push(to);
    system.weight.push(Number(weight));
    l1 += magnitude(weight);
    residue += weight;
    if (from !== 0) step = gcd(4n * weight, step);
    for (const end of from === 0 ? [to] : [from, to]) degrees.set(end, (degrees.get(end) ?? 0n) + weight);
  }
  const fits = l1 <= MAX_L1_NORM && (lost === 0n || (l1 >= LEAST_ROUNDED_NORM && isLong(coefficients, places)));
  demand(fits, "it is a proof of another model: its units do not fit the coefficients");
  for (const degree of degrees.values()) step = gcd(2n * degree, step);
  system.constant.push(0);
  system.start.push(system.weight.length);
  const error = -floorDivide(-lost, divisor);
  return { constant: coefficients.get(0) ?? 0, unit, error, l1, step: step || 1n, residue };
}

/** Whether no unit keeps all digits within the greatest l1 norm. Needless rounding would buy a claim some tolerance. */
function isLong(coefficients: Map<number, Exact>, places: number): boolean {
  let [l1, common] = [0n, 0n];
  for (const [key, coefficient] of coefficients) {
    const whole = key === 0 ? 0n : scaled(coefficient, places);
    l1 += magnitude(whole);
    common = gcd(whole, common);
  }
  return l1 > MAX_L1_NORM * common;
}

/** What the terms add up to at most, where the model's function is at most `side`. */
function ceilingFor(side: Exact, scale: ExactScale): number {
  const room = subtract(side, scale.constant);
  const places = Math.max(placesOf(room), placesOf(scale.unit));
  const units = floorDivide(scaled(room, places), scaled(scale.unit, places));
  const near = units > OUT_OF_REACH ? OUT_OF_REACH : units < -OUT_OF_REACH ? -OUT_OF_REACH : units;
  return Number(roundDown(near + scale.error, scale));
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** For a positive divisor. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}
