/**
 * MPS files, free or fixed, so long as names hold no spaces. The objective is c'x + x'Qx/2 less the right-hand side
 * of its row. Quadratic sections are gathered by `quadratic.ts`, and logical and nonlinear ones by `logical.ts`.
 */

import type { Constraint, Sense } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { absolute, add, compare, type Exact, formatExact, negate, subtract } from "../../model/exact.js";
import { checkSize } from "../../model/limits.js";
import { addMultiple, addTerm, type Polynomial, polynomial } from "../../model/polynomial.js";
import { TermBudget } from "../../model/products.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { type Column, Columns, finite, INFINITY, modelOf } from "../parsing/columns.js";
import { LogicalRows } from "../parsing/logical.js";
import { numeral, Scanner } from "../parsing/scanner.js";
import { addTriple } from "../parsing/triples.js";
import { LogicalSections } from "./logical.js";
import { addQuadratic, type QuadraticSection, quadraticSection } from "./quadratic.js";

interface Row {
  readonly name: string;
  readonly type: string;
  readonly body: Polynomial;
  side: Exact;
  range?: Exact;
  when?: Constraint["when"];
}

const PLAIN_SECTION =
  /^(ROWS|USERCUTS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|SOS|INDICATORS|GENCONS|NLCONS|NLOBJ|ENDATA)$/i;
const SECTION_WITH_WORDS = /^(NAME|OBJSEN[SC]E?|OBJNAME|LAZYCONS|QCMATRIX|QSECTION)$/i;
const UNSUPPORTED = /^(SETS|PWLOBJ|PWLNAM|PWLCON|CSECTION|SCENARIOS)$/i;
const LOGICAL = /^(SOS|GENCONS|NLCONS|NLOBJ)$/;
/** The type of a row in USERCUTS, which the other rows imply. */
const CUT = "cut";

export function read(source: Source): Parsed {
  return new MpsReader(source).read();
}

class MpsReader {
  private readonly scanner: Scanner;
  private readonly columns = new Columns();
  private readonly rows = new Map<string, Row>();
  private readonly quadratics: QuadraticSection[] = [];
  /** The name of the vector that each of RHS, RANGES and BOUNDS uses. */
  private readonly vectors = new Map<string, string>();
  private readonly bounded = new Set<Column>();
  private readonly budget = new TermBudget();
  private readonly logical = new LogicalRows(this.columns.list, this.budget);
  private readonly logicalSections: LogicalSections;
  /** The first column that is named in BOUNDS and not in COLUMNS. */
  private late?: Column;
  private section = "";
  private sense?: Sense;
  private objectiveName?: string;
  private integers = false;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source, /(?<![^\n])\*|[*$](?!\S)/y);
    const find = (name: string): number | undefined => this.columns.find(name);
    this.logicalSections = new LogicalSections(this.scanner, this.logical, this.budget, find, (name) =>
      this.column(name),
    );
  }

  read(): Parsed {
    const { scanner, source } = this;
    while (this.section !== "ENDATA") {
      const { at } = scanner.need("ENDATA");
      const words = this.withoutComment(scanner.words());
      if (words.length === 0) continue;
      const flush = at === 0 || source.text[at - 1] === "\n";
      const isMember = LOGICAL.test(this.section) && this.columns.find(words[0]) !== undefined;
      const mayOpen = (words.length === 1 && !isMember) || flush || this.section === "";
      if (mayOpen && UNSUPPORTED.test(words[0])) scanner.fail(`the section ${words[0]} is not supported`);
      if (mayOpen && (SECTION_WITH_WORDS.test(words[0]) || (words.length === 1 && PLAIN_SECTION.test(words[0]))))
        this.open(words);
      else this.entry(words);
    }
    scanner.endFile("ENDATA");
    for (const section of this.quadratics) addQuadratic(section, this.columns.list);
    this.boundMarkedIntegers();
    const goal = this.objectiveName === undefined ? undefined : this.row(this.objectiveName);
    const objective = goal ? { ...goal.body, constant: this.constantOf(goal.side) } : polynomial();
    addMultiple(objective, 1, this.logicalSections.objective());
    const rows = [...this.rows.values()].filter((row) => row !== goal);
    const free = rows.find(({ type }) => type === "N");
    if (free) source.notice(`free rows after the objective, such as ${quote(free.name)}, are left out`);
    if (rows.some(({ type }) => type === CUT)) source.notice("user cuts are left out, as the rows imply them");
    const { late } = this;
    if (late) source.notice(`columns such as ${quote(late.name)} are in BOUNDS but not in COLUMNS`, late.line);
    const constraints = rows
      .filter(({ type }) => type !== "N" && type !== CUT)
      .map(constraintOf)
      .concat(this.logicalSections.constraints());
    this.logical.checkBits(source);
    const model = modelOf(source, this.columns.list, {
      sense: this.sense ?? this.senseInComment(),
      objective,
      constraints,
    });
    return { model, summary: `MPS model, ${modelSize(model)}` };
  }

  /** A word that starts with `$` opens a comment, unless it is a name, or stands where one is declared. */
  private withoutComment(words: string[]): string[] {
    const { section } = this;
    const declares = /ROWS|LAZYCONS|USERCUTS|BOUNDS/.test(section) ? 2 : /COLUMNS|RHS|RANGES/.test(section) ? 1 : 0;
    const at = words.findIndex(
      (word, k) => word[0] === "$" && k >= declares && !this.rows.has(word) && this.columns.find(word) === undefined,
    );
    return at < 0 ? words : words.slice(0, at);
  }

  /** GLPK alone takes the right-hand side of the objective's row for the constant itself. */
  private constantOf(side: Exact): Exact {
    const isGlpk = /^\* Non-zeros: .*\n\* Format: +(Free|Fixed) MPS$/m.test(this.source.text.slice(0, 2000));
    if (side === 0 || !isGlpk) return negate(side);
    this.source.notice(
      `the objective's constant is ${formatExact(side)}, as in GLPK, which wrote the file; others negate it`,
    );
    return side;
  }

  private open([keyword, argument]: string[]): void {
    const section = keyword.toUpperCase().replace(/^OBJSEN.*/, "OBJSENSE");
    this.section = section;
    if (section.startsWith("OBJ") && argument !== undefined) this.entry([argument]);
    if (!section.startsWith("Q")) return;
    const name = /^Q[CS]/.test(section) ? argument : this.objectiveName;
    const { body } = this.row(name ?? this.scanner.fail(`${section} has no row to belong to`));
    this.quadratics.push(quadraticSection(section, body, this.scanner.line));
  }

  private entry(words: string[]): void {
    const { scanner, section } = this;
    if (section === "ROWS" || section === "LAZYCONS" || section === "USERCUTS") this.declareRow(words);
    else if (LOGICAL.test(section)) this.logicalSections.entry(section, words);
    else if (section === "INDICATORS") this.indicator(words);
    else if (section === "COLUMNS") this.columnEntry(words);
    else if (section === "RHS" || section === "RANGES") {
      if (words.length % 2 === 1) this.useVector(words.shift() as string);
      this.eachPair(words, (row, value) => {
        row[section === "RHS" ? "side" : "range"] = value;
      });
    } else if (section === "BOUNDS") this.bound(words);
    else if (section === "OBJNAME") this.objectiveName = words[0];
    else if (section === "OBJSENSE") {
      if (!/^(max|min)(imi[sz]e)?$/i.test(words.join(" ")))
        scanner.fail(`expected MAX or MIN, found ${quote(words.join(" "))}`);
      this.sense = /^max/i.test(words[0]) ? "max" : "min";
    } else if (section.startsWith("Q")) {
      if (words.length !== 3) scanner.fail("expected two columns and a value");
      const { entries } = this.quadratics[this.quadratics.length - 1];
      this.budget.spend(1, scanner.line);
      addTriple(entries, this.column(words[0]), this.column(words[1]), scanner.valueOf(words[2], "a value"));
    } else scanner.fail(`expected a section such as ROWS, found ${quote(words[0])}`);
  }

  private declareRow([letter, name, more]: string[]): void {
    const type = letter.toUpperCase();
    if (!/^[NLGE]$/.test(type) || name === undefined || more !== undefined) {
      this.scanner.fail("expected N, L, G or E, and a row's name with no spaces in it");
    }
    checkSize("constraints", this.rows.size);
    if (this.rows.has(name)) this.scanner.fail(`the row ${quote(name)} is declared twice`);
    this.rows.set(name, { name, type: this.section === "USERCUTS" ? CUT : type, body: polynomial(), side: 0 });
    if (type === "N") this.objectiveName ??= name;
  }

  private indicator(words: string[]): void {
    const { scanner } = this;
    if (words.length !== 4 || words[0].toUpperCase() !== "IF") scanner.fail("expected IF, a row, a column, and 0 or 1");
    const row = this.row(words[1]);
    if (row.when || row.type === "N") scanner.fail(`the row ${quote(row.name)} cannot take this indicator`);
    row.when = this.logical.condition(
      row.name,
      this.column(words[2]),
      scanner.valueOf(words[3], "0 or 1"),
      scanner.line,
    );
  }

  private columnEntry(words: string[]): void {
    if (words.length === 3 && /^['"]?MARKER['"]?$/.test(words[1]) && !this.rows.has(words[1])) {
      if (!/INT(ORG|END)/.test(words[2])) this.scanner.fail(`the marker ${quote(words[2])} is not supported`);
      this.integers = words[2].includes("INTORG");
      return;
    }
    const index = this.columns.indexOf(words.shift() as string, this.scanner.line);
    if (this.integers) this.columns.list[index].kind = "integer";
    this.budget.spend(words.length / 2, this.scanner.line);
    this.eachPair(words, (row, value) => addTerm(row.body, value, index));
  }

  private eachPair(words: string[], use: (row: Row, value: Exact) => void): void {
    if (words.length === 0 || words.length % 2 === 1)
      this.scanner.fail("expected rows and values in pairs, and no spaces in names");
    for (let at = 0; at < words.length; at += 2)
      use(this.row(words[at]), this.value(words[at + 1], this.section !== "COLUMNS"));
  }

  private bound([letters, ...words]: string[]): void {
    const type = letters.toUpperCase();
    if (!/^(UP|LO|FX|LI|UI|FR|MI|PL|BV)$/.test(type))
      this.scanner.fail(
        `the bound type ${quote(letters)} is not supported${/^S[CI]$/.test(type) ? ": it is semi-continuous" : ""}`,
      );
    const hasValue = !/FR|MI|PL|BV/.test(type);
    // Two words after BV are a vector and a column, or a column and a value that says nothing.
    const isColumn = (word: string): boolean => this.columns.find(word) !== undefined;
    const hasVector =
      words.length === 3 ||
      (words.length === 2 && !hasValue && (isColumn(words[1]) || numeral(words[1]) === undefined));
    if (hasVector) this.useVector(words.shift() as string);
    if (words.length > 2 || words.length < (hasValue ? 2 : 1))
      this.scanner.fail("expected a bound's type, name, column and value");
    const value = hasValue ? finite(this.value(words[1], true)) : null;
    const isLate = !isColumn(words[0]);
    const column = this.columns.list[this.columns.indexOf(words[0], this.scanner.line)];
    if (isLate) this.late ??= column;
    if (/LO|LI|FX|FR|MI/.test(type)) column.lower = value;
    if (/UP|UI|FX|FR|PL/.test(type)) column.upper = value;
    // By an old convention, a negative upper bound alone frees the lower one.
    if (/UP|UI/.test(type) && !this.bounded.has(column) && compare(value ?? 0, 0) < 0) column.lower = null;
    if (type === "BV") column.kind = "binary";
    else if (/LI|UI/.test(type)) column.kind = "integer";
    this.bounded.add(column);
  }

  private boundMarkedIntegers(): void {
    const bare = this.columns.list.filter((column) => column.kind === "integer" && !this.bounded.has(column));
    for (const column of bare) column.kind = "binary";
    if (bare.length > 0)
      this.source.notice(`integers with no bounds, such as ${quote(bare[0].name)}, are binary, as in CPLEX`);
  }

  /** PuLP gives the sense in a comment alone. */
  private senseInComment(): Sense {
    if (!/^\*[ \t]*SENSE:[ \t]*Max/im.test(this.source.text)) return "min";
    this.source.notice("maximising, as the comment *SENSE says");
    return "max";
  }

  private useVector(name: string): void {
    if ((this.vectors.get(this.section) ?? name) !== name) {
      this.scanner.fail(`${this.section} holds a second vector, ${quote(name)}; keep only the one to be used`);
    }
    this.vectors.set(this.section, name);
  }

  private value(word: string, mayBeInfinite: boolean): Exact {
    if (mayBeInfinite && /^[+-]?inf(inity)?$/i.test(word)) return word[0] === "-" ? negate(INFINITY) : INFINITY;
    return this.scanner.valueOf(word, "a value");
  }

  private row(name: string): Row {
    return this.rows.get(name) ?? this.scanner.fail(`the row ${quote(name)} is not in ROWS`);
  }

  private column(name: string): number {
    return this.columns.find(name) ?? this.scanner.fail(`the column ${quote(name)} is not in COLUMNS`);
  }
}

function constraintOf({ name, type, body, side, range, when }: Row): Constraint {
  const rises = type === "G" || (type === "E" && compare(range ?? 0, 0) >= 0);
  const width = range === undefined ? (type === "E" ? 0 : null) : finite(absolute(range));
  const far = width === null ? null : (rises ? add : subtract)(side, width);
  const frees = type !== "E" && compare(side, 0) === (rises ? -1 : 1);
  const near = frees ? finite(side) : side;
  return { name, body, lower: rises ? near : far, upper: rises ? far : near, ...(when && { when }) };
}
