/** The public face of a model: variables by name, expressions as text or term lists, and the named problems. */

import type { Notify } from "../formats/common/source.js";
import { parseExpression, parseRelation } from "../formats/lp/expression.js";
import { NameMap } from "../formats/parsing/spelling.js";
import {
  admits,
  binary,
  type Constraint,
  holds,
  isBinary,
  type ModelData,
  spin,
  type Variable,
} from "../model/data.js";
import { InputError, quote } from "../model/errors.js";
import { type Exact, toNumber } from "../model/exact.js";
import {
  asWritten,
  type InterpretationOptions,
  interpret,
  interpretationFor,
  readVariable,
} from "../model/interpret.js";
import { checkDegree, checkSize } from "../model/limits.js";
import { conjunction, disjunction, specialOrderedSet } from "../model/logic.js";
import { addProduct, costOfTerm, type Polynomial, polynomial, termCount, valueAt } from "../model/polynomial.js";
import { userVariables, withComplements, withoutComplements } from "../model/solution.js";
import { bisection } from "../problems/bisection.js";
import { clique } from "../problems/clique.js";
import { independentSet } from "../problems/independent-set.js";
import { jobShop } from "../problems/job-shop/model.js";
import { kCluster } from "../problems/k-cluster.js";
import { maxCut } from "../problems/max-cut.js";
import { quadraticAssignment } from "../problems/quadratic-assignment.js";
import { quadraticKnapsack } from "../problems/quadratic-knapsack.js";
import { checkOptions } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS } from "../solve/options.js";
import {
  type Coefficient,
  checkKeys,
  entriesOf,
  exactOf,
  isList,
  listOf,
  matrixOf,
  type Name,
  nameOf,
  rangeOf,
  refuse,
  tupleOf,
  vectorOf,
  wholeOf,
} from "./model-input.js";
import {
  type ByName,
  type Edge,
  isingModel,
  jobsOf,
  type Matrix,
  matrixModel,
  onGraph,
  senseOf,
  vertexWeights,
} from "./model-sources.js";

export type { Coefficient, Edge, Name };

/** A coefficient times any number of variables. */
export type Term = readonly [Coefficient, ...(Name | undefined)[]];

/** Text such as `"3 a - 2 a*b + 1"`, or terms such as `[[3, "a"], [-2, "a", "b"], [1]]`. */
export type Expression = string | Iterable<Term>;

export interface ConstraintOptions {
  readonly name?: string;
  readonly atLeast?: Coefficient;
  readonly atMost?: Coefficient;
  readonly equals?: Coefficient;
  /** Makes it an indicator constraint, which need hold only where this binary variable has this value. */
  readonly when?: readonly [variable: Name, value: 0 | 1];
}

export interface GraphOptions {
  /** All vertices, in order. By default, those that the edges name. */
  readonly vertices?: Iterable<Name>;
}

/** @internal The model as it is now written. Later changes to the Model leave this untouched. */
export let writtenData: (model: Model) => ModelData;
/** @internal The same as it is meant. Options that are left out are those that it was read with. */
export let modelData: (model: Model, options?: InterpretationOptions & { onNotice?: Notify }) => ModelData;
/** @internal */
export let modelFrom: (data: ModelData, options?: InterpretationOptions) => Model;

/**
 * Variables, an objective and constraints. Methods that change the model return it, and one that throws an
 * `InputError` changes nothing.
 *
 * @example
 * const model = new Model().binary("a", "b", "c").maximize("3 a + 2 b + c - 4 a*b").constrain("a + b + c <= 2");
 */
export class Model {
  #data: ModelData = { sense: "min", variables: [], objective: polynomial(), constraints: [] };
  /** Whether someone else holds `#data`, so that it must be copied before a change. */
  #shared = false;
  #reading: InterpretationOptions = {};
  #termCounts?: { objective: number; rows: number };
  #indexes?: Map<string, number>;
  #rowNames?: Set<string>;

  static {
    writtenData = (model) => {
      if (!(model instanceof Model)) refuse("the model", "a Model", model);
      model.#shared = true;
      return model.#data;
    };
    modelData = (model, options = {}) => {
      const data = writtenData(model);
      const { exact = model.#reading.exact, feasibilityTolerance = model.#reading.feasibilityTolerance } = options;
      return interpret(data, interpretationFor({ exact, feasibilityTolerance }), options.onNotice);
    };
    modelFrom = (data, options = {}) => {
      const model = new Model();
      model.#data = asWritten(data);
      model.#reading = options;
      model.#shared = true;
      return model;
    };
  }

  /** The QUBO `x'Qx`, minimised by default. Every entry counts once. Variables are "1" to "n" unless named. */
  static fromMatrix(matrix: Matrix, options: { sense?: "min" | "max"; names?: Iterable<Name> } = {}): Model {
    checkKeys(options, ["sense", "names"]);
    return modelFrom(matrixModel(matrix, senseOf(options.sense ?? "min"), options.names));
  }

  /** The Ising energy `sum h_i s_i + sum J_ij s_i s_j` over spins of -1 and 1, minimised by default. */
  static fromIsing(
    fields: ByName<Coefficient>,
    couplings: Iterable<Edge>,
    options: { sense?: "min" | "max" } = {},
  ): Model {
    checkKeys(options, ["sense"]);
    return modelFrom(isingModel(fields, couplings, senseOf(options.sense ?? "min")));
  }

  /** The heaviest cut of a graph. Each vertex's variable is its side. */
  static maxCut(edges: Iterable<Edge>, options: GraphOptions = {}): Model {
    checkKeys(options, ["vertices"]);
    return modelFrom(onGraph(edges, options.vertices, maxCut));
  }

  /** The lightest cut, by default, with half of the vertices (rounded down) on side 1. */
  static bisection(edges: Iterable<Edge>, options: GraphOptions & { sense?: "min" | "max" } = {}): Model {
    checkKeys(options, ["vertices", "sense"]);
    const sense = senseOf(options.sense ?? "min");
    return modelFrom(onGraph(edges, options.vertices, (size, graph) => bisection(size, graph, sense)));
  }

  /** The `k` vertices whose edges among themselves weigh the most. */
  static kCluster(edges: Iterable<Edge>, k: number, options: GraphOptions = {}): Model {
    checkKeys(options, ["vertices"]);
    return modelFrom(
      onGraph(edges, options.vertices, (size, graph) => kCluster(size, graph, wholeOf(k, "k", 0, size))),
    );
  }

  /** The heaviest set of vertices with no edge among them. Vertices weigh 1 by default. */
  static independentSet(edges: Iterable<Edge>, options: GraphOptions & { weights?: ByName<Coefficient> } = {}): Model {
    checkKeys(options, ["vertices", "weights"]);
    const { vertices, weights = {} } = options;
    return modelFrom(
      onGraph(edges, vertices, (size, graph, names) => independentSet(size, graph, vertexWeights(weights, names))),
    );
  }

  /** The heaviest set of vertices with every edge among them. Vertices weigh 1 by default. */
  static clique(edges: Iterable<Edge>, options: GraphOptions & { weights?: ByName<Coefficient> } = {}): Model {
    checkKeys(options, ["vertices", "weights"]);
    const { vertices, weights = {} } = options;
    return modelFrom(
      onGraph(edges, vertices, (size, graph, names) => clique(size, graph, vertexWeights(weights, names))),
    );
  }

  /** The permutation `p` with the least sum of `flows[i][j] * distances[p(i)][p(j)]`. */
  static quadraticAssignment(flows: Matrix, distances: Matrix): Model {
    const a = matrixOf(flows, "flows");
    return modelFrom(quadraticAssignment(a, matrixOf(distances, "distances", a.length)));
  }

  /** The items "1" to "n" within the capacity that maximise `x' profits x`. */
  static quadraticKnapsack(profits: Matrix, weights: Iterable<Coefficient>, capacity: Coefficient): Model {
    const sizes = vectorOf(weights, "weights");
    return modelFrom(
      quadraticKnapsack(matrixOf(profits, "profits", sizes.length), sizes, exactOf(capacity, "capacity")),
    );
  }

  /** The shortest schedule. Each job is a list of `[machine, duration]`, to be done in order. */
  static jobShop(jobs: Iterable<Iterable<readonly [machine: number, duration: number]>>): Model {
    return modelFrom(jobShop(jobsOf(jobs)));
  }

  get sense(): "min" | "max" {
    return this.#data.sense;
  }

  /** The variables' names, in order. */
  get variables(): string[] {
    return userVariables(this.#data);
  }

  /** The constraints' names, in order. */
  get constraints(): string[] {
    return this.#data.constraints.map(({ name }) => name);
  }

  /** Adds variables that are 0 or 1. Each argument is a name or a list of names. */
  binary(...names: (Name | Iterable<Name>)[]): this {
    return this.#declare(names, binary);
  }

  /** Adds variables that are -1 or 1. */
  spin(...names: (Name | Iterable<Name>)[]): this {
    return this.#declare(names, spin);
  }

  /**
   * Adds one variable, or a list of them, that takes the whole numbers from `lower` to `upper`. An end may be infinite
   * if the constraints imply one.
   */
  integer(names: Name | Iterable<Name>, lower: number, upper: number): this {
    const range = rangeOf(lower, upper);
    return this.#declare([names], (name) => ({ name, ...range, spin: false }));
  }

  /** Fixes a variable to one of its values. */
  fix(name: Name, value: number): this {
    const index = this.#indexOf(name);
    const variable = readVariable(this.#data.variables[index], interpretationFor(this.#reading));
    const fixed = valueFor(variable, value);
    this.#change().variables[index] = { name: variable.name, lower: fixed, upper: fixed, spin: false };
    return this;
  }

  /** Replaces the objective. */
  minimize(objective: Expression): this {
    const parsed = this.#polynomialOf(objective, this.#terms().rows);
    this.#terms().objective = termCount(parsed);
    Object.assign(this.#change(), { sense: "min", objective: parsed });
    return this;
  }

  /** Replaces the objective. */
  maximize(objective: Expression): this {
    this.minimize(objective).#data.sense = "max";
    return this;
  }

  /** Adds a relation such as `"a + b <= 1"`, or an expression with its sides among the options. */
  constrain(expression: Expression, options: ConstraintOptions = {}): this {
    checkKeys(options, ["name", "atLeast", "atMost", "equals", "when"]);
    const when = options.when !== undefined && { when: this.#conditionOf(options.when) };
    return this.#addRow(options, (name) => ({ name, ...this.#rowOf(expression, options), ...when }));
  }

  /** Adds the constraint that `result` is 1 exactly if all of `operands` are. All are binary. */
  and(result: Name, operands: Iterable<Name>, options: { name?: string } = {}): this {
    checkKeys(options, ["name"]);
    return this.#addRow(options, (name) => conjunction(name, this.#bitOf(result), this.#operandsOf(operands)));
  }

  /** Adds the constraint that `result` is 1 exactly if one of `operands` is, or more. All are binary. */
  or(result: Name, operands: Iterable<Name>, options: { name?: string } = {}): this {
    checkKeys(options, ["name"]);
    return this.#addRow(options, (name) => disjunction(name, this.#bitOf(result), this.#operandsOf(operands)));
  }

  /** Adds the constraint that at most one of these variables is not zero. */
  sos1(variables: Iterable<Name>, options: { name?: string } = {}): this {
    checkKeys(options, ["name"]);
    const members = new Set(Array.from(listOf(variables, "the variables"), (name) => this.#indexOf(name)));
    return this.#addRow(options, (name) => specialOrderedSet(name, 1, [...members]));
  }

  /** The objective at a point, and the names of the constraints that it breaks. Both are worked out exactly. */
  evaluate(
    solution: ByName<number>,
    options: InterpretationOptions = {},
  ): { objective: number; feasible: boolean; violated: string[] } {
    const { variables, objective, constraints } = modelData(this, checkOptions(INTERPRETATION_OPTIONS, options));
    const given = new NameMap(entriesOf(solution, "the solution"));
    for (const name of given.keys()) this.#indexOf(name);
    const own = withoutComplements(variables).map((variable) => valueFor(variable, given.get(variable.name)));
    const values = withComplements(variables, own);
    const violated = constraints.filter((constraint) => !holds(constraint, values)).map(({ name }) => name);
    return { objective: toNumber(valueAt(objective, values)), feasible: violated.length === 0, violated };
  }

  #addRow(options: { name?: string }, make: (name: string) => Constraint): this {
    checkSize("constraints", this.#data.constraints.length + 1);
    this.#rowNames ??= new Set(this.constraints);
    let number = this.#data.constraints.length + 1;
    while (this.#rowNames.has(`c${number}`)) number++;
    const row = make(nameOf(options.name ?? `c${number}`, "name"));
    if (this.#rowNames.has(row.name)) throw new InputError(`there is already a constraint ${quote(row.name)}`);
    const terms = this.#terms();
    checkSize("terms", terms.objective + terms.rows + termCount(row.body));
    terms.rows += termCount(row.body);
    this.#rowNames.add(row.name);
    this.#change().constraints.push(row);
    return this;
  }

  #terms(): { objective: number; rows: number } {
    const { objective, constraints } = this.#data;
    this.#termCounts ??= {
      objective: termCount(objective),
      rows: constraints.reduce((sum, { body }) => sum + termCount(body), 0),
    };
    return this.#termCounts;
  }

  #conditionOf(given: unknown): Constraint["when"] {
    const [name, value] = tupleOf(given, "when", "[variable, 0 or 1]", 2, 2);
    return { variable: this.#bitOf(name), value: wholeOf(value, "the value of when", 0, 1) as 0 | 1 };
  }

  #operandsOf(given: unknown): number[] {
    const operands = Array.from(listOf(given, "the operands"), (name) => this.#bitOf(name));
    return operands.length > 0 ? operands : refuse("the operands", "one variable or more", operands);
  }

  #bitOf(given: unknown): number {
    const index = this.#indexOf(given);
    const variable = this.#data.variables[index];
    if (isBinary(variable)) return index;
    throw new InputError(`${quote(variable.name)} must be binary to be part of a logical constraint`);
  }

  /** The data, ready to be changed. It is then no longer the named problem that it may have been built as. */
  #change(): ModelData {
    const { sense, variables, objective, constraints } = this.#data;
    if (this.#shared) this.#data = { sense, variables: [...variables], objective, constraints: [...constraints] };
    this.#shared = false;
    return this.#data;
  }

  #index(): Map<string, number> {
    this.#indexes ??= new NameMap(this.#data.variables.map(({ name }, i) => [name, i]));
    return this.#indexes;
  }

  #indexOf(given: unknown): number {
    const name = nameOf(given, "a variable");
    const index = this.#index().get(name);
    if (index !== undefined) return index;
    throw new InputError(`there is no variable ${quote(name)}; add it first with binary, spin or integer`);
  }

  #declare(groups: readonly unknown[], make: (name: string) => Variable): this {
    const indexes = this.#index();
    const fresh = new NameMap<true>();
    for (const group of groups) {
      for (const given of isList(group) ? group : [group]) {
        const name = nameOf(given, "a variable's name");
        if (indexes.has(name) || fresh.has(name)) throw new InputError(`there is already a variable ${quote(name)}`);
        checkSize("variables", indexes.size + fresh.set(name, true).size);
      }
    }
    const { variables } = this.#change();
    for (const name of fresh.keys()) indexes.set(name, variables.push(make(name)) - 1);
    return this;
  }

  /** `others` counts the terms of the rest of the model. */
  #polynomialOf(expression: unknown, others: number): Polynomial {
    if (typeof expression === "string") return parseExpression(expression, (name) => this.#indexOf(name), others);
    if (!isList(expression)) refuse("an expression", "a string or a list of terms", expression);
    const sum = polynomial();
    let [count, total] = [0, others];
    for (const term of expression) {
      const place = `terms[${count++}]`;
      const [given, ...factors] = tupleOf(term, place, "[coefficient] with any variables after it", 1, Infinity);
      checkDegree(factors.length);
      total += costOfTerm(factors.length);
      checkSize("terms", total);
      const coefficient = exactOf(given, `the coefficient of ${place}`);
      addProduct(
        sum,
        coefficient,
        factors.map((name) => this.#indexOf(name)),
      );
    }
    return sum;
  }

  #rowOf(expression: unknown, { equals, atLeast, atMost }: ConstraintOptions): Omit<Constraint, "name"> {
    if (equals !== undefined && (atLeast ?? atMost) !== undefined) {
      throw new InputError("equals cannot be given together with atLeast or atMost");
    }
    const others = this.#terms().rows + this.#terms().objective;
    const side = (given: unknown, what: string, open: number): Exact | null =>
      equals !== undefined ? exactOf(equals, "equals") : (given ?? open) === open ? null : exactOf(given, what);
    if ((equals ?? atLeast ?? atMost) !== undefined) {
      const body = this.#polynomialOf(expression, others);
      return { body, lower: side(atLeast, "atLeast", -Infinity), upper: side(atMost, "atMost", Infinity) };
    }
    if (typeof expression !== "string") throw new InputError("a list of terms needs atLeast, atMost or equals");
    let named = false;
    const row = parseRelation(
      expression,
      (name) => {
        named = true;
        return this.#indexOf(name);
      },
      others,
    );
    if (named) return row;
    throw new InputError(`${quote(expression)} has no variable; one that is named by a number needs a list of terms`);
  }
}

function valueFor(variable: Variable, given: unknown): number {
  if (typeof given === "number" && admits(variable, given)) return given + 0;
  const expected = variable.spin ? "-1 or 1" : `a whole number from ${variable.lower} to ${variable.upper}`;
  return refuse(`the value of ${quote(variable.name)}`, expected, given);
}
