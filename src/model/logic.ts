/** Logical constraints, each as one row, so that a point breaks it or not under the user's own name for it. */
import type { Constraint } from "./data.js";
import { checkSize } from "./limits.js";
import { addTerm, polynomial } from "./polynomial.js";

/** `result` is 1 exactly if all operands are: `0 <= sum - n result <= n - 1`. All are binary, and `n >= 1`. */
export function conjunction(name: string, result: number, operands: readonly number[]): Constraint {
  return { name, body: excess(result, operands), lower: 0, upper: operands.length - 1 };
}

/** `result` is 1 exactly if some operand is: `1 - n <= sum - n result <= 0`. All are binary, and `n >= 1`. */
export function disjunction(name: string, result: number, operands: readonly number[]): Constraint {
  return { name, body: excess(result, operands), lower: 1 - operands.length, upper: 0 };
}

function excess(result: number, operands: readonly number[]): Constraint["body"] {
  const body = polynomial();
  for (const operand of operands) addTerm(body, 1, operand);
  addTerm(body, -operands.length, result);
  return body;
}

/** At most one of the members, which are all different, is not zero; in a set of type 2, two neighbours may be. */
export function specialOrderedSet(name: string, type: 1 | 2, members: readonly number[]): Constraint {
  const body = polynomial();
  if (type === 2) checkSize("terms", members.length ** 2 / 2);
  for (const [k, member] of members.entries()) {
    if (type === 1) addTerm(body, 1, member);
    else for (const other of members.slice(k + 2)) addTerm(body, 1, member, other);
  }
  return { name, body, lower: null, upper: type === 1 ? 1 : 0, onSupport: true };
}
