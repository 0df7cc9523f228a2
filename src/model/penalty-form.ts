/**
 * A QUBO with its squared rows made constraints again. The squares are subtracted exactly, so any guess at the rows is
 * safe. Each row gets two whole variables, for how far it is missed on either side, which cost what the square did. A
 * relaxation pays for those in proportion, where it paid only the square of a small violation. They have a limited
 * range, and `beyond` bounds the points that this leaves out. Proofs rest on the very form that comes out.
 */
import { binary, type Constraint, type ModelData, type Variable } from "./data.js";
import { add, compare, type Exact, multiply, negate } from "./exact.js";
import { entryAt } from "./exact-list.js";
import { addMultiple, addTerm, collected, LINEAR, type Polynomial, polynomial } from "./polynomial.js";
import type { Polarity, Qubo } from "./qubo.js";
import { fillSlack, slacksOf, withoutSlack } from "./slack-bits.js";
import { termwiseBound } from "./termwise.js";

/** The penalty `weight * (a'z - lower) * (a'z - upper)`, with whole `a` and sides, and a positive weight. */
export interface SquaredRow {
  readonly bits: readonly number[];
  readonly coefficients: readonly number[];
  readonly lower: number;
  /** `lower`, or one more. */
  readonly upper: number;
  readonly weight: Exact;
}

/** By how much a row may fall short, and by how much it may pass its upper side. */
export type Leeway = readonly [below: number, above: number];

/**
 * What becomes of the conflicts that are left beside the rows. They stay as they are, or become constraints, or keep only
 * twice the weight that they need, since a larger one only spoils the relaxation's scale.
 */
export const CONFLICT_TREATMENTS = ["kept", "forbidden", "capped"] as const;
export type ConflictTreatment = (typeof CONFLICT_TREATMENTS)[number];

/** All that a proof or a checkpoint needs to build the form again. */
export interface PenaltyPlan extends Polarity {
  readonly rows: readonly SquaredRow[];
  readonly leeways: readonly Leeway[];
  readonly treatment: ConflictTreatment;
}

export class PenaltyForm {
  /** The cost without the squares, and with its conflicts treated. */
  readonly remainder: Polynomial;
  /** None if they are kept. */
  readonly conflicts: (readonly [number, number])[] = [];
  /** The remainder is nowhere less. */
  readonly floor: Exact;
  /** The most by which an optimum may have to miss each row. */
  readonly reach: readonly Leeway[];
  private readonly bits: Variable[];
  private readonly slacks: number[][];

  constructor(
    readonly qubo: Qubo,
    readonly rows: readonly SquaredRow[],
    readonly treatment: ConflictTreatment,
  ) {
    this.bits = qubo.model.variables.map(({ name }, i) => ({ ...binary(name), upper: qubo.step[i] === 0 ? 0 : 1 }));
    const rest = rows.length > 0 ? withoutSquares(qubo.cost, rows) : qubo.cost;
    this.remainder = treatment === "kept" ? rest : this.withConflictsTreated(rest);
    this.floor = termwiseBound({ sense: "min", variables: this.bits, objective: this.remainder, constraints: [] });
    this.reach = rows.map((row) => this.reachOf(row));
    const fixed = [...qubo.step.keys()].filter((i) => qubo.step[i] === 0);
    this.slacks = rows.length > 0 ? slacksOf(rows, this.remainder, [...fixed, ...this.conflicts.flat()]) : [];
  }

  /** The floor, in the model's own sense. */
  get bound(): Exact {
    return this.qubo.inSense(this.floor);
  }

  /** The user's bits for a point of `model`, with its conflicts resolved and its slack bits set. They cost no more. */
  completed(values: ArrayLike<number>): number[] {
    const point = this.qubo.resolved(Array.from(values).slice(0, this.bits.length), this.conflicts);
    for (const [r, row] of this.rows.entries()) fillSlack(point, row, this.slacks[r]);
    return point;
  }

  /** The user's bits come first. The user's optimum is no better than this model's, or else no better than `beyond`. */
  model(leeways: readonly Leeway[]): ModelData {
    const { sense } = this.qubo.model;
    const sign = sense === "max" ? -1 : 1;
    const variables = [...this.bits];
    const objective = addMultiple(polynomial(), sign, this.remainder);
    const constraints = this.rows.map((row, r): Constraint => {
      const { bits, coefficients, lower, upper } = withoutSlack(row, this.slacks[r]);
      const body = polynomial();
      for (const [k, bit] of bits.entries()) addTerm(body, coefficients[k], bit);
      for (const [side, most] of leeways[r].entries()) {
        if (most === 0) continue;
        const miss = variables.push({ ...binary(`miss ${side} of ${r}`), upper: most }) - 1;
        addTerm(body, side === 0 ? 1 : -1, miss);
        addTerm(objective, multiply(sign, row.weight), miss, most === 1 ? LINEAR : miss);
        addTerm(objective, multiply(sign * (row.upper - row.lower), row.weight), miss);
      }
      return { name: `row${r + 1}`, body, lower, upper };
    });
    // One row holds all conflicts of a bit, as a row for each would take longer to set up than a small model to solve.
    const forbidden = new Map<number, Polynomial>();
    for (const [i, j] of this.treatment === "forbidden" ? this.conflicts : []) {
      const body = forbidden.get(i) ?? polynomial();
      addTerm(body, 1, i, j);
      forbidden.set(i, body);
    }
    for (const [i, body] of forbidden) constraints.push({ name: `conflicts of ${i}`, body, lower: 0, upper: 0 });
    return { sense, variables, objective, constraints };
  }

  /** A bound, in the model's own sense, on the points that miss a row by more than its leeway. Null if none need. */
  beyond(leeways: readonly Leeway[]): Exact | null {
    let least: Exact | null = null;
    for (const [r, row] of this.rows.entries()) {
      for (const [side, most] of leeways[r].entries()) {
        if (most >= this.reach[r][side]) continue;
        const cost = add(this.floor, penaltyOf(row, most + 1));
        if (least === null || compare(cost, least) < 0) least = cost;
      }
    }
    return least === null ? null : this.qubo.inSense(least);
  }

  /** None of this changes the value of a point without conflicts. */
  private withConflictsTreated({ constant, first, second, coefficients }: Polynomial): Polynomial {
    const treated = polynomial(constant);
    for (let t = 0; t < first.length; t++) {
      const coefficient = entryAt(coefficients, t);
      const isBesideRows = second[t] !== LINEAR && compare(coefficient, this.qubo.weightOf(first[t], second[t])) === 0;
      const needed = isBesideRows ? this.qubo.conflictOf(first[t], second[t]) : undefined;
      if (needed !== undefined) this.conflicts.push([first[t], second[t]]);
      if (needed !== undefined && this.treatment === "forbidden") continue;
      const cap = needed !== undefined && compare(needed, 0) > 0 ? multiply(2, needed) : coefficient;
      addTerm(treated, compare(cap, coefficient) < 0 ? cap : coefficient, first[t], second[t]);
    }
    return treated;
  }

  private reachOf({ bits, coefficients, lower, upper }: SquaredRow): Leeway {
    const sumOf = (part: (a: number, b: number) => number): number =>
      coefficients.reduce((sum, a) => sum + part(0, a), 0);
    const setsOneAtMost = bits.every((i, k) =>
      bits.every((j, l) => l <= k || this.qubo.conflictOf(i, j) !== undefined),
    );
    const greatest = setsOneAtMost ? coefficients.reduce((a, b) => Math.max(a, b), 0) : sumOf(Math.max);
    return [Math.max(0, lower - sumOf(Math.min)), Math.max(0, greatest - upper)];
  }
}

/** What a row costs where it is missed by so much. */
export function penaltyOf({ lower, upper, weight }: SquaredRow, miss: number): Exact {
  return multiply(weight, multiply(miss, miss + upper - lower));
}

function withoutSquares(cost: Polynomial, rows: readonly SquaredRow[]): Polynomial {
  const rest = addMultiple(polynomial(), 1, cost);
  for (const row of rows) subtractSquare(rest, row);
  return collected(rest);
}

function subtractSquare(from: Polynomial, { bits, coefficients, lower, upper, weight }: SquaredRow): void {
  const minus = negate(weight);
  from.constant = add(from.constant, multiply(minus, multiply(lower, upper)));
  for (const [k, a] of coefficients.entries()) {
    addTerm(from, multiply(minus, multiply(a, a - lower - upper)), bits[k]);
    const twice = multiply(minus, 2 * a);
    for (let l = 0; l < k; l++) addTerm(from, multiply(twice, coefficients[l]), bits[l], bits[k]);
  }
}
