/** A model as a QUBO or a Max-Cut graph, for solvers that know nothing else. Feasible points keep their values. */

import type { ModelData } from "../model/data.js";
import { add, type Exact, halve, negate } from "../model/exact.js";
import { entryAt } from "../model/exact-list.js";
import { addMultiple, collected, LINEAR, type Polynomial, polynomial } from "../model/polynomial.js";
import { type Auxiliary, quadraticForm } from "../model/quadratic-form.js";
import { numbered } from "../problems/graph.js";
import { cutWeight } from "../problems/max-cut.js";
import { type Expansion, expand } from "./expansion.js";
import { checkBitTerms, inBits } from "./export-bits.js";
import { type Violation, violationOf } from "./slack.js";

/** A model ready for a penalty weight: minimise `cost + weight * violation` over `bits` bits. */
export interface Penalised extends Violation {
  /** The user's model in its quadratic form. */
  readonly model: ModelData;
  readonly auxiliaries: readonly Auxiliary[];
  readonly expansion: Expansion;
  /** The objective, negated if the model maximises. */
  readonly cost: Polynomial;
  /** Those of the variables, and then the added ones. */
  readonly bits: number;
}

export function penalise(original: ModelData): Penalised {
  const { model, auxiliaries } = quadraticForm(original);
  const expansion = expand(model.variables);
  const own = expansion.weight.length - 1;
  checkBitTerms(model, expansion);
  const rows = violationOf(model.constraints, expansion);
  const cost = addMultiple(polynomial(), signOf(model), inBits(model.objective, expansion));
  return { ...rows, model, auxiliaries, expansion, cost, bits: own + rows.slackBits + rows.productBits };
}

/** Turns a value of the model into a cost, and back. */
export function signOf({ sense }: ModelData): 1 | -1 {
  return sense === "min" ? 1 : -1;
}

/** The QUBO in the model's own sense, over variables "1" to "n". */
export function quboOf({ model, cost, violation, bits }: Penalised, weight: Exact): ModelData {
  const objective = addMultiple(polynomial(), signOf(model), cost);
  addMultiple(objective, model.sense === "min" ? weight : negate(weight), violation);
  return { sense: model.sense, variables: numbered(bits), objective: collected(objective), constraints: [] };
}

/**
 * The QUBO as a constant plus a cut, through `2 x_u x_v = x_u + x_v - [u and v are apart]`. The linear terms that
 * remain, if any, become edges to one more vertex, the last; a bit is then 1 when its vertex is apart from that one.
 */
export function graphOf({ sense, variables, objective }: ModelData): ModelData {
  const { constant, first, second, coefficients } = objective;
  const edges = { from: [] as number[], to: [] as number[], weight: [] as Exact[] };
  const join = (u: number, v: number, weight: Exact): void => {
    edges.from.push(u);
    edges.to.push(v);
    edges.weight.push(weight);
  };
  const linear = new Array<Exact>(variables.length).fill(0);
  for (let t = 0; t < first.length; t++) {
    const share = second[t] === LINEAR ? entryAt(coefficients, t) : halve(entryAt(coefficients, t));
    linear[first[t]] = add(linear[first[t]], share);
    if (second[t] === LINEAR) continue;
    linear[second[t]] = add(linear[second[t]], share);
    join(first[t], second[t], negate(share));
  }
  for (const [v, weight] of linear.entries()) if (weight !== 0) join(v, variables.length, weight);
  const size = variables.length + (linear.some((weight) => weight !== 0) ? 1 : 0);
  return { sense, variables: numbered(size), objective: { ...cutWeight(size, edges), constant }, constraints: [] };
}
