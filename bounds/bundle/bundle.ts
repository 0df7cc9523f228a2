/**
 * The cutting-plane model of the partial Lagrangian, and its proximal step. Each primal matrix `X_i` gives the minorant
 * `objective(X_i) + gamma' slacks(X_i)`. The matrices themselves are kept, as in BiqMac (Rendl, Rinaldi and Wiegele,
 * 2010), so that the model survives a change of cuts. The step is found through its dual, a concave problem in the
 * weights of the matrices, by a semismooth Newton method.
 */
import type { Algebra } from "../dense/algebra.js";
import type { Priced, Prices } from "../dense/prices.js";
import { addTimes, dot, rescale } from "../dense/vectors.js";

interface Element {
  readonly x: Float64Array;
  objective: number;
  slacks: Float64Array;
  weight: number;
}

export class Bundle {
  private elements: Element[] = [];
  private columns = new Float64Array();
  private readonly capacity: number;

  constructor(
    size: number,
    private readonly algebra: Algebra,
  ) {
    this.capacity = Math.max(4, Math.min(24, Math.floor(2e7 / size ** 2)));
  }

  add(x: Float64Array, objective: number, prices: Prices): void {
    const elements = this.elements.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
    if (elements.length >= this.capacity) merge(elements[elements.length - 2], elements.pop() as Element);
    elements.push({ x: x.slice(), objective, slacks: prices.slacksAt(x), weight: elements.length === 0 ? 1 : 0 });
    this.elements = elements;
  }

  clear(): void {
    this.elements = [];
  }

  reprice(prices: Prices): void {
    for (const element of this.elements) element.slacks = prices.slacksAt(element.x);
  }

  /** The convex combination of the matrices that the last step chose. */
  primal(): Float64Array {
    const x = new Float64Array(this.elements[0].x.length);
    for (const element of this.elements) if (element.weight > 0) addTimes(x, element.weight, element.x);
    return x;
  }

  /** Minimises `model(gamma) + |gamma - centre|^2 / 2t`, to within a small share of its fall from `centreValue`. */
  step(centre: Priced, centreValue: number, t: number): { gamma: Float64Array; model: number } {
    const { elements } = this;
    const objectives = Float64Array.from(elements, ({ objective }) => objective);
    let weights: Float64Array = Float64Array.from(elements, ({ weight }) => weight);
    let slacks = this.combined(weights);
    let { gamma, value } = respond(centre, slacks, t);
    let hessian: Float64Array | undefined;
    for (let iteration = 0; ; iteration++) {
      const heights = objectives.map((objective, i) => objective + dot(elements[i].slacks, gamma));
      const mean = dot(weights, heights);
      const tolerance = 0.1 * Math.abs(centreValue - mean);
      if (iteration === 6 || !(Math.max(...heights) - mean > tolerance)) {
        for (const [i, element] of elements.entries()) element.weight = weights[i];
        return { gamma, model: mean };
      }
      if (!hessian || iteration % 3 === 0) hessian = this.curvature(centre.prices, gamma, t);
      const move = newtonMove(weights, heights, hessian, tolerance / 4);
      const change = this.combined(move);
      for (let length = 1; length > 1e-3; length /= 3) {
        const tried = slacks.slice();
        addTimes(tried, length, change);
        const response = respond(centre, tried, t);
        if (response.value + length * dot(move, objectives) <= value) continue;
        ({ gamma, value } = response);
        slacks = tried;
        weights = weights.map((weight, i) => Math.max(0, weight + length * move[i]));
        break;
      }
    }
  }

  private combined(weights: Float64Array): Float64Array {
    const slacks = new Float64Array(this.elements[0].slacks.length);
    for (const [i, element] of this.elements.entries())
      if (weights[i] !== 0) addTimes(slacks, weights[i], element.slacks);
    return slacks;
  }

  /** Minus the dual's Hessian, to which only the multipliers that are off their floor contribute. */
  private curvature({ floor }: Prices, gamma: Float64Array, t: number): Float64Array {
    const k = this.elements.length;
    const slacks = this.elements.map((element) => element.slacks);
    if (this.columns.length < k * gamma.length) this.columns = new Float64Array(2 * k * gamma.length);
    const { columns } = this;
    let end = 0;
    for (let j = 0; j < gamma.length; j++) {
      if (gamma[j] > floor[j]) for (let i = 0; i < k; i++) columns[end++] = slacks[i][j];
    }
    const hessian = new Float64Array(k * k);
    this.algebra.gram(k, end / k, columns, hessian);
    return rescale(hessian, t);
  }
}

/** The multipliers that minimise `gamma' slacks + |gamma - centre|^2 / 2t`, and that minimum. */
function respond(centre: Priced, slacks: Float64Array, t: number): { gamma: Float64Array; value: number } {
  const [from, floor] = [centre.gamma, centre.prices.floor];
  const gamma = new Float64Array(from.length);
  let value = 0;
  for (let j = 0; j < from.length; j++) {
    gamma[j] = Math.max(floor[j], from[j] - t * slacks[j]);
    value += gamma[j] * slacks[j] + (gamma[j] - from[j]) ** 2 / (2 * t);
  }
  return { gamma, value };
}

/** Maximises a concave quadratic over the simplex, by moving weight within the worst pair again and again. */
function newtonMove(weights: Float64Array, gradient: Float64Array, hessian: Float64Array, tolerance: number) {
  const k = weights.length;
  const [next, slope] = [weights.slice(), gradient.slice()];
  for (let moves = 0; moves < 40 * k; moves++) {
    let up = 0;
    let down = -1;
    for (let i = 0; i < k; i++) {
      if (slope[i] > slope[up]) up = i;
      if (next[i] > 0 && (down < 0 || slope[i] < slope[down])) down = i;
    }
    if (!(slope[up] - slope[down] > tolerance)) break;
    const bend = Math.max(0, hessian[up * k + up] + hessian[down * k + down] - 2 * hessian[up * k + down]);
    const amount = Math.min(next[down], (slope[up] - slope[down]) / bend);
    next[up] += amount;
    next[down] -= amount;
    for (let i = 0; i < k; i++) slope[i] -= amount * (hessian[up * k + i] - hessian[down * k + i]);
  }
  return next.map((weight, i) => weight - weights[i]);
}

/** Replaces `kept` by the weighted mean of the two. */
function merge(kept: Element, other: Element): void {
  kept.weight += other.weight;
  const share = other.weight / kept.weight;
  addTimes(rescale(kept.x, 1 - share), share, other.x);
  addTimes(rescale(kept.slacks, 1 - share), share, other.slacks);
  kept.objective += share * (other.objective - kept.objective);
}
