/**
 * Quadratic expressions, by recursive descent. One grammar serves LP files and models written in code:
 *
 *     sum     = product { sign product }
 *     product = { sign } factor { "*" factor | "/" number }      a number may go straight before a factor
 *     factor  = ( number | name | "[" sum "]" | "(" sum ")" ) [ "^" number ]
 *
 * So `- [ x^2 ]/2` needs no rule of its own: it is a sign, a group and a division.
 */
import {
  add,
  decimal,
  type Exact,
  multiply,
  negate,
  parseExact,
  placesOf,
  powerOfTen,
  scaled,
} from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { addMultiple, addTerm, LINEAR, type Polynomial, polynomial } from "../../model/polynomial.js";
import { notANumber } from "../parsing/scanner.js";
import type { Lexer } from "./lexer.js";

export type Relation = "<=" | ">=" | "=";

const MAX_DEPTH = 100;
const NONE = LINEAR;

/** A product so far: a coefficient, up to two variables, and what its groups multiply out to. */
interface Product {
  coefficient: Exact;
  i: number;
  j: number;
  group?: Polynomial;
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
  ) {}

  sum(): Polynomial {
    const sum = polynomial();
    do this.addProduct(sum);
    while (this.lexer.sees("+") || this.lexer.sees("-"));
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
    const value = parseExact(lexer.text) ?? lexer.fail(notANumber(lexer.text, what));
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
    const product: Product = { coefficient: this.sign(), i: NONE, j: NONE };
    let divided = false;
    for (;;) {
      let wasNumber = this.factor(product);
      for (; lexer.accept("/"); divided = wasNumber = true)
        product.coefficient = this.times(product.coefficient, this.reciprocal());
      if (lexer.accept("*")) product.coefficient = this.times(product.coefficient, this.sign());
      else if (!wasNumber || (divided && product.group) || !(lexer.is("name") || lexer.sees("[") || lexer.sees("(")))
        break;
    }
    const { coefficient, i, j, group } = product;
    const target = group ? polynomial() : sum;
    if (i === NONE) target.constant = add(target.constant, coefficient);
    else addTerm(target, coefficient, i, j);
    if (group) this.multiplyInto(sum, target, group);
    if (group && !divided) this.undivided++;
  }

  /** Multiplies the product by the next factor, and says whether that was a plain number. */
  private factor(product: Product): boolean {
    const { lexer } = this;
    if (lexer.is("number")) {
      const value = this.number("a number");
      for (let power = this.power(); power > 0; power--) product.coefficient = this.times(product.coefficient, value);
      return true;
    }
    if (lexer.is("name")) {
      const index = this.indexOf(lexer.text);
      lexer.advance();
      this.names++;
      for (let power = this.power(); power > 0; power--) {
        if (product.j !== NONE) this.failDegree();
        product[product.i === NONE ? "i" : "j"] = index;
      }
      return false;
    }
    const group = this.group();
    for (let power = this.power(); power > 0; power--) {
      product.group = product.group ? this.multiplyInto(polynomial(), product.group, group) : group;
    }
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
    const power = this.number("the exponent 2");
    return power === 1 || power === 2 ? power : this.lexer.fail("the only exponents are 1 and 2");
  }

  /** Numbers are exact decimals, so a divisor may have no prime factors but 2 and 5. */
  private reciprocal(): Exact {
    const { line } = this.lexer;
    const divisor = this.number("a number to divide by");
    const units = scaled(divisor, placesOf(divisor));
    const places = units.toString(2).length;
    if (units === 0n || 10n ** BigInt(places) % units !== 0n) {
      this.lexer.fail("this division has no exact decimal result; multiply through by the divisor", line);
    }
    return decimal((10n ** BigInt(places) / units) * powerOfTen(placesOf(divisor)), places);
  }

  private multiplyInto(sum: Polynomial, a: Polynomial, b: Polynomial): Polynomial {
    if (a.first.length * b.first.length > LIMITS.terms) this.lexer.fail(`the limit is ${LIMITS.terms} terms`);
    addMultiple(sum, a.constant, b);
    addMultiple(sum, b.constant, { ...a, constant: 0 });
    this.bounded(sum.constant);
    for (let s = 0; s < a.first.length; s++) {
      for (let t = 0; t < b.first.length; t++) {
        if (a.second[s] !== LINEAR || b.second[t] !== LINEAR) this.failDegree();
        addTerm(sum, multiply(a.coefficients[s], b.coefficients[t]), a.first[s], b.first[t]);
      }
    }
    return sum;
  }

  private times(a: Exact, b: Exact): Exact {
    return this.bounded(multiply(a, b));
  }

  /** Repeated squaring would soon fill the memory with digits. */
  private bounded(value: Exact): Exact {
    if (typeof value === "number") return value;
    const most = 2 * LIMITS.digits;
    if (value.places <= most && (value.units < 0n ? -value.units : value.units) < powerOfTen(most)) return value;
    return this.lexer.fail("this product has too many digits");
  }

  private failDegree(): never {
    return this.lexer.fail("a product of more than two variables is not quadratic");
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
