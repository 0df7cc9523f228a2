/** What the builders share: edge lists, numbered variables, and rows that count. */

import { binary, type Constraint, type Variable } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { type ExactList, exactList } from "../model/exact-list.js";
import { checkSize } from "../model/limits.js";
import { addTerm, polynomial } from "../model/polynomial.js";

/** Edge `e` joins `from[e]` and `to[e]`, numbered from 0. Without `weight`, every edge weighs 1. */
export interface Edges {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly weight?: ExactList | readonly Exact[];
}

export function weightsOf({ from, weight }: Edges): ExactList {
  if (!weight) return { heads: Array.from(from, () => 1) };
  return "heads" in weight ? weight : exactList(weight);
}

/** Binary variables named by their numbers, from `base`. */
export function numbered(count: number, base = 1): Variable[] {
  checkSize("variables", count);
  const variables: Variable[] = [];
  for (let v = base; v < base + count; v++) variables.push(binary(String(v)));
  return variables;
}

/** The row that sets exactly `count` of these variables to 1. */
export function exactly(name: string, count: number, members: Iterable<number>): Constraint {
  const body = polynomial();
  for (const member of members) addTerm(body, 1, member);
  return { name, body, lower: count, upper: count };
}

/** The row `x[i] * x[j] = 0`. A semidefinite bound gains far more from it than from `x[i] + x[j] <= 1`. */
export function notBoth(name: string, i: number, j: number): Constraint {
  const body = polynomial();
  addTerm(body, 1, i, j);
  return { name, body, lower: 0, upper: 0 };
}
