/**
 * What the bundle and quasi-Newton bounds share: the scaled objective, the best multipliers so far, and the slicing of
 * their main loop. That loop is a generator, which yields after each dense factorisation or so; it can therefore read
 * like its paper, and still stop at once when the target is met or time is up.
 */
import { type Equality, type Multipliers, NO_CUTS, NO_RLT_ROWS } from "../multipliers.js";
import type { Factor, Relaxation, RelaxationOptions, RelaxationProgress, WarmStart } from "../relaxation.js";
import { RltSeparator } from "../rlt.js";
import type { Subproblem } from "../subproblem.js";
import { dot, rescale, sum, toUnitDiagonal } from "../vectors.js";
import { type Algebra, chooseAlgebra } from "./algebra.js";
import type { Dualised } from "./constraint-pool.js";

export type Steps<Result = void> = Generator<undefined, Result>;

/** Multipliers and the bound that they give, in scaled units. */
export interface DualPoint {
  readonly value: number;
  readonly diagonal: Float64Array;
  readonly dualised?: Dualised;
  readonly equalities?: () => Equality[];
}

/** A slice takes a few milliseconds, and a step takes time with the cube of the size. */
const SLICE = {
  /** Steps in a slice at the size below. */
  steps: 40,
  /** The size at which that count holds. */
  size: 100,
  /** A small node gets at most so many times more, as its steps have other costs too. */
  maxFactor: 10,
};
/** The step from the primal matrix towards the identity, which makes it definite enough to factor. */
const INTERIOR = 1e-5;

export class DenseRelaxation implements Relaxation {
  readonly size: number;
  readonly algebra: Algebra;
  readonly rltSeparator: RltSeparator;
  /** The objective is `constant + unit * <cost, X>`, where the rows of `cost` have a mean square norm of one. */
  readonly cost: Float64Array;
  readonly unit: number;
  /** In scaled units, and -Infinity when the aim is to converge. */
  target = -Infinity;
  best: DualPoint;
  readonly parameters: Record<string, number> = {};
  private primal: Float64Array | undefined;
  private moved = false;
  private exhausted = false;
  /** The bound that was last offered for certifying. */
  private offered = Infinity;
  private readonly steps: Steps;

  constructor(
    readonly problem: Subproblem,
    readonly options: RelaxationOptions,
    method: (node: DenseRelaxation) => Steps,
  ) {
    const { size, weights } = problem;
    this.size = size;
    this.algebra = chooseAlgebra(options.notice);
    const { lower, upper } = problem.rows;
    this.rltSeparator = new RltSeparator(
      problem,
      [...lower.keys()].filter((row) => lower[row] < upper[row]),
    );
    this.unit = Math.sqrt(dot(weights, weights) / size) / 2 || 1;
    this.cost = rescale(weights.slice(), 0.5 / this.unit);
    const diagonal = new Float64Array(size);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) diagonal[i] += Math.abs(this.cost[i * size + j]);
    this.best = { value: sum(diagonal), diagonal };
    this.steps = method(this);
  }

  /** How far the best bound is above the target. */
  get gap(): number {
    return this.best.value - this.target;
  }

  /** Keeps the multipliers if their bound is the best so far. Their arrays must not change afterwards. */
  record(value: number, multipliers: () => Omit<DualPoint, "value">): void {
    if (value < this.best.value && Number.isFinite(value)) this.best = { value, ...multipliers() };
  }

  /** Ends a round with this primal matrix, which has a unit diagonal and must not change afterwards. */
  publish(primal: Float64Array): void {
    this.primal = primal;
    this.moved = true;
  }

  advance(target: number): RelaxationProgress {
    const { problem, options } = this;
    if (options.aim !== "converge") this.target = (target - problem.constant) / this.unit;
    this.moved = false;
    const steps = SLICE.steps * Math.min(SLICE.maxFactor, (SLICE.size / this.size) ** 3);
    for (let left = steps; left > 0 && options.timeLeft() > 0; left--) {
      this.exhausted = this.steps.next().done === true;
      if (this.exhausted || this.moved || this.isPromising()) break;
    }
    const promising = this.isPromising() || (this.exhausted && this.gap < 0);
    if (promising) this.offered = this.best.value;
    const { moved, exhausted } = this;
    return { estimate: problem.constant + this.unit * this.best.value, promising, moved, exhausted };
  }

  /** After a refusal, the margin must double before the next try. */
  private isPromising(): boolean {
    return this.gap < Math.min(0, 2 * (this.offered - this.target));
  }

  multipliers(): Multipliers {
    const { diagonal, dualised, equalities } = this.best;
    return {
      diagonal: rescale(diagonal.slice(), this.unit),
      ...(dualised?.pool.exported(dualised.gamma, this.unit) ?? { cuts: NO_CUTS, products: NO_RLT_ROWS }),
      equalities: equalities?.().map(({ row, vector }) => ({ row, vector: rescale(vector.slice(), this.unit) })) ?? [],
    };
  }

  /** The Cholesky factor of the last primal matrix, after a small step towards the identity. */
  factor(): Factor {
    const { size: n, primal } = this;
    const values = new Float32Array(n * n);
    const triangle = primal && rescale(primal.slice(), 1 - INTERIOR);
    for (let i = 0; triangle && i < n; i++) triangle[i * n + i] = 1;
    if (triangle && this.algebra.cholesky(n, triangle)) {
      for (let i = 0; i < n; i++) for (let k = 0; k <= i; k++) values[i * n + k] = triangle[k * n + i];
    } else for (let i = 0; i < n; i++) values[i * n + i] = 1;
    return { rank: n, values };
  }

  warmStart(): WarmStart {
    const { diagonal, cuts, products } = this.multipliers();
    return { factor: this.factor(), diagonal, cuts, products, parameters: { ...this.parameters } };
  }

  /** The parent's primal matrix, in this node's vertices. */
  inheritedPrimal(): Float64Array | undefined {
    if (!this.options.warm) return undefined;
    const { rank, values } = this.options.warm.factor;
    const n = this.size;
    const [columns, x] = [new Float64Array(n * rank), new Float64Array(n * n)];
    for (let i = 0; i < n; i++) for (let k = 0; k < rank; k++) columns[k * n + i] = values[i * rank + k] || 0;
    this.algebra.gram(n, rank, columns, x);
    return toUnitDiagonal(n, x);
  }
}
