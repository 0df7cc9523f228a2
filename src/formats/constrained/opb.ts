/**
 * The OPB format of the pseudo-Boolean competitions: an objective after `min:`, then constraints, each closed by ";".
 * A term is a coefficient and any number of literals, where `~x` stands for `1 - x`. Every variable is binary.
 */

import { binary, type Constraint, type Sense } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { add, type Exact, negate, placesOf } from "../../model/exact.js";
import { entriesIn } from "../../model/exact-list.js";
import { checkSize, LIMITS } from "../../model/limits.js";
import { addProduct, costOfTerm, type Polynomial, polynomial, substituted } from "../../model/polynomial.js";
import { withoutComplements } from "../../model/solution.js";
import { exactly } from "../../problems/graph.js";
import { ambiguous, counted, modelSize, nameOf, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

/** Each negated literal doubles the terms of a product. Past this many, a hidden variable stands for each negation instead. */
const MOST_MULTIPLIED_OUT = 8;
const HEADER = /^\*[ \t]*#variable=[ \t]*(\d+)[ \t]+#constraint=[ \t]*(\d+)/m;
/** A star opens a comment only at the start of a line or after a statement, as elsewhere it may multiply. */
const COMMENT = /\*(?<=(^|\n|;)[ \t]{0,99}\*)/y;
const SENSE = /(min|max)(imi[sz]e)?[ \t]*:/iy;
const LABEL = /@([^\s;]+)|([A-Za-z_]\w*)[ \t]*:/y;
const SIGN = /[+-]/y;
const NUMBER = /\d+(\.\d+)?([eE][+-]\d+)?/y;
const LITERAL = /(?:\*[ \t]*)?(~?)([A-Za-z_\xc0-\uffff][\w[\]{}^.,()\xc0-\uffff]*)/y;
const RELATION = /[<>=]=?|[\u2264\u2265]/y;
const END = /;/y;

export function read(source: Source): Parsed {
  return new OpbReader(source).read();
}

class OpbReader {
  private readonly scanner: Scanner;
  private readonly places = new Map<string, number>();
  private readonly constraints: Constraint[] = [];
  private readonly complements: Constraint[] = [];
  private cost = 0;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source, COMMENT);
  }

  read(): Parsed {
    const { scanner, constraints, source } = this;
    let objective: Polynomial | undefined;
    let sense: Sense = "min";
    while (scanner.next()) {
      const word = scanner.take(SENSE)?.[1].toLowerCase();
      if (word && objective) scanner.fail("there is a second objective");
      if (word) [sense, objective] = [word === "max" ? "max" : "min", this.sum()];
      else checkSize("constraints", constraints.push(this.constraint()));
      this.expect(END, word ? 'a term or ";"' : '";"');
    }
    if (!objective && constraints.length === 0) throw new InputError("the file holds nothing but comments");
    const header = HEADER.exec(source.text.slice(0, 4096));
    if (header) this.checkCount(Number(header[2]));
    else if (source.guessed && !/\.(opb|wbo)$/.test(nameOf(source))) this.checkGuess();
    if (!objective) source.notice("there is no objective, so any feasible point is optimal");
    const names = this.namesInOrder(Number(header?.[1] ?? 0));
    const ranks = new Map(names.map((name, rank) => [name, rank]));
    const moves = Array.from(this.places.keys(), (name) => ranks.get(name) as number);
    const isMoved = moves.some((rank, i) => rank !== i);
    const moved = (body: Polynomial): Polynomial => (isMoved ? substituted(body, (i) => moves[i]) : body);
    const model = {
      sense,
      variables: names.map((name) =>
        name.startsWith("~") ? { ...binary(name), complementOf: ranks.get(name.slice(1)) } : binary(name),
      ),
      objective: moved(objective ?? polynomial()),
      constraints: [...constraints, ...this.complements].map((row) => ({ ...row, body: moved(row.body) })),
    };
    return {
      model,
      summary: `Pseudo-Boolean problem, ${modelSize({ ...model, variables: withoutComplements(model.variables), constraints })}`,
    };
  }

  private constraint(): Constraint {
    const { scanner } = this;
    if (scanner.take(/soft[ \t]*:|\[/y)) {
      scanner.fail(
        "soft constraints (WBO) are not read; give each a variable that relaxes it, at its cost in the objective",
      );
    }
    const label = scanner.take(LABEL);
    const body = this.sum();
    const [relation] = this.expect(RELATION, 'a term, or ">=", "=" or "<="');
    const isNegative = this.take(SIGN)?.[0] === "-";
    const size = scanner.valueOf(this.expect(NUMBER, "a number")[0], "a number");
    let side = isNegative ? negate(size) : size;
    if (relation === "<" || relation === ">") {
      const numbers = [
        side,
        body.constant,
        ...entriesIn(body.coefficients),
        ...(body.higher ?? []).map((term) => term.coefficient),
      ];
      if (numbers.some((number) => placesOf(number) > 0)) scanner.fail(`${quote(relation)} needs whole numbers`);
      side = add(side, relation === "<" ? -1 : 1);
    }
    const name = label?.[1] ?? label?.[2] ?? `c${this.constraints.length + 1}`;
    return {
      name,
      body,
      lower: /[<\u2264]/.test(relation) ? null : side,
      upper: /[>\u2265]/.test(relation) ? null : side,
    };
  }

  private sum(): Polynomial {
    const { scanner } = this;
    const body = polynomial();
    for (let isFirst = true; ; isFirst = false) {
      let sign = this.take(SIGN)?.[0];
      if (sign === "+") sign = this.take(SIGN)?.[0] ?? sign;
      const digits = this.take(NUMBER)?.[0];
      const [plain, negated] = [new Set<string>(), new Set<string>()];
      for (let literal = this.take(LITERAL); literal; literal = this.take(LITERAL)) {
        (literal[1] ? negated : plain).add(literal[2]);
        this.placeOf(literal[2]);
      }
      const degree = plain.size + negated.size;
      if (degree === 0 && digits === undefined) return sign ? this.fail("a coefficient") : body;
      // A bare number after a term is more likely the remains of a lost relation than a constant.
      if (degree === 0 && !sign && !isFirst) this.fail("a variable");
      if (degree > LIMITS.degree) scanner.fail(`a product has ${degree} factors; the limit is ${LIMITS.degree}`);
      const size = digits === undefined ? 1 : scanner.valueOf(digits, "a coefficient");
      this.addTerm(body, sign === "-" ? negate(size) : size, [...plain], [...negated]);
    }
  }

  private addTerm(body: Polynomial, coefficient: Exact, plain: string[], negated: string[]): void {
    if (negated.length > 0 && plain.some((name) => negated.includes(name))) return;
    const factors = plain.map((name) => this.placeOf(name));
    const doubling = negated.length <= MOST_MULTIPLIED_OUT ? negated.map((name) => this.placeOf(name)) : [];
    if (doubling.length === 0) factors.push(...negated.map((name) => this.complementOf(name)));
    this.cost += 2 ** doubling.length * costOfTerm(factors.length + doubling.length);
    checkSize("terms", this.cost);
    for (let subset = 0; subset < 2 ** doubling.length; subset++) {
      const chosen = doubling.filter((_, k) => (subset >> k) & 1);
      addProduct(body, chosen.length % 2 ? negate(coefficient) : coefficient, [...factors, ...chosen]);
    }
  }

  private complementOf(variable: string): number {
    const name = `~${variable}`;
    if (!this.places.has(name)) this.complements.push(exactly(name, 1, [this.placeOf(variable), this.placeOf(name)]));
    return this.placeOf(name);
  }

  private placeOf(name: string): number {
    if (!this.places.has(name)) checkSize("variables", this.places.set(name, this.places.size).size);
    return this.places.get(name) as number;
  }

  /** The standard's names x1, x2 and so on go by their numbers, with all that the header counts. */
  private namesInOrder(declared: number): string[] {
    const names = [...this.places.keys()];
    const own = names.filter((name) => !name.startsWith("~"));
    if (!own.every((name) => /^x(0|[1-9]\d{0,14})$/.test(name))) return names;
    const numbers = Array.from(Float64Array.from(own, (name) => Number(name.slice(1))).sort());
    const isCounted = numbers[0] > 0 && numbers[numbers.length - 1] <= declared;
    if (isCounted) checkSize("variables", declared + this.complements.length);
    const all = isCounted ? Array.from({ length: declared }, (_, i) => i + 1) : numbers;
    return [...all.map((number) => `x${number}`), ...this.complements.map(({ name }) => name)];
  }

  /** The files of lp_solve look much the same, but their variables are continuous. */
  private checkGuess(): void {
    const { source, places } = this;
    if (![...places.keys()].every((name) => /^~?x\d+$/.test(name))) {
      const reason =
        "it has no OPB header and other names than x1, x2 and so on, so it may be lp_solve's, which is not read";
      throw ambiguous(source, reason, { opb: "a problem whose variables are all binary" });
    }
    source.notice("it has no header, and is taken as OPB, in which every variable is binary");
  }

  /** Some writers count an equality as two constraints. */
  private checkCount(declared: number): void {
    const { length } = this.constraints;
    const equalities = this.constraints.filter(({ lower, upper }) => lower !== null && upper !== null).length;
    if (declared === length || declared === length + equalities) return;
    const reason = `the header counts ${counted(declared, "constraint")}, but the file has ${length}`;
    if (declared > length) this.scanner.fail(`${reason}; is it cut short?`);
    this.source.notice(reason);
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    return this.scanner.next() ? this.scanner.take(pattern) : undefined;
  }

  private expect(pattern: RegExp, what: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(what);
  }

  private fail(what: string): never {
    return this.scanner.fail(`expected ${what}, found ${quote(this.scanner.need(what).word(what))}`);
  }
}
