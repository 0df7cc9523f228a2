/**
 * The bound that a certificate proves. Its multipliers add to the objective terms that are not negative at any feasible
 * point, which gives `L(s) = K + sum over i < j of P_ij s_i s_j`. For any diagonal `d`, and the matrix `T` with `2d` on
 * its diagonal and `-P` off it, `2 L(s) = 2K + trace T - s'Ts`. All of this is formed in integers.
 */
import { demand } from "./error.js";
import type { ProgressMeter } from "./progress.js";
import type { ByteReader, Grid } from "./reader.js";
import { leastOfForm } from "./semidefinite.js";
import type { System } from "./system.js";

const MAX_VERTICES = 2001;

const MAX_CUT_LENGTH = 11;
/** With this much in all, the cuts' coefficients add up exactly in doubles. */
const MAX_CUT_TOTAL = 2 ** 45;
/** Extra binary places, so that the factor's entries can be whole. */
const SPARE_PLACES = 128;

interface Cuts extends Grid {
  /** Cut `c` is the literals from `start[c]` up to `start[c + 1]`. */
  readonly start: number[];
  readonly literals: number[];
}

interface Product extends Grid {
  readonly row: number;
  readonly literal: number;
}

interface Equality extends Grid {
  readonly row: number;
}

/** The greatest whole value that the objective can take at a feasible point of the node, or more. */
export async function certifiedBound(reader: ByteReader, node: System, meter: ProgressMeter): Promise<bigint> {
  const size = reader.count();
  demand(size === node.size, `its certificate is for ${size} vertices, but the node has ${node.size}`);
  demand(size <= MAX_VERTICES, `its certificate is for more than ${MAX_VERTICES} vertices`);
  const diagonal = reader.grid(size);
  const cuts = readCuts(reader, size);
  const products = readProducts(reader, node);
  const equalities = Array.from({ length: reader.length() }, () => ({
    row: readRow(reader, node),
    ...reader.grid(size),
  }));
  const finest = [diagonal, cuts, ...products, ...equalities].reduce(
    (least, grid) => Math.min(least, grid.exponent),
    0,
  );

  const sum = new Lagrangian(node, SPARE_PLACES - finest);
  sum.addRow(node.lower.length, 0, sum.whole(-1, 0));
  sum.addCuts(cuts);
  for (const [p, { row, literal, wholes, exponent }] of products.entries()) {
    if (p % 64 === 0 && meter.isDue) await meter.rest();
    sum.addProduct(row, literal, sum.whole(wholes[0], exponent));
  }
  for (const equality of equalities) {
    if (meter.isDue) await meter.rest();
    sum.addEquality(equality);
  }

  const matrix = sum.pairs.map((coefficient) => -coefficient);
  let twice = 2n * sum.constant;
  for (let i = 0; i < size; i++) {
    matrix[i * size + i] = 2n * sum.whole(diagonal.wholes[i], diagonal.exponent);
    twice += matrix[i * size + i];
  }
  return (twice - (await leastOfForm(matrix, size, meter))) >> BigInt(sum.places + 1);
}

/** `L`, times `2^places`. */
class Lagrangian {
  constant = 0n;
  /** `P_ij` is at `i * size + j`, for `i > j`. */
  readonly pairs: bigint[];

  constructor(
    private readonly node: System,
    readonly places: number,
  ) {
    this.pairs = new Array<bigint>(node.size * node.size).fill(0n);
  }

  whole(value: number, exponent: number): bigint {
    return BigInt(value) << BigInt(this.places + exponent);
  }

  /** Adds `multiplier * (side - function(s))`. */
  addRow(f: number, side: number, multiplier: bigint): void {
    const { constant, start, from, to, weight } = this.node;
    this.constant += multiplier * (BigInt(side) - BigInt(constant[f]));
    for (let t = start[f]; t < start[f + 1]; t++) this.add(from[t], to[t], multiplier * BigInt(-weight[t]));
  }

  /** Adds `multiplier * ((b's)^2 - 1)` for each cut. A sum of an odd number of spins is never zero. */
  addCuts({ start, literals, wholes, exponent }: Cuts): void {
    const { size } = this.node;
    const sums = new Float64Array(size * size);
    let constant = 0;
    for (let c = 0; c < wholes.length; c++) {
      constant += wholes[c] * (start[c + 1] - start[c] - 1);
      for (let k = start[c] + 1; k < start[c + 1]; k++) {
        for (let l = start[c]; l < k; l++) {
          const sign = 1 - 2 * ((literals[k] ^ literals[l]) & 1);
          sums[(literals[k] >> 1) * size + (literals[l] >> 1)] += 2 * sign * wholes[c];
        }
      }
    }
    const unit = this.whole(1, exponent);
    this.constant += BigInt(constant) * unit;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) if (sums[i * size + j] !== 0) this.add(i, j, BigInt(sums[i * size + j]) * unit);
    }
  }

  /** Adds `multiplier * (side - row(s)) * (1 + s_0 literal(s))`, with the side that makes it not negative. */
  addProduct(row: number, literal: number, multiplier: bigint): void {
    if (multiplier === 0n) return;
    const side = multiplier > 0n ? this.node.upper[row] : this.node.lower[row];
    demand(Number.isFinite(side), `a multiplier has the wrong sign for constraint ${row + 1}`);
    this.addRow(row, side, literal === 0 ? 2n * multiplier : multiplier);
    if (literal === 0) return;
    this.addTimesSpin(this.slackOf(row, side), literal >> 1, literal & 1 ? -multiplier : multiplier);
  }

  /** Adds `(side - row(s)) * s_0 * (vector's)`, which is zero. */
  addEquality({ row, wholes, exponent }: Equality): void {
    const side = this.node.upper[row];
    demand(side === this.node.lower[row], `constraint ${row + 1} is used as an equality, but is not one`);
    const slack = this.slackOf(row, side);
    for (const [k, whole] of wholes.entries())
      if (whole !== 0) this.addTimesSpin(slack, k, this.whole(whole, exponent));
  }

  /** `(side - row(s)) * s_0` as a linear form: pairs of a vertex and its coefficient. */
  private slackOf(row: number, side: number): [number, bigint][] {
    const { constant, start, from, to, weight } = this.node;
    const slack: [number, bigint][] = [[0, BigInt(side) - BigInt(constant[row])]];
    for (let t = start[row]; t < start[row + 1]; t++) {
      demand(from[t] === 0, "a constraint is multiplied by a spin, but is not linear");
      slack.push([to[t], BigInt(-weight[t])]);
    }
    return slack;
  }

  private addTimesSpin(form: readonly [number, bigint][], vertex: number, multiplier: bigint): void {
    for (const [other, coefficient] of form) this.add(other, vertex, multiplier * coefficient);
  }

  private add(i: number, j: number, coefficient: bigint): void {
    if (i === j) this.constant += coefficient;
    else this.pairs[Math.max(i, j) * this.node.size + Math.min(i, j)] += coefficient;
  }
}

function readCuts(reader: ByteReader, size: number): Cuts {
  const start = [0];
  const literals: number[] = [];
  for (let left = reader.length(); left > 0; left--) {
    const length = reader.count();
    demand(length % 2 === 1, "a cut has an even number of literals, and so is not valid");
    demand(length <= MAX_CUT_LENGTH, "a cut has too many literals");
    let literal = 0;
    for (let k = 0; k < length; k++) {
      literal += reader.count();
      demand(literal < 2 * size, "a cut names a vertex that the node does not have");
      literals.push(literal);
    }
    start.push(literals.length);
  }
  const grid = reader.grid(start.length - 1);
  let total = 0;
  for (const whole of grid.wholes) {
    demand(whole >= 0, "a cut has a negative multiplier");
    total += whole;
  }
  demand(total <= MAX_CUT_TOTAL, "the cuts' multipliers are too large");
  return { ...grid, start, literals };
}

function readProducts(reader: ByteReader, node: System): Product[] {
  const rows = Array.from({ length: reader.length() }, () => readRow(reader, node));
  const literals = rows.map(() => reader.count());
  const inRange = literals.every((literal) => literal < 2 * node.size);
  demand(inRange, "a product names a vertex that the node does not have");
  return rows.map((row, p) => ({ ...reader.grid(1), row, literal: literals[p] }));
}

function readRow(reader: ByteReader, node: System): number {
  const row = reader.count();
  demand(row < node.lower.length, "its certificate names a constraint that the model does not have");
  return row;
}
