/**
 * LP files, in the dialects of CPLEX, Gurobi, ZIMPL and BiqCrunch. Every expression is taken at face value, which is
 * what all four mean: the objective's brackets are halved because `/2` follows them, and a row's are not.
 */
import type { Constraint } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { compare, type Exact } from "../../model/exact.js";
import { type Polynomial, polynomial } from "../../model/polynomial.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { type Column, Columns, finite, INFINITY, modelOf } from "../parsing/columns.js";
import { Lexer } from "./lexer.js";
import { Parser, type Relation, reversed, sidesOf, signed } from "./parser.js";

const INFINITE = /^inf(inity)?$/i;

export function read(source: Source): Parsed {
  return new LpReader(source).read();
}

class LpReader {
  private readonly columns = new Columns();
  private readonly constraints: Constraint[] = [];
  private readonly lexer: Lexer;
  private readonly parser: Parser;

  constructor(private readonly source: Source) {
    this.lexer = new Lexer(source.text, "file");
    this.parser = new Parser(this.lexer, (name) => this.indexOf(name));
  }

  read(): Parsed {
    const { lexer, source, constraints } = this;
    if (!lexer.is("section") || !/^m/.test(lexer.text)) lexer.expected("Minimize or Maximize");
    if (/multi/.test(lexer.text)) lexer.fail("several objectives are not supported");
    const sense = lexer.advance().startsWith("max") ? "max" : "min";
    const objective = this.objective();
    let section = "";
    while (lexer.is("section") && section !== "end") {
      section = lexer.advance();
      while (section !== "end" && !this.atSectionEnd()) this.statement(section);
    }
    // A file that stops within a list of integers leaves a variable continuous, and is refused for that.
    if (section !== "end" && !/^(bin|gen|int)/.test(section)) lexer.expected("End");
    if (section !== "end") source.notice('the file does not close with "End"');
    if (!lexer.is("end")) lexer.fail(`the file goes on after "End": ${quote(lexer.text)}`);
    const model = modelOf(source, this.columns.list, { sense, objective, constraints });
    return { model, summary: `LP model, ${modelSize(model)}` };
  }

  private atSectionEnd(): boolean {
    return this.lexer.is("section") || this.lexer.is("end");
  }

  private indexOf(name: string): number {
    const isNumeral = name.length < 9 && /^(nan|inf|infinity)$/i.test(name);
    if (isNumeral || name[0] === "," || name[0] === ".")
      this.lexer.expected("a finite number with a decimal point, or a variable");
    return this.columns.indexOf(name, this.lexer.line);
  }

  private objective(): Polynomial {
    const { lexer, parser } = this;
    if (lexer.is("label")) lexer.advance();
    const objective = this.atSectionEnd() ? polynomial() : parser.sum();
    if (!this.atSectionEnd()) lexer.expected('a sign, or a section such as "Subject To"');
    if (parser.undivided > 0) this.source.notice("the objective has brackets with no /2, so they are not halved");
    return objective;
  }

  private statement(section: string): void {
    if (/^(su|s\.?t|lazy)/.test(section)) this.constraint();
    else if (/^bound/.test(section)) this.bound();
    else if (/^bin/.test(section)) this.column().kind = "binary";
    else if (/^(gen|generals?|int.*)$/.test(section)) {
      const column = this.column();
      if (column.kind !== "binary") column.kind = "integer";
    } else this.lexer.fail(`the section ${quote(section)} is not supported here`);
  }

  private column(): Column {
    if (!this.lexer.is("name")) this.lexer.expected("a variable");
    const column = this.columns.list[this.indexOf(this.lexer.text)];
    this.lexer.advance();
    return column;
  }

  /** `body <= number`, or with a number first, `number <= body` and `number <= body <= number`. */
  private constraint(): void {
    const { lexer, parser } = this;
    const name = lexer.is("label") ? lexer.advance() : `c${this.constraints.length + 1}`;
    const names = parser.names;
    const leading = parser.relation();
    const left = leading ? polynomial() : parser.sum();
    const relation = leading ?? this.relation();
    if (leading || parser.names > names) {
      this.constraints.push({ name, body: left, ...sidesOf(relation, this.side(relation)) });
    } else {
      const body = parser.sum();
      const sides = sidesOf(reversed(relation), left.constant);
      const second = parser.relation();
      if (second && (second !== relation || second === "="))
        lexer.fail("the two comparisons of a range must point the same way");
      if (second) sides[second === "<=" ? "upper" : "lower"] = this.side(second);
      this.constraints.push({ name, body, ...sides });
    }
    if (lexer.sees("->")) lexer.fail("indicator constraints are not supported");
    if (!lexer.opensLine && !lexer.is("label") && !lexer.is("end"))
      lexer.expected("the row to end at the number on its right");
  }

  /** `x free`, or a variable with a comparison on one side of it or both. */
  private bound(): void {
    const { lexer } = this;
    const numberFirst = !lexer.is("name") || INFINITE.test(lexer.text);
    const before = numberFirst ? { value: this.extended(), relation: reversed(this.relation()) } : undefined;
    const column = this.column();
    const set = (relation: Relation, value: Exact | null): void => {
      if (relation !== ">=") column.upper = value;
      if (relation !== "<=") column.lower = value;
    };
    if (before) set(before.relation, this.checked(before.relation, before.value));
    else if (lexer.is("name") && /^free$/i.test(lexer.text)) {
      lexer.advance();
      set("=", null);
      return;
    }
    const relation = before ? this.parser.relation() : this.relation();
    if (relation) set(relation, this.side(relation));
  }

  private relation(): Relation {
    return this.parser.relation() ?? this.lexer.expected("a sign, <=, >= or =");
  }

  /** A number or an infinity, with its sign. */
  private extended(): Exact {
    const { lexer, parser } = this;
    const sign = parser.sign();
    if (!lexer.is("name") || !INFINITE.test(lexer.text)) return signed(sign, parser.number("a number"));
    lexer.advance();
    return signed(sign, INFINITY);
  }

  private side(relation: Relation): Exact | null {
    return this.checked(relation, this.extended());
  }

  /** Only an infinity that frees a side is dropped; a large number on the other side is meant. */
  private checked(relation: Relation, value: Exact): Exact | null {
    return relation === (compare(value, 0) > 0 ? "<=" : ">=") ? finite(value) : value;
  }
}
