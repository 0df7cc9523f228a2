/**
 * A model's own integer variables, with the slope of the objective along each, in doubles. It only guides a search:
 * every point that comes of it is valued again on the exact encoding.
 */

import { type Adjacency, adjacencyOf } from "../../../core/adjacency.js";
import type { Random } from "../../../core/random.js";
import type { ModelData } from "../../model/data.js";
import { subtract, toNumber } from "../../model/exact.js";
import { entriesIn, entryAt } from "../../model/exact-list.js";
import { collected, LINEAR } from "../../model/polynomial.js";
import type { Expansion } from "../../reformulate/expansion.js";

interface Entries {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
}

/** To be maximised. Plain data, fit to send to a thread. */
export interface IntegerModel {
  readonly expansion: Expansion;
  readonly upper: Float64Array;
  /** 2 for a spin, and otherwise 1. */
  readonly step: Float64Array;
  readonly linear: Float64Array;
  readonly square: Float64Array;
  readonly products: Entries;
  /** The linear constraints: each entry runs from a variable to a row, whose numbers follow the variables'. */
  readonly entries: Entries;
  readonly sides: readonly (readonly [lower: number, upper: number])[];
}

type Lists = [from: number[], to: number[], weight: number[]];

export function integerModel(
  { variables, sense, objective, constraints }: ModelData,
  expansion: Expansion,
): IntegerModel {
  const n = variables.length;
  const [linear, square] = [new Float64Array(n), new Float64Array(n)];
  const products: Lists = [[], [], []];
  const entries: Lists = [[], [], []];
  const push = (lists: Lists, ...entry: number[]): void => {
    for (let k = 0; k < 3; k++) lists[k].push(entry[k]);
  };
  entriesIn(objective.coefficients).forEach((coefficient, t) => {
    const [i, j, weight] = [
      objective.first[t],
      objective.second[t],
      toNumber(coefficient) * (sense === "max" ? 1 : -1),
    ];
    if (j === LINEAR) linear[i] += weight;
    else if (j === i) square[i] += weight;
    else push(products, i, j, weight);
  });
  const rows = constraints.filter(({ body }) => body.second.every((j) => j === LINEAR));
  const sides = rows.map(({ body, lower, upper }, r): [number, number] => {
    const { first, coefficients, constant } = collected(body);
    for (const [t, i] of first.entries()) push(entries, i, n + r, toNumber(entryAt(coefficients, t)));
    return [
      lower === null ? -Infinity : toNumber(subtract(lower, constant)),
      upper === null ? Infinity : toNumber(subtract(upper, constant)),
    ];
  });
  const packed = ([from, to, weight]: Lists): Entries => ({
    from: new Int32Array(from),
    to: new Int32Array(to),
    weight: new Float64Array(weight),
  });
  const upper = Float64Array.from(variables, (variable) => variable.upper);
  const step = Float64Array.from(variables, ({ spin }) => (spin ? 2 : 1));
  return { expansion, upper, step, linear, square, products: packed(products), entries: packed(entries), sides };
}

export class IntegerState {
  readonly values: Float64Array;
  /** The objective, but for its constant. */
  total = 0;
  private readonly slope: Float64Array;
  private readonly activity: Float64Array;
  private readonly products: Adjacency;
  private readonly entries: Adjacency;

  constructor(
    private readonly model: IntegerModel,
    values: Float64Array,
  ) {
    const n = values.length;
    this.values = new Float64Array(n);
    this.slope = model.linear.slice();
    this.activity = new Float64Array(n + model.sides.length);
    this.products = adjacencyOf(n, model.products);
    this.entries = adjacencyOf(this.activity.length, model.entries);
    for (let i = 0; i < n; i++) this.set(i, values[i]);
  }

  gain(i: number, value: number): number {
    return (value - this.values[i]) * (this.model.square[i] * (value + this.values[i]) + this.slope[i]);
  }

  set(i: number, value: number): void {
    const change = value - this.values[i];
    if (change === 0) return;
    this.total += this.gain(i, value);
    this.values[i] = value;
    spread(this.products, this.model.products.weight, i, change, this.slope);
    spread(this.entries, this.model.entries.weight, i, change, this.activity);
  }

  /** The top of a concave parabola, or else the better end. */
  bestValue(i: number): number {
    const [low, high] = this.range(i);
    const top = Math.round(-this.slope[i] / (2 * this.model.square[i]));
    if (this.model.square[i] < 0 && this.model.step[i] === 1 && low < top && top < high) return top;
    return this.gain(i, high) > this.gain(i, low) ? high : low;
  }

  /** A lower value if there is room below, and otherwise a higher one. */
  randomValue(i: number, random: Random): number {
    const [low, high] = this.range(i);
    const [value, step] = [this.values[i], this.model.step[i]];
    if (low < value) return value - step * random.between(1, (value - low) / step);
    return high > value ? value + step * random.between(1, (high - value) / step) : value;
  }

  /** The values that take no linear constraint further from holding. */
  private range(i: number): [low: number, high: number] {
    const { expansion, upper, step, sides, entries } = this.model;
    const { start, neighbour, term } = this.entries;
    let down = this.values[i] - expansion.lower[i];
    let up = upper[i] - this.values[i];
    for (let arc = start[i]; arc < start[i + 1]; arc++) {
      const weight = entries.weight[term[arc]];
      const [lowest, highest] = sides[neighbour[arc] - this.values.length];
      const below = Math.max(0, this.activity[neighbour[arc]] - lowest) / Math.abs(weight);
      const above = Math.max(0, highest - this.activity[neighbour[arc]]) / Math.abs(weight);
      if ((weight > 0 ? below : above) < down) down = weight > 0 ? below : above;
      if ((weight > 0 ? above : below) < up) up = weight > 0 ? above : below;
    }
    return [this.values[i] - step[i] * Math.floor(down / step[i]), this.values[i] + step[i] * Math.floor(up / step[i])];
  }
}

function spread(adjacency: Adjacency, weight: Float64Array, i: number, change: number, sums: Float64Array): void {
  const { start, neighbour, term } = adjacency;
  for (let arc = start[i]; arc < start[i + 1]; arc++) sums[neighbour[arc]] += change * weight[term[arc]];
}
