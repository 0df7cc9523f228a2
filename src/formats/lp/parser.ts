/**
 * Polynomials, by recursive descent. One grammar serves LP files and models written in code:
 *
 *     sum     = product { sign product }
 *     product = { sign } factor { "*" factor | "/" number }      a number may go straight before a factor
 *     factor  = ( number | name | "[" sum "]" | "(" sum ")" ) [ "^" number ]
 *
 * So `- [ x^2 ]/2` needs no rule of its own: it is a sign, a group and a division.
 */
import { LimitError } from "../../model/errors.js";
import { type Exact, negate, quotient } from "../../model/exact.js";
import { checkDegree, LIMITS } from "../../model/limits.js";
import { addProduct, collected, costOfTerm, type Polynomial, polynomial } from "../../model/polynomial.js";
import { addProductOf, addScaled, boundedProduct, type TermBudget } from "../../model/products.js";
import type { Lexer } from "./lexer.js";

export type Relation = "<=" | ">=" | "=";

const MAX_DEPTH = 100;

/** A product so far: a coefficient, variables, and sums in brackets. */
interface Product {
  coefficient: Exact;
  readonly factors: number[];
  readonly groups: Polynomial[];
}

export class Parser {
  /** How many names have been read. */
  names = 0;
  /** How many groups have been read with no division after them. */
  undivided = 0;
  private depth = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly indexOf: (name: string) => number,
    private readonly budget: TermBudget,
    /** Whether variables side by side are a product, as in SCIP's PIP files. Elsewhere a sign has been forgotten. */
    private readonly juxtaposes = false,
  ) {}

  sum(): Polynomial {
    const sum = polynomial();
    let line = this.lexer.line;
    try {
      do {
        line = this.lexer.line;
        this.addProduct(sum);
      } while (this.lexer.sees("+") || this.lexer.sees("-"));
    } catch (error) {
      if (error instanceof LimitError) this.lexer.fail(error.reason, line);
      throw error;
    }
    return sum;
  }

  /** Passes any signs, and gives their product. */
  sign(): 1 | -1 {
    let sign: 1 | -1 = 1;
    for (;;) {
      if (this.lexer.accept("-")) sign = sign > 0 ? -1 : 1;
      else if (!this.lexer.accept("+")) return sign;
    }
  }

  number(what: string): Exact {
    const { lexer } = this;
    if (!lexer.is("number")) lexer.expected(what);
    const value = lexer.valueOf(lexer.text, what);
    lexer.advance();
    return value;
  }

  /** Passes a comparison, if there is one. In LP files "<" means "<="; in code it would be misleading. */
  relation(): Relation | undefined {
    const { lexer } = this;
    if (!lexer.is("symbol") || !/^[<>=!]/.test(lexer.text)) return undefined;
    const strict = lexer.sees("<") || lexer.sees(">");
    if (lexer.sees("!=") || (strict && lexer.dialect === "code")) lexer.expected("<=, >= or =");
    return (strict ? `${lexer.advance()}=` : lexer.advance()) as Relation;
  }

  private addProduct(sum: Polynomial): void {
    const { lexer } = this;
    const product: Product = { coefficient: this.sign(), factors: [], groups: [] };
    let divided = false;
    for (;;) {
      let wasNumber = this.factor(product);
      for (; lexer.accept("/"); divided = wasNumber = true)
        product.coefficient = boundedProduct(product.coefficient, this.reciprocal());
      if (this.juxtaposes && lexer.is("name")) continue;
      if (lexer.accept("*")) product.coefficient = boundedProduct(product.coefficient, this.sign());
      else if (
        !wasNumber ||
        (divided && product.groups.length > 0) ||
        !(lexer.is("name") || lexer.sees("[") || lexer.sees("("))
      )
        break;
    }
    const { coefficient, factors, groups } = product;
    if (groups.length === 0) {
      this.budget.spend(costOfTerm(factors.length));
      addProduct(sum, coefficient, factors);
      return;
    }
    let partial = polynomial();
    addProduct(partial, coefficient, factors);
    for (const [k, group] of groups.entries()) {
      const to = k === groups.length - 1 ? sum : polynomial();
      if (k === 0 && factors.length === 0) partial = addScaled(to, coefficient, group, this.budget);
      else partial = addProductOf(to, k > 1 ? collected(partial) : partial, group, this.budget);
    }
    if (!divided) this.undivided++;
  }

  /** Multiplies the product by the next factor, and says whether that was a plain number. */
  private factor(product: Product): boolean {
    const { lexer } = this;
    if (lexer.is("number")) {
      lexer.splitExponent();
      const value = this.number("a number");
      for (let power = this.power(); power > 0; power--)
        product.coefficient = boundedProduct(product.coefficient, value);
      return true;
    }
    if (lexer.is("name")) {
      const index = this.indexOf(lexer.text);
      lexer.advance();
      this.names++;
      for (let power = this.power(); power > 0; power--) checkDegree(product.factors.push(index));
      return false;
    }
    const group = this.group();
    for (let power = this.power(); power > 0; power--) checkDegree(product.groups.push(group));
    return false;
  }

  private group(): Polynomial {
    const { lexer } = this;
    const close = lexer.accept("[") ? "]" : lexer.accept("(") ? ")" : lexer.expected("a number or a variable");
    if (++this.depth > MAX_DEPTH) lexer.fail("the brackets are nested too deeply");
    const group = lexer.sees(close) ? polynomial() : this.sum();
    this.depth--;
    if (!lexer.accept(close)) lexer.expected(`a sign or "${close}"`);
    return group;
  }

  private power(): number {
    if (!this.lexer.accept("^")) return 1;
    const { line } = this.lexer;
    const power = this.number("a whole exponent");
    if (typeof power === "number" && 1 <= power && power <= LIMITS.degree) return power;
    return this.lexer.fail(`an exponent must be a whole number from 1 to ${LIMITS.degree}`, line);
  }

  /** Numbers are exact decimals, so a divisor may have no prime factors but 2 and 5. */
  private reciprocal(): Exact {
    const { line } = this.lexer;
    const divisor = this.number("a number to divide by");
    const reason = "this division has no exact decimal result; multiply through by the divisor";
    return quotient(1, divisor) ?? this.lexer.fail(divisor === 0 ? "this is a division by zero" : reason, line);
  }
}

/** The sides that `body relation value` sets. */
export function sidesOf(relation: Relation, value: Exact | null): { lower: Exact | null; upper: Exact | null } {
  return { lower: relation === "<=" ? null : value, upper: relation === ">=" ? null : value };
}

export function reversed(relation: Relation): Relation {
  return relation === "=" ? "=" : relation === "<=" ? ">=" : "<=";
}

export function signed(sign: 1 | -1, value: Exact): Exact {
  return sign > 0 ? value : negate(value);
}
