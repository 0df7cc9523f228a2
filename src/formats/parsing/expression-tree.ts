/** Gurobi's nonlinear expressions, which its LP and MPS files list node by node. Those that are polynomials are read. */
import { InputError, quote } from "../../model/errors.js";
import { type Exact, quotient } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { addMultiple, addTerm, collected, type Polynomial, polynomial, termCount } from "../../model/polynomial.js";
import { addProductOf, degreeOf, type TermBudget } from "../../model/products.js";

export interface TreeNode {
  readonly operation: string;
  /** The index of a VARIABLE, or the value of a CONSTANT. */
  readonly datum: Exact;
  /** An earlier node, or -1 for the first. */
  readonly parent: Exact;
  readonly line: number;
}

/** The least and the most operands. */
const ARITIES = new Map([
  ["CONSTANT", [0, 0]],
  ["VARIABLE", [0, 0]],
  ["UMINUS", [1, 1]],
  ["SQUARE", [1, 1]],
  ["MINUS", [2, 2]],
  ["DIVIDE", [2, 2]],
  ["POW", [2, 2]],
  ["PLUS", [1, Infinity]],
  ["MULTIPLY", [1, Infinity]],
]);

/** An empty list is 0. */
export function polynomialOfTree(nodes: readonly TreeNode[], budget: TermBudget): Polynomial {
  const operands = new Map<number, Polynomial[]>();
  for (let at = nodes.length - 1; at >= 0; at--) {
    const { parent, line } = nodes[at];
    try {
      if (typeof parent !== "number" || parent >= at || parent < (at === 0 ? -1 : 0)) {
        throw new InputError("a node's parent must be an earlier node, or -1 for the first");
      }
      const value = valueOfNode(nodes[at], operands.get(at)?.reverse() ?? [], budget);
      operands.delete(at);
      if (!operands.get(parent)?.push(value)) operands.set(parent, [value]);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, { line }) : error;
    }
  }
  return operands.get(-1)?.[0] ?? polynomial();
}

function valueOfNode({ operation, datum }: TreeNode, operands: Polynomial[], budget: TermBudget): Polynomial {
  const [least, most] = ARITIES.get(operation) ?? [];
  if (least === undefined) throw new InputError(`the function ${quote(operation)} is not a polynomial`);
  if (operands.length < least || operands.length > most) {
    throw new InputError(`${operation} cannot have ${operands.length} operands`);
  }
  const add = (to: Polynomial, factor: Exact, other: Polynomial): Polynomial => {
    budget.spend(termCount(other));
    return addMultiple(to, factor, other);
  };
  const multiply = (a: Polynomial, b: Polynomial): Polynomial => collected(addProductOf(polynomial(), a, b, budget));
  const [first, second] = operands;
  const number = second && degreeOf(second) === 0 ? second.constant : undefined;
  switch (operation) {
    case "CONSTANT":
      return polynomial(datum);
    case "VARIABLE": {
      const alone = polynomial();
      addTerm(alone, 1, datum as number);
      return alone;
    }
    case "UMINUS":
      return add(polynomial(), -1, first);
    case "MINUS":
      return add(first, -1, second);
    case "PLUS":
      return operands.reduce((sum, other) => add(sum, 1, other));
    case "MULTIPLY":
      return operands.reduce(multiply);
    case "SQUARE":
      return multiply(first, first);
    case "DIVIDE": {
      const reciprocal = number === undefined ? undefined : quotient(1, number);
      if (reciprocal === undefined) throw new InputError("this division is not by a number that gives exact decimals");
      return multiply(first, polynomial(reciprocal));
    }
    default:
      if (typeof number !== "number" || number < 0 || number > LIMITS.degree) {
        throw new InputError(`an exponent must be a whole number from 0 to ${LIMITS.degree}`);
      }
      return new Array<Polynomial>(number).fill(first).reduce(multiply, polynomial(1));
  }
}
