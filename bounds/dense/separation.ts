/** Finds violated cuts, and violated products of linear inequalities with a literal, for a dense primal matrix. */

import { isLinear } from "../../core/rows.js";
import { separate } from "../cuts.js";
import { CUT_SLOTS } from "../multipliers.js";
import { annealCuts, type Request } from "./annealing.js";
import type { Frame } from "./frame.js";
import { keyOf, type Prices, type Product } from "./prices.js";

export interface Found {
  readonly count: number;
  /** The largest `(1 - b'Xb) / 2` among the cuts, or zero. */
  readonly worst: number;
}

/** Gathers one round's new cuts, a size at a time. */
export class Harvest {
  private known: Uint16Array;
  private readonly gram: Float32Array;

  constructor(
    private readonly frame: Frame,
    private readonly x: Float64Array,
    private readonly prices: Prices,
  ) {
    this.known = prices.literals;
    this.gram = new Float32Array(x);
  }

  get literals(): Uint16Array {
    return this.known.subarray(this.prices.literals.length);
  }

  /** Triangles by a full scan, and larger cuts by local search from known ones, which may also end at a smaller size. */
  search({ length, count, violation, trials }: Request): Found {
    const { size, setting } = this.frame;
    if (size < 3 || count === 0) return { count: 0, worst: 0 };
    const cuts = { literals: this.known, multipliers: new Float64Array(this.known.length / CUT_SLOTS) };
    const most = Math.min(count, 2 * size * size);
    const searches = Math.min(trials, 2 * size * size);
    const plan = {
      most,
      triangles: length === 3 ? most : 0,
      searches,
      maxSize: length,
      violation: Math.min(violation, 1),
    };
    return this.take(separate({ gram: this.gram, size, cuts, seed: setting.random.seed(), ...plan }).literals);
  }

  anneal(request: Request): Found {
    return this.take(annealCuts(this.frame.size, this.x, this.known, request, this.frame.setting));
  }

  private take(literals: Uint16Array): Found {
    const { x, known } = this;
    const { size } = this.frame;
    this.known = new Uint16Array(known.length + literals.length);
    this.known.set(known);
    this.known.set(literals, known.length);
    let worst = 0;
    for (let at = 0; at < literals.length; at += CUT_SLOTS) {
      let value = literals[at];
      for (let a = at + 1; a <= at + literals[at]; a++) {
        for (let b = at + 1; b < a; b++) {
          value += ((literals[a] ^ literals[b]) & 1 ? -2 : 2) * x[(literals[a] >> 1) * size + (literals[b] >> 1)];
        }
      }
      worst = Math.max(worst, (1 - value) / 2);
    }
    return { count: literals.length / CUT_SLOTS, worst };
  }
}

/** The most violated new products, until they hold a few matrices' worth of terms. */
export function findProducts({ size: n, problem: { rows } }: Frame, x: Float64Array, prices: Prices): Product[] {
  const known = new Set(prices.products.map(keyOf));
  const found: { product: Product; violation: number }[] = [];
  const slack = new Float64Array(n);
  for (const { row, literal, sign } of prices.products) {
    if (literal !== 0 || !isLinear(rows, row)) continue;
    const side = sign > 0 ? rows.upper[row] : rows.lower[row];
    let squares = 0;
    for (let v = 0; v < n; v++) slack[v] = side * x[v];
    for (let t = rows.start[row]; t < rows.start[row + 1]; t++) {
      squares += rows.weight[t] ** 2;
      for (let v = 0, at = rows.to[t] * n; v < n; v++) slack[v] -= rows.weight[t] * x[at + v];
    }
    const norm = Math.sqrt(2 * squares + side ** 2);
    for (let v = 1; v < n; v++) {
      const violation = (Math.abs(slack[v]) - sign * slack[0]) / norm;
      if (!(violation > 0.005)) continue;
      const product = { row, literal: 2 * v + (sign * slack[v] > 0 ? 1 : 0), sign };
      if (!known.has(keyOf(product))) found.push({ product, violation });
    }
  }
  let room = 2 * n * n;
  const fits = ({ row }: Product): boolean => {
    room -= rows.start[row + 1] - rows.start[row] + n / 5;
    return room > 0;
  };
  return found
    .sort((a, b) => b.violation - a.violation)
    .map(({ product }) => product)
    .filter(fits);
}
