/** Expressions and comparisons for models written in code, such as `3 a*b - (x + y - 1)^2` and `1 <= x + y <= 2`. */

import type { Constraint } from "../../model/data.js";
import { type Exact, negate, subtract } from "../../model/exact.js";
import { addMultiple, type Polynomial, termCount } from "../../model/polynomial.js";
import { TermBudget } from "../../model/products.js";
import { Lexer } from "./lexer.js";
import { Parser, reversed, sidesOf } from "./parser.js";

/** `indexOf` gives a variable's index, or throws. `others` counts the terms of the rest of the model. */
export function parseExpression(text: string, indexOf: (name: string) => number, others = 0): Polynomial {
  const lexer = new Lexer(text, "code");
  const sum = new Parser(lexer, indexOf, new TermBudget(others)).sum();
  return lexer.is("end") ? sum : lexer.expected("an operator");
}

/** Variables may stand on both sides, or between two numbers. Constants are moved out of the body. */
export function parseRelation(text: string, indexOf: (name: string) => number, others = 0): Omit<Constraint, "name"> {
  const lexer = new Lexer(text, "code");
  const parser = new Parser(lexer, indexOf, new TermBudget(others));
  const left = parser.sum();
  const relation = parser.relation() ?? lexer.expected("an operator, <=, >= or =");
  const middle = parser.sum();
  const second = parser.relation();
  const right = second && parser.sum();
  if (!lexer.is("end")) lexer.expected("an operator");
  const beside = (side: Polynomial): Exact => subtract(side.constant, middle.constant);
  if (right) {
    if (second !== relation || relation === "=" || termCount(left) + termCount(right) > 0) {
      lexer.fail('a range must have the form "number <= expression <= number"');
    }
    const [lower, upper] = (relation === "<=" ? [left, right] : [right, left]).map(beside);
    return { body: { ...middle, constant: 0 }, lower, upper };
  }
  if (termCount(left) === 0) return { body: { ...middle, constant: 0 }, ...sidesOf(reversed(relation), beside(left)) };
  addMultiple(left, -1, middle);
  return { body: { ...left, constant: 0 }, ...sidesOf(relation, negate(left.constant)) };
}
