/**
 * A model without constraints whose variables each take two values, as a cost in bits that is to be minimised. Proofs
 * rest on this, and on penalty-form.ts.
 */
import type { ModelData } from "./data.js";
import { add, compare, type Exact, multiply, negate, subtract } from "./exact.js";
import { entryAt } from "./exact-list.js";
import { addTerm, collected, isQuadratic, LINEAR, type Polynomial, polynomial } from "./polynomial.js";

/** Which value of each variable its bit stands for. Any choice is valid. */
export interface Polarity {
  /** Bit `i` is 0 where variable `i` is at its lower end, or at its upper end if it is complemented. */
  readonly complemented: readonly boolean[];
  /** A bit that is held at 0, as complementing all bits leaves the cost the same. */
  readonly reference?: number;
}

export function isQubo({ variables, objective, constraints }: ModelData): boolean {
  const hasTwoValues = variables.every(({ lower, upper, spin }) => spin || upper - lower <= 1);
  return constraints.length === 0 && isQuadratic(objective) && hasTwoValues;
}

export class Qubo {
  /** Collected. It is the objective, negated if that is maximised. */
  readonly cost: Polynomial;
  /** Variable `i` is `base[i] + step[i] * (bit i)`. A fixed one has no step. */
  readonly base: number[];
  readonly step: number[];
  /** False if there is a reference, and the cost lacks the symmetry that it needs. */
  readonly isValid: boolean;
  /** The most that clearing each bit can add to the cost, whatever the others are. */
  private readonly worth: Exact[];

  constructor(
    readonly model: ModelData,
    readonly polarity: Polarity,
  ) {
    const { complemented, reference } = polarity;
    this.base = model.variables.map(({ lower, upper }, i) => (complemented[i] ? upper : lower));
    this.step = model.variables.map(({ lower, upper }, i) => (complemented[i] ? lower - upper : upper - lower));
    this.cost = affineImage(model.objective, this.base, this.step, model.sense === "max" ? -1 : 1, true);
    this.isValid = reference === undefined || isSymmetric(this.cost, this.step.length);
    if (reference !== undefined) {
      this.step[reference] = 0;
      const free = this.step.map((step) => (step === 0 ? 0 : 1));
      this.cost = affineImage(
        this.cost,
        free.map(() => 0),
        free,
        1,
        true,
      );
    }
    this.worth = worthOfBits(this.cost, this.step.length);
  }

  /** The cost's coefficient on the product of two different bits. */
  weightOf(a: number, b: number): Exact {
    const { first, second, coefficients } = this.cost;
    const [i, j] = a < b ? [a, b] : [b, a];
    let [low, high] = [0, first.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (first[middle] < i || (first[middle] === i && second[middle] < j)) low = middle + 1;
      else high = middle;
    }
    return first[low] === i && second[low] === j ? entryAt(coefficients, low) : 0;
  }

  /**
   * Two bits are in conflict if, wherever both are set, clearing one does not raise the cost. An optimum with the fewest
   * bits set then has no conflict at all, so that all of them may be forbidden at once. Returns the least weight on their
   * product that makes it so, or undefined if they are not in conflict.
   */
  conflictOf(i: number, j: number): Exact | undefined {
    const weight = this.weightOf(i, j);
    const needed = this.worth[compare(this.worth[i], this.worth[j]) < 0 ? i : j];
    return compare(weight, 0) > 0 && compare(weight, needed) >= 0 ? needed : undefined;
  }

  /** The point with a bit of each of these conflicts cleared, which is no worse. */
  resolved(bits: readonly number[], conflicts: readonly (readonly [number, number])[]): number[] {
    const point = [...bits];
    for (const [i, j] of conflicts)
      if (point[i] && point[j]) point[compare(this.worth[i], this.worth[j]) < 0 ? i : j] = 0;
    return point;
  }

  /** The objective at a point of this cost. */
  inSense(cost: Exact): Exact {
    return this.model.sense === "max" ? negate(cost) : cost;
  }

  /** Reads no more bits than there are variables. */
  valuesAt(bits: ArrayLike<number>): number[] {
    return this.base.map((base, i) => base + this.step[i] * bits[i]);
  }

  /** The bits of this point, or of its mirror image if that is the one with the reference at 0. */
  bitsAt(values: ArrayLike<number>): number[] {
    const { reference } = this.polarity;
    const isMirrored = reference !== undefined && values[reference] !== this.base[reference];
    return this.base.map((base, i) => (this.step[i] !== 0 && (values[i] !== base) !== isMirrored ? 1 : 0));
  }
}

/** `factor` times a quadratic function of `base + step * y`, collected. If the `y` are bits, a square is its own root. */
export function affineImage(
  { constant, first, second, coefficients }: Polynomial,
  base: readonly Exact[],
  step: readonly Exact[],
  factor: Exact,
  areBits: boolean,
): Polynomial {
  const image = polynomial(multiply(factor, constant));
  const linear: Exact[] = base.map(() => 0);
  for (let t = 0; t < first.length; t++) {
    const i = first[t];
    const j = second[t];
    const coefficient = multiply(factor, entryAt(coefficients, t));
    const timesBase = j === LINEAR ? coefficient : base[j] === 0 ? 0 : multiply(coefficient, base[j]);
    if (timesBase !== 0) {
      image.constant = add(image.constant, multiply(timesBase, base[i]));
      linear[i] = add(linear[i], multiply(timesBase, step[i]));
    }
    if (j === LINEAR) continue;
    if (base[i] !== 0) linear[j] = add(linear[j], multiply(coefficient, multiply(base[i], step[j])));
    addTerm(image, multiply(coefficient, multiply(step[i], step[j])), i, areBits && i === j ? LINEAR : j);
  }
  for (const [i, coefficient] of linear.entries()) addTerm(image, coefficient, i);
  return collected(image);
}

/** Whether complementing every bit leaves the cost the same. */
function isSymmetric({ first, second, coefficients }: Polynomial, size: number): boolean {
  const sums = new Array<Exact>(size).fill(0);
  for (let t = 0; t < first.length; t++) {
    for (const i of [first[t], second[t] === LINEAR ? first[t] : second[t]])
      sums[i] = add(sums[i], entryAt(coefficients, t));
  }
  return sums.every((sum) => sum === 0);
}

function worthOfBits({ first, second, coefficients }: Polynomial, size: number): Exact[] {
  const worth = new Array<Exact>(size).fill(0);
  for (let t = 0; t < first.length; t++) {
    const coefficient = entryAt(coefficients, t);
    if (second[t] !== LINEAR && compare(coefficient, 0) > 0) continue;
    worth[first[t]] = subtract(worth[first[t]], coefficient);
    if (second[t] !== LINEAR) worth[second[t]] = subtract(worth[second[t]], coefficient);
  }
  return worth;
}
