/**
 * LP files, in the dialects of CPLEX, Gurobi, GLPK, SCIP, ZIMPL and BiqCrunch. Every expression is taken at face value,
 * which is what all mean: the objective's brackets are halved because `/2` follows them, and a row's are not.
 */

import type { Constraint } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { add, compare, type Exact, formatExact } from "../../model/exact.js";
import { entryAt } from "../../model/exact-list.js";
import { checkSize } from "../../model/limits.js";
import { addMultiple, LINEAR, type Polynomial, polynomial, termCount } from "../../model/polynomial.js";
import { TermBudget } from "../../model/products.js";
import { lineAt, modelSize, nameOf, type Parsed, type Source } from "../common/source.js";
import { type Column, Columns, finite, INFINITY, isFixed, modelOf } from "../parsing/columns.js";
import { LogicalRows } from "../parsing/logical.js";
import { isConstraints, isList, Sections } from "./keywords.js";
import { Lexer } from "./lexer.js";
import { LogicalParser } from "./logical.js";
import { Parser, type Relation, reversed, sidesOf, signed } from "./parser.js";

/** GLPK cannot read a constant in the objective, so it writes one as a comment. */
const GLPK_CONSTANT = /\\\*[ \t]*constant term[ \t]*=[ \t]*([^\s*]*)[ \t]*\*\\/;
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^semi/, "semi-continuous variables are not supported"],
  [/^pwl/, "piecewise-linear functions are not supported"],
];
const INFINITE = /^inf(inity)?$/i;

export function read(source: Source): Parsed {
  return new LpReader(source).read();
}

class LpReader {
  private readonly columns = new Columns();
  private readonly constraints: Constraint[] = [];
  private readonly budget = new TermBudget();
  private readonly logical = new LogicalRows(this.columns.list, this.budget);
  private readonly sections: Sections;
  private readonly lexer: Lexer;
  private readonly parser: Parser;
  private readonly logicalParser: LogicalParser;
  private goal = polynomial();

  constructor(private readonly source: Source) {
    const { columns, budget, logical } = this;
    const indexOf = (name: string): number => this.indexOf(name);
    this.sections = new Sections(source.text, (name) => columns.list[columns.find(name) ?? -1]?.kind === "continuous");
    this.lexer = new Lexer(source.text, "file", this.sections);
    this.parser = new Parser(this.lexer, indexOf, budget, nameOf(source).endsWith(".pip"));
    this.logicalParser = new LogicalParser(this.lexer, this.parser, logical, budget, indexOf);
  }

  read(): Parsed {
    const { lexer, source, constraints, columns } = this;
    const hasGoal = lexer.is("section") && /^m/.test(lexer.text);
    if (!hasGoal && !(lexer.is("section") && isConstraints(lexer.text))) lexer.expected("Minimize or Maximize");
    if (/multi/.test(lexer.text)) lexer.fail("several objectives are not supported");
    const sense = hasGoal && lexer.advance().startsWith("max") ? "max" : "min";
    if (hasGoal) this.objective();
    else source.notice("the file has no objective, so any feasible point is optimal");
    let section = "";
    while (lexer.is("section") && section !== "end") {
      section = lexer.advance();
      if (section === "user cuts" && !this.atSectionEnd())
        source.notice("user cuts are left out, as the rows imply them");
      while (section !== "end" && !this.atSectionEnd()) this.statement(section);
    }
    if (section !== "end") {
      // A file that stops within a list of integers leaves a variable continuous.
      const isWhole =
        isList(section) && columns.list.every((column) => column.kind !== "continuous" || isFixed(column));
      if (!isWhole) lexer.expected("End");
      source.notice('the file does not close with "End"');
    }
    if (!lexer.is("end")) lexer.fail(`the file goes on after "End": ${quote(lexer.text)}`);
    this.noteGuesses();
    this.logical.checkBits(source);
    const model = modelOf(source, columns.list, { sense, objective: this.goal, constraints });
    return { model, summary: `LP model, ${modelSize(model)}` };
  }

  private noteGuesses(): void {
    const { split } = this.lexer;
    if (split) {
      const reading = quote(split.text.replace(/[eE]/, " $&"));
      this.source.notice(
        `${quote(split.text)} is read as ${reading}, as there is such a variable; other programs see a number`,
        split.line,
      );
    }
    for (const word of this.sections.doubtful)
      this.source.notice(`${quote(word)} is read as a variable, not as a section`);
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

  private objective(): void {
    const { lexer, parser, source } = this;
    if (lexer.is("label")) lexer.advance();
    if (!this.atSectionEnd()) this.goal = parser.sum();
    if (!this.atSectionEnd()) lexer.expected('a sign, or a section such as "Subject To"');
    if (parser.undivided > 0) source.notice("the objective has brackets with no /2, so they are not halved");
    const comment = GLPK_CONSTANT.exec(source.text);
    if (!comment) return;
    const line = lineAt(source.text, comment.index);
    const constant = lexer.valueOf(comment[1], "the objective's constant", line);
    this.goal.constant = add(this.goal.constant, constant);
    source.notice(`the objective has the constant ${formatExact(constant)}, as GLPK's comment says`, line);
  }

  private statement(section: string): void {
    const { lexer, logicalParser } = this;
    const label = (): string | undefined => (lexer.is("label") ? lexer.advance() : undefined);
    if (isConstraints(section) || section.startsWith("lazy")) this.addRow(label(), (name) => this.constraint(name));
    else if (section === "user cuts") this.constraint(label() ?? "");
    else if (section.startsWith("bound")) this.bound();
    else if (isList(section)) this.column(section.startsWith("bin") ? "binary" : "integer");
    else if (section === "sos") logicalParser.sets((name, make) => this.addRow(name, make));
    else if (section.startsWith("g")) this.addRow(label(), (name) => logicalParser.general(name));
    else if (section === "nonlinear objective") addMultiple(this.goal, 1, logicalParser.tree());
    else if (section.startsWith("nonlinear")) this.addRow(label(), (name) => this.compared(name, logicalParser.tree()));
    else lexer.fail(UNSUPPORTED.find(([pattern]) => pattern.test(section))?.[1] ?? `unexpected ${quote(section)}`);
  }

  private addRow(name: string | undefined, make: (name: string) => Constraint): void {
    checkSize("constraints", this.constraints.length + 1);
    this.constraints.push(make(name ?? `c${this.constraints.length + 1}`));
  }

  /** The kind is set before the next token is read, which may be the same word as a keyword. */
  private column(kind?: Column["kind"]): Column {
    if (!this.lexer.is("name")) this.lexer.expected("a variable");
    const column = this.columns.list[this.indexOf(this.lexer.text)];
    if (kind && column.kind !== "binary") column.kind = kind;
    this.lexer.advance();
    return column;
  }

  /** A row, or the indicator `z = 1 -> row`. */
  private constraint(name: string): Constraint {
    const { lexer } = this;
    const { line } = lexer;
    let row = this.row(name);
    if (lexer.accept("->")) {
      const { body, lower, upper } = row;
      const isAlone =
        termCount(body) === 1 &&
        body.second[0] === LINEAR &&
        entryAt(body.coefficients, 0) === 1 &&
        body.constant === 0;
      if (!isAlone || lower === null || lower !== upper) lexer.fail('an indicator must start like "z = 1 ->"', line);
      row = { ...this.row(name), when: this.logical.condition(name, body.first[0], lower as Exact, line) };
    } else if (lexer.sees("<") && !lexer.opensLine) {
      lexer.advance();
      if (lexer.sees("->") || lexer.sees("-"))
        lexer.fail('of the indicators only "->" is supported, not "<->" or "<-"');
      lexer.fail("the row must end at the number on its right");
    }
    if (!lexer.opensLine && !lexer.is("label") && !lexer.is("end"))
      lexer.expected("the row to end at the number on its right");
    return row;
  }

  /** `body <= number`, or with a number first, `number <= body` and `number <= body <= number`. */
  private row(name: string): Constraint {
    const { lexer, parser } = this;
    const names = parser.names;
    const leading = parser.relation();
    if (leading) return { name, body: polynomial(), ...sidesOf(leading, this.side(leading)) };
    const left = parser.sum();
    if (parser.names > names) return this.compared(name, left);
    const relation = this.relation();
    const body = parser.sum();
    const sides = sidesOf(reversed(relation), left.constant);
    const second = parser.relation();
    if (second && (second !== relation || second === "="))
      lexer.fail("the two comparisons of a range must point the same way");
    if (second) sides[second === "<=" ? "upper" : "lower"] = this.side(second);
    return { name, body, ...sides };
  }

  private compared(name: string, body: Polynomial): Constraint {
    const relation = this.relation();
    return { name, body, ...sidesOf(relation, this.side(relation)) };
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
