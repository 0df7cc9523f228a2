/**
 * Eliminates continuous variables that occur only linearly, such as a row's slack or the `z` of "minimise z subject to
 * z >= f(x)". Given the other variables, the rows leave `z` an interval. What remains of them says that it is not
 * empty (Fourier and Motzkin), and the objective takes the better of its ends.
 * Proofs rest on the very model that comes out, so a change here needs a new version of the proof format.
 */
import type { Constraint, Derived, ModelData, Sides, Variable } from "./data.js";
import { quote, refuseVariables } from "./errors.js";
import { absolute, add, compare, decimal, type Exact, multiply, negate, quotient, stepsIn, toNumber } from "./exact.js";
import { areDisjoint, point, productOf, rangeOfSum, sumOf } from "./intervals.js";
import {
  addMultiple,
  addProduct,
  type Maximum,
  monomialsOf,
  type Polynomial,
  polynomial,
  substituted,
} from "./polynomial.js";
import { sidesOfRange } from "./tighten.js";

/** `weight * z >= bound` if it is a floor, and `<=` if it is a ceiling. The weight is positive. */
interface Limit {
  readonly weight: Exact;
  readonly bound: Polynomial;
  /** The place of the row that sets it. */
  readonly row: number;
}

/** Past these the model is a linear program, on which elimination would take quadratic time and space. */
const MOST_IN_ROW = 16;
const MOST_EXTRA_ROWS = 16;
/** Kept of a quotient that has no last digit. */
export const QUOTIENT_DIGITS = 24;
const ADVICE =
  "biqsolve takes integers, and continuous variables that are fixed, are slacks or only carry the objective";

interface Eliminated {
  readonly model: ModelData;
  /** A variable whose coefficient did not divide the rest of its row. With `exact` it is refused. */
  readonly inexact?: Variable;
}

export function withoutContinuous(model: ModelData, exact: boolean): Eliminated {
  if (!model.variables.some(({ continuous }) => continuous)) return { model };
  const elimination = new Elimination(model, exact);
  return { model: elimination.run(), inexact: elimination.inexact };
}

class Elimination {
  /** A row that no longer says anything is undefined. */
  private readonly rows: (Constraint | undefined)[];
  /** For each continuous variable that is left, its rows and its coefficient in the objective. */
  private readonly left = new Map<number, { readonly rows: Set<number>; cost: Exact }>();
  /** Without the terms of those variables. */
  private readonly objective = polynomial();
  private readonly maxima: Maximum[] = [];
  private readonly derived: Derived[] = [];
  /** Turns the objective into one that is minimised. */
  private readonly sign: 1 | -1;
  inexact?: Variable;

  constructor(
    private readonly model: ModelData,
    private readonly exact: boolean,
  ) {
    this.rows = [...model.constraints];
    this.sign = model.sense === "min" ? 1 : -1;
    for (const [i, { continuous }] of model.variables.entries()) {
      if (continuous) this.left.set(i, { rows: new Set(), cost: 0 });
    }
  }

  run(): ModelData {
    const { sense, variables, objective, constraints } = this.model;
    const empty = variables.filter(({ continuous, stated }) => continuous && stated && areDisjoint(stated, stated));
    refuseVariables(empty, "has no value within its bounds", "so the model is infeasible");
    this.continuousIn(objective);
    this.addToObjective(1, objective);
    for (const [r, { name, body, when, onSupport }] of constraints.entries()) {
      const held = this.continuousIn(body);
      if (when || onSupport) this.refuse(held, `is continuous and occurs in the logical constraint ${quote(name)}`);
      if (held.length > MOST_IN_ROW) this.refuse(held, "is continuous");
      for (const z of held) this.left.get(z)?.rows.add(r);
    }
    // A name that is in the objective alone, or a model with no integers, is more likely a slip than meant.
    const strays = [...this.left].filter(([, { rows, cost }]) => rows.size === 0 && cost !== 0).map(([z]) => z);
    this.refuse(this.left.size === variables.length ? [...this.left.keys()] : strays, "is continuous");
    // Slacks go first, as they may free a variable that shares their rows.
    const queue = new Set([...this.left].sort(([, a], [, b]) => a.rows.size - b.rows.size).map(([z]) => z));
    const tries = new Map<number, number>();
    for (const z of queue) {
      queue.delete(z);
      tries.set(z, (tries.get(z) ?? 0) + 1);
      for (const other of this.eliminate(z)) if ((tries.get(other) ?? 0) < MOST_IN_ROW) queue.add(other);
    }
    this.refuse([...this.left.keys()], "is continuous");

    let kept = 0;
    const places = variables.map(({ continuous }) => (continuous ? -1 : kept++));
    const moved = (body: Polynomial): Polynomial => substituted(body, (i) => places[i]);
    const maxima = this.maxima.map(({ coefficient, pieces }) => ({ coefficient, pieces: pieces.map(moved) }));
    return {
      sense,
      variables: variables.filter(({ continuous }) => !continuous),
      objective: { ...moved(this.objective), ...(maxima.length > 0 && { maxima }) },
      constraints: this.rows.flatMap((row) => {
        const when = row?.when && { when: { ...row.when, variable: places[row.when.variable] } };
        return row ? { ...row, body: moved(row.body), ...when } : [];
      }),
      derived: this.derived,
    };
  }

  /** Does nothing if it cannot be done yet. Returns the continuous variables that shared a row with this one. */
  private eliminate(z: number): number[] {
    const state = this.left.get(z);
    if (!state) return [];
    const variable = this.model.variables[z];
    const own = variable.stated as Sides;
    const rows = Array.from(state.rows, (r) => ({ r, ...split(this.rows[r] as Constraint, z) }));
    const others = rows.flatMap(({ rest }) => this.continuousIn(rest));
    const [floors, ceilings]: Limit[][] = [[], []];
    for (const { r, coefficient, rest, lower, upper } of rows) {
      const sign = compare(coefficient, 0);
      for (const [side, limits] of [
        [lower, sign > 0 ? floors : ceilings],
        [upper, sign > 0 ? ceilings : floors],
      ] as const) {
        if (side === null || sign === 0) continue;
        const bound = addMultiple(polynomial(multiply(sign, side)), -sign, rest);
        limits.push({ weight: absolute(coefficient), bound, row: r });
      }
    }
    if (floors.length * ceilings.length > 2 * rows.length + MOST_EXTRA_ROWS) return [];
    const pairs = floors.flatMap((floor) => ceilings.flatMap((top) => (top.row === floor.row ? [] : { floor, top })));
    if (pairs.length > 0 && others.length > 0) return [];

    const push = this.sign * compare(state.cost, 0);
    if (push !== 0) {
      const defining = rows.find(
        ({ coefficient, lower, upper }) =>
          coefficient !== 0 && lower !== null && upper !== null && compare(lower, upper) === 0,
      );
      const limits = push > 0 ? floors : ceilings;
      const ends = defining ? limits.filter(({ row }) => row === defining.r) : this.withOwnEnd(limits, own, push);
      if (ends.length > 1 && others.length > 0) return [];
      if (ends.length === 0) {
        refuseVariables([variable], "is continuous, and improves the objective without end", "bound it");
      }
      const pieces = ends.map(({ weight, bound }) =>
        this.divided(addMultiple(polynomial(), multiply(this.sign, state.cost), bound), weight, variable),
      );
      if (pieces.length === 1) this.addToObjective(this.sign, pieces[0]);
      else this.maxima.push({ coefficient: this.sign, pieces });
    }

    for (const { floor, top } of pairs) {
      const name = [floor, top].map(({ row }) => this.rows[row]?.name).join(" with ");
      const body = addMultiple(addMultiple(polynomial(), top.weight, floor.bound), negate(floor.weight), top.bound);
      this.rows.push({ name, body, lower: null, upper: 0 });
    }
    for (const { r, name, coefficient, rest, lower, upper } of rows) {
      const sides = sumOf({ lower, upper }, productOf(point(negate(coefficient)), own));
      this.rows[r] = sides.lower === null && sides.upper === null ? undefined : { name, body: rest, ...sides };
      if (!this.rows[r]) for (const other of this.continuousIn(rest)) this.left.get(other)?.rows.delete(r);
    }
    this.left.delete(z);
    this.derived.push({
      name: variable.name,
      index: z,
      ...own,
      rows: rows.filter(({ coefficient }) => coefficient !== 0),
      takes: push > 0 ? "least" : push < 0 ? "greatest" : "smallest",
    });
    return others;
  }

  /** The floors, or the ceilings, with the variable's own bound unless one of them is always as tight. */
  private withOwnEnd(limits: readonly Limit[], own: Sides, push: number): readonly Limit[] {
    const side = push > 0 ? "lower" : "upper";
    const end = own[side];
    if (end === null) return limits;
    const { variables } = this.model;
    const rangeOf = (i: number): Sides =>
      (variables[i].continuous && variables[i].stated) || sidesOfRange(variables[i]);
    const isIdle = limits.some(({ weight, bound }) => {
      const reach = rangeOfSum(bound, rangeOf)[side];
      return reach !== null && push * compare(reach, multiply(weight, end)) >= 0;
    });
    return isIdle ? limits : [...limits, { weight: 1, bound: polynomial(end), row: -1 }];
  }

  private divided(body: Polynomial, divisor: Exact, variable: Variable): Polynomial {
    const divide = (value: Exact): Exact => {
      const exact = quotient(value, divisor);
      if (exact !== undefined) return exact;
      if (this.exact) {
        const fault = "is continuous, and solving its row for it gives decimals without end";
        refuseVariables([variable], fault, "scale it so that its coefficient is 1, or do without --exact");
      }
      this.inexact = variable;
      const size = Math.log10(Math.abs(toNumber(value) / toNumber(divisor)));
      const unit = decimal(1n, QUOTIENT_DIGITS - (Number.isFinite(size) ? Math.round(size) : 0));
      return multiply(unit, stepsIn(value, multiply(unit, divisor)));
    };
    const result = polynomial(divide(body.constant));
    for (const { coefficient, factors } of monomialsOf(body)) addProduct(result, divide(coefficient), factors);
    return result;
  }

  private addToObjective(factor: Exact, body: Polynomial): void {
    addProduct(this.objective, multiply(factor, body.constant), []);
    for (const { coefficient, factors } of monomialsOf(body)) {
      const state = this.left.get(factors[0]);
      if (state) state.cost = add(state.cost, multiply(factor, coefficient));
      else addProduct(this.objective, multiply(factor, coefficient), factors);
    }
  }

  /** Refuses one that occurs in a product. */
  private continuousIn(body: Polynomial): number[] {
    const found = new Set<number>();
    for (const { factors } of monomialsOf(body)) {
      const held = factors.filter((i) => this.left.has(i));
      if (factors.length > 1)
        this.refuse(
          [...new Set(held)].sort((a, b) => a - b),
          "is continuous and occurs in a product",
        );
      if (held.length > 0) found.add(held[0]);
    }
    return [...found];
  }

  private refuse(indices: readonly number[], fault: string): void {
    const variables = indices.map((i) => this.model.variables[i]);
    refuseVariables(variables, fault, ADVICE);
  }
}

/** The row as `lower <= coefficient * z + rest <= upper`. */
function split({ name, body, lower, upper }: Constraint, z: number): Derived["rows"][number] & { name: string } {
  const rest = polynomial(body.constant);
  let coefficient: Exact = 0;
  for (const term of monomialsOf(body)) {
    if (term.factors[0] === z) coefficient = add(coefficient, term.coefficient);
    else addProduct(rest, term.coefficient, term.factors);
  }
  return { name, coefficient, rest, lower, upper };
}
