/**
 * The cutting-plane model of the partial Lagrangian, and its proximal step. Each primal matrix `X_i` gives the minorant
 * `objective(X_i) + gamma' slacks(X_i)`. The matrices themselves are kept, as in BiqMac (Rendl, Rinaldi and Wiegele,
 * 2010), so that the model survives a change of cuts. The step is found through its dual, a concave problem in the
 * weights of the matrices, by a semismooth Newton method.
 */
import type { Algebra } from "../dense/algebra.js";
import type { ConstraintPool, Dualised } from "../dense/constraint-pool.js";
import { addTimes, dot, rescale } from "../vectors.js";

/** The size of the model, and the effort spent on its step. */
const MODEL = {
  /** Matrices kept whatever their size, since fewer make a poor model. */
  minCapacity: 4,
  /** More matrices than this seldom have weight at once. */
  maxCapacity: 24,
  /** Entries of all the matrices together, which bounds the memory. */
  entries: 2e7,
  /** The step is found to within this share of its fall, as the model is itself rough. */
  tolerance: 0.1,
  /** Newton steps; they converge fast, and an inexact step is still valid. */
  maxIterations: 6,
  /** Newton steps that share a Hessian, which is their dearest part. */
  hessianInterval: 3,
  /** The share of the step's tolerance that each Newton direction may use. */
  newtonTolerance: 0.25,
  /** Moves for each matrix in finding a direction, which ends a zigzag. */
  pairMoves: 40,
  /** The divisor of a Newton step that does not ascend. */
  backtrack: 3,
  /** A shorter Newton step is not worth taking. */
  leastLength: 1e-3,
};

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
    this.capacity = Math.max(MODEL.minCapacity, Math.min(MODEL.maxCapacity, Math.floor(MODEL.entries / size ** 2)));
  }

  add(x: Float64Array, objective: number, pool: ConstraintPool): void {
    const elements = this.elements.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
    if (elements.length >= this.capacity) merge(elements[elements.length - 2], elements.pop() as Element);
    elements.push({ x: x.slice(), objective, slacks: pool.slacksAt(x), weight: elements.length === 0 ? 1 : 0 });
    this.elements = elements;
  }

  clear(): void {
    this.elements = [];
  }

  changePool(pool: ConstraintPool): void {
    for (const element of this.elements) element.slacks = pool.slacksAt(element.x);
  }

  /** The convex combination of the matrices that the last step chose. */
  primal(): Float64Array {
    const x = new Float64Array(this.elements[0].x.length);
    for (const element of this.elements) if (element.weight > 0) addTimes(x, element.weight, element.x);
    return x;
  }

  /** Minimises `model(gamma) + |gamma - centre|^2 / 2t`, to within a small share of its fall from `centreValue`. */
  step(centre: Dualised, centreValue: number, t: number): { gamma: Float64Array; model: number } {
    const { elements } = this;
    const objectives = Float64Array.from(elements, ({ objective }) => objective);
    let weights: Float64Array = Float64Array.from(elements, ({ weight }) => weight);
    let slacks = this.combined(weights);
    let { gamma, value } = minimiser(centre, slacks, t);
    let hessian: Float64Array | undefined;
    for (let iteration = 0; ; iteration++) {
      const heights = objectives.map((objective, i) => objective + dot(elements[i].slacks, gamma));
      const mean = dot(weights, heights);
      const tolerance = MODEL.tolerance * Math.abs(centreValue - mean);
      if (iteration === MODEL.maxIterations || !(Math.max(...heights) - mean > tolerance)) {
        for (const [i, element] of elements.entries()) element.weight = weights[i];
        return { gamma, model: mean };
      }
      if (!hessian || iteration % MODEL.hessianInterval === 0) hessian = this.curvature(centre.pool, gamma, t);
      const move = newtonMove(weights, heights, hessian, MODEL.newtonTolerance * tolerance);
      const change = this.combined(move);
      for (let length = 1; length > MODEL.leastLength; length /= MODEL.backtrack) {
        const tried = slacks.slice();
        addTimes(tried, length, change);
        const response = minimiser(centre, tried, t);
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

  /** Minus the dual's Hessian, to which only the multipliers that are off their lower bounds contribute. */
  private curvature({ lowerBounds }: ConstraintPool, gamma: Float64Array, t: number): Float64Array {
    const k = this.elements.length;
    const slacks = this.elements.map((element) => element.slacks);
    if (this.columns.length < k * gamma.length) this.columns = new Float64Array(2 * k * gamma.length);
    const { columns } = this;
    let end = 0;
    for (let j = 0; j < gamma.length; j++) {
      if (gamma[j] > lowerBounds[j]) for (let i = 0; i < k; i++) columns[end++] = slacks[i][j];
    }
    const hessian = new Float64Array(k * k);
    this.algebra.gram(k, end / k, columns, hessian);
    return rescale(hessian, t);
  }
}

/** The multipliers that minimise `gamma' slacks + |gamma - centre|^2 / 2t`, and that minimum. */
function minimiser(centre: Dualised, slacks: Float64Array, t: number): { gamma: Float64Array; value: number } {
  const [from, lowerBounds] = [centre.gamma, centre.pool.lowerBounds];
  const gamma = new Float64Array(from.length);
  let value = 0;
  for (let j = 0; j < from.length; j++) {
    gamma[j] = Math.max(lowerBounds[j], from[j] - t * slacks[j]);
    value += gamma[j] * slacks[j] + (gamma[j] - from[j]) ** 2 / (2 * t);
  }
  return { gamma, value };
}

/** Maximises a concave quadratic over the simplex, by moving weight within the worst pair again and again. */
function newtonMove(weights: Float64Array, gradient: Float64Array, hessian: Float64Array, tolerance: number) {
  const k = weights.length;
  const [next, slope] = [weights.slice(), gradient.slice()];
  for (let moves = 0; moves < MODEL.pairMoves * k; moves++) {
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
