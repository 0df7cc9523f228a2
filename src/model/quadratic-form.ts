/**
 * A model as bounded integers with a quadratic objective and plain quadratic rows, which is what gets solved and
 * proven. The user's variables come first. Each feasible point of the model extends, by `withAuxiliaries`, to one of
 * the form with the same value, and each feasible point of the form begins with one of the model that is no worse.
 * Proofs rest on the very form that comes out, so a change here needs a new version of the proof format.
 */

import { binary, type Constraint, isBinary, type ModelData, type Sides, spin, type Variable } from "./data.js";
import { InputError, printable, refuseVariables } from "./errors.js";
import { commonStep, compare, type Exact, multiply, negate, stepsIn, subtract, toNumber } from "./exact.js";
import { EXACT_WORK, ROW_WORK, UNLIMITED, type WorkCounter } from "./interruption.js";
import { rangeOfSum, rangeOfTerm } from "./intervals.js";
import { checkSize, LIMITS } from "./limits.js";
import {
  addMultiple,
  addProduct,
  addTerm,
  collected,
  greatestAt,
  isQuadratic,
  type Maximum,
  monomialsOf,
  type Polynomial,
  polynomial,
  substituted,
} from "./polynomial.js";
import { tightened } from "./tighten.js";

/** How an added variable follows from those before it. */
export type Auxiliary =
  | { readonly kind: "product"; readonly of: readonly [number, number] }
  | { readonly kind: "nonzero"; readonly of: number }
  | { readonly kind: "maximum"; readonly of: readonly Polynomial[]; readonly step: Exact };

export interface QuadraticForm {
  readonly model: ModelData;
  /** One for each variable after the user's. */
  readonly auxiliaries: readonly Auxiliary[];
  /** The ranges and rows alone showed it. The form then has no bits, and one row that cannot hold. */
  readonly isInfeasible?: true;
}

/** Only so many of a product's factors are searched for a pair that other products share. */
const WINDOW = 6;

export function quadraticForm(model: ModelData, countWork: WorkCounter = UNLIMITED): QuadraticForm {
  const { sense, objective, constraints } = model;
  const variables = boundedVariables(model, countWork);
  if (!variables) {
    const fixed = model.variables.map(({ name }) => ({ name, lower: 0, upper: 0, spin: false }));
    const never = { name: "infeasible", body: polynomial(), lower: 1, upper: null };
    const empty = { sense, variables: fixed, objective: polynomial(), constraints: [never] };
    return { model: empty, auxiliaries: [], isInfeasible: true };
  }
  if (isPlain(model)) return { model: { sense, variables, objective, constraints }, auxiliaries: [] };
  return new Reformulation([...variables], countWork).of(model);
}

/** Whether the model has only quadratic functions and no logical constraints that need rewriting. */
export function isPlain({ objective, constraints }: ModelData): boolean {
  return isQuadratic(objective) && constraints.every((row) => isQuadratic(row.body) && !row.when && !row.onSupport);
}

/** Whether every range can be expanded into bits as it stands. */
export function isBounded({ lower, upper, continuous }: Variable): boolean {
  return !continuous && -LIMITS.integerBound <= lower && lower <= upper && upper <= LIMITS.integerBound;
}

/** The ranges that the rows leave, or undefined if they leave no point. Refuses a range that stays too wide. */
export function boundedVariables(model: ModelData, countWork: WorkCounter = UNLIMITED): Variable[] | undefined {
  if (model.variables.some(({ continuous }) => continuous)) throw new Error("the model has not been interpreted");
  const variables = tightened(model, countWork);
  const wide = variables?.filter((variable) => !isBounded(variable)) ?? [];
  const endless = wide.filter(({ lower, upper }) => upper - lower === Infinity);
  refuseVariables(endless, "is an unbounded integer", "no row bounds it, so give it a lower and an upper bound");
  refuseVariables(wide, "has too large a bound", `the limit is ${LIMITS.integerBound}`);
  return variables;
}

/** A point of the model, followed by the values of the auxiliary variables there. */
export function withAuxiliaries(auxiliaries: readonly Auxiliary[], given: ArrayLike<number>): ArrayLike<number> {
  if (auxiliaries.length === 0) return given;
  const values = Array.from(given);
  for (const auxiliary of auxiliaries) {
    if (auxiliary.kind === "product") values.push(values[auxiliary.of[0]] * values[auxiliary.of[1]] + 0);
    else if (auxiliary.kind === "nonzero") values.push(values[auxiliary.of] === 0 ? 0 : 1);
    else values.push(toNumber(stepsIn(greatestAt(auxiliary.of, values), auxiliary.step)));
  }
  return values;
}

class Reformulation {
  private readonly auxiliaries: Auxiliary[] = [];
  private readonly rows: Constraint[] = [];
  /** The auxiliary variables, by what they stand for. */
  private readonly known = new Map<string, number>();
  /** How many products hold each pair of variables. */
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly variables: Variable[],
    private readonly countWork: WorkCounter,
  ) {}

  of({ sense, objective, constraints }: ModelData): QuadraticForm {
    const bodies = constraints.map(({ body, onSupport }) =>
      onSupport ? substituted(body, (i) => this.nonzero(i)) : body,
    );
    const simple = [objective, ...bodies].map((body) => this.simplified(body));
    for (const { factors } of simple.flatMap(({ higher }) => higher ?? [])) {
      this.countWork(ROW_WORK);
      for (const pair of pairsOf(factors)) this.uses.set(`${pair}`, (this.uses.get(`${pair}`) ?? 0) + 1);
    }
    const goal = addMultiple(polynomial(), 1, this.quadratic(simple[0]));
    for (const maximum of objective.maxima ?? []) this.addMaximum(goal, maximum);
    for (const [r, { name, lower, upper, when }] of constraints.entries()) {
      this.countWork(ROW_WORK + (when ? EXACT_WORK * bodies[r].first.length : 0));
      const row = { name, body: this.quadratic(simple[r + 1]), lower, upper };
      if (when) this.addIndicator(row, when);
      else this.rows.push(row);
    }
    const { variables, rows, auxiliaries } = this;
    return { model: { sense, variables, objective: goal, constraints: rows }, auxiliaries };
  }

  private readonly rangeOf = (i: number): Sides => this.variables[i];

  /** In its higher terms, fixed variables are multiplied in, a bit's square is the bit, and a spin's is 1. */
  private simplified({ constant, first, second, coefficients, higher }: Polynomial): Polynomial {
    const flat = { constant, first, second, coefficients };
    if (!higher) return flat;
    const result = addMultiple(polynomial(), 1, flat);
    for (let { coefficient, factors: given } of higher) {
      this.countWork(EXACT_WORK * given.length);
      const factors: number[] = [];
      for (const i of given.toSorted((a, b) => a - b)) {
        const variable = this.variables[i];
        if (variable.lower === variable.upper) coefficient = multiply(coefficient, variable.lower);
        else if (factors.at(-1) === i && variable.spin) factors.pop();
        else if (factors.at(-1) !== i || !isBinary(variable)) factors.push(i);
      }
      addProduct(result, coefficient, factors);
    }
    return collected(result, this.countWork);
  }

  /** Replaces pairs of factors, the most shared first, until no term has more than two. */
  private quadratic({ higher, ...flat }: Polynomial): Polynomial {
    if (!higher) return flat;
    const result = addMultiple(polynomial(), 1, flat);
    const merit = (pair: readonly number[]): number =>
      this.known.has(`${pair}`) ? Infinity : (this.uses.get(`${pair}`) ?? 0);
    for (const term of higher) {
      const factors = [...term.factors];
      while (factors.length > 2) {
        this.countWork(ROW_WORK);
        const pair = pairsOf(factors).reduce((best, other) => (merit(other) > merit(best) ? other : best));
        for (const i of pair) factors.splice(factors.indexOf(i), 1);
        factors.push(this.product(pair));
      }
      addProduct(result, term.coefficient, factors);
    }
    return result;
  }

  /**
   * A variable `w` that equals `x y`. For bits the row is Rosenberg's (1975), `x y - 2 x w - 2 y w + 3 w <= 0`, since
   * with the triangle inequalities it also gives the relaxation `x w = y w = w`.
   */
  private product(pair: readonly [number, number]): number {
    const known = this.known.get(`${pair}`);
    if (known !== undefined) return known;
    const [x, y] = pair;
    const name = `${this.variables[x].name}*${this.variables[y].name}`.slice(0, 80);
    const areSpins = pair.every((i) => this.variables[i].spin);
    const variable = areSpins
      ? spin(name)
      : integer(name, rangeOfTerm({ coefficient: 1, factors: pair }, this.rangeOf));
    const w = this.declare(variable, { kind: "product", of: pair });
    const areBits = pair.every((i) => isBinary(this.variables[i]));
    const body = polynomial();
    addTerm(body, 1, x, y);
    addTerm(body, areBits ? 3 : -1, w);
    if (areBits) for (const i of pair) addTerm(body, -2, i, w);
    this.rows.push({ name, body, lower: areBits ? null : 0, upper: 0 });
    this.known.set(`${pair}`, w);
    return w;
  }

  /** A bit `z` that is 1 exactly where `x` is not 0: `lower z <= x <= upper z`, and `z <= |x|`. */
  private nonzero(x: number): number | { value: Exact } {
    const { name, lower, upper, spin } = this.variables[x];
    if (spin || lower > 0 || upper < 0) return { value: 1 };
    if (isBinary(this.variables[x])) return x;
    const known = this.known.get(`${x}`);
    if (known !== undefined) return known;
    const z = this.declare(binary(`${name}!=0`), { kind: "nonzero", of: x });
    const [alone, size] = [polynomial(), polynomial()];
    addTerm(alone, 1, x);
    addProduct(size, 1, lower === 0 ? [x] : [x, x]);
    addTerm(size, -1, z);
    this.addIndicator({ name: `${name}=0`, body: alone, lower: 0, upper: 0 }, { variable: z, value: 0 });
    this.rows.push({ name: `${name}!=0`, body: size, lower: 0, upper: null });
    this.known.set(`${x}`, z);
    return z;
  }

  /** Where the condition fails, each side gives way as far as the body can reach: the least "big M". */
  private addIndicator(row: Constraint, { variable, value }: NonNullable<Constraint["when"]>): void {
    if (!isBinary(this.variables[variable])) {
      refuseVariables([this.variables[variable]], "is an indicator's condition", "it must be binary");
    }
    const reach = rangeOfSum(row.body, this.rangeOf);
    for (const [end, outwards] of [
      ["lower", -1],
      ["upper", 1],
    ] as const) {
      const side = row[end];
      const slack = side === null ? 0 : subtract(reach[end] as Exact, side);
      if (compare(slack, 0) !== outwards) continue;
      // The body less `slack * (1 - z)` if the condition is `z = 1`, and less `slack * z` if it is `z = 0`.
      const body = addMultiple(polynomial(value === 1 ? negate(slack) : 0), 1, row.body);
      addTerm(body, value === 1 ? slack : negate(slack), variable);
      this.rows.push({ name: row.name, body, lower: null, upper: null, [end]: side });
    }
  }

  /** Every piece takes only multiples of a step, so the greatest is `step * k` for the least whole `k` above them all. */
  private addMaximum(goal: Polynomial, { coefficient, pieces }: Maximum): void {
    const numbers = pieces.flatMap((piece) => [
      piece.constant,
      ...Array.from(monomialsOf(piece), (term) => term.coefficient),
    ]);
    const step = numbers.reduce(commonStep, 0) || 1;
    const ranges = pieces.map((piece) => rangeOfSum(piece, this.rangeOf));
    const greatest = (end: keyof Sides): Exact =>
      ranges.map((range) => stepsIn(range[end] as Exact, step)).reduce((a, b) => (compare(a, b) >= 0 ? a : b));
    const name = "a continuous variable of the objective, in steps of its last digit";
    const variable = { ...integer(name, { lower: greatest("lower"), upper: greatest("upper") }), name: "maximum" };
    const k = this.declare(variable, { kind: "maximum", of: pieces, step });
    addTerm(goal, multiply(coefficient, step), k);
    for (const piece of pieces) {
      const body = addMultiple(polynomial(), 1, this.quadratic(this.simplified(piece)));
      addTerm(body, negate(step), k);
      this.rows.push({ name: "maximum", body, lower: null, upper: 0 });
    }
  }

  private declare(variable: Variable, auxiliary: Auxiliary): number {
    checkSize("auxiliaries", this.auxiliaries.push(auxiliary));
    return this.variables.push(variable) - 1;
  }
}

function integer(name: string, { lower, upper }: Sides): Variable {
  const variable = { name, lower: toNumber(lower as Exact), upper: toNumber(upper as Exact), spin: false };
  if (isBounded(variable)) return variable;
  throw new InputError(
    `the range of ${printable(name)} passes the limit of ${LIMITS.integerBound}; tighten the bounds`,
  );
}

/** The pairs among the first factors, each with its lesser member first. */
function pairsOf(factors: readonly number[]): [number, number][] {
  const window = factors.slice(0, WINDOW);
  return window.flatMap((x, k) => window.slice(k + 1).map((y): [number, number] => [Math.min(x, y), Math.max(x, y)]));
}
