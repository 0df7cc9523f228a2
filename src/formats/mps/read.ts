/**
 * MPS files, free or fixed, so long as names hold no spaces. The objective is c'x + x'Qx/2 less the right-hand side
 * of its row. Quadratic sections are gathered by `quadratic.ts`.
 */
import type { Constraint, Sense } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { absolute, add, compare, type Exact, negate, subtract } from "../../model/exact.js";
import { addTerm, type Polynomial, polynomial } from "../../model/polynomial.js";
import { modelSize, type Parsed, type Source } from "../common/source.js";
import { type Column, Columns, finite, INFINITY, modelOf } from "../parsing/columns.js";
import { Scanner } from "../parsing/scanner.js";
import { addTriple } from "../parsing/triples.js";
import { addQuadratic, type QuadraticSection, quadraticSection } from "./quadratic.js";

interface Row {
  readonly name: string;
  readonly type: string;
  readonly body: Polynomial;
  side: Exact;
  range?: Exact;
}

const PLAIN_SECTION = /^(ROWS|LAZYCONS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|ENDATA)$/i;
const SECTION_WITH_WORDS = /^(NAME|OBJSEN[SC]E?|OBJNAME|QCMATRIX|QSECTION)$/i;
const UNSUPPORTED = /^(SOS|SETS|INDICATORS|GENCONS|PWLOBJ|USERCUTS|CSECTION)$/i;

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
  private section = "";
  private sense?: Sense;
  private objectiveName?: string;
  private integers = false;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source, /(?<![^\n])\*|[*$](?!\S)/y);
  }

  read(): Parsed {
    const { scanner, source } = this;
    while (this.section !== "ENDATA") {
      const { at } = scanner.need("ENDATA");
      const words = scanner.words();
      const flush = at === 0 || source.text[at - 1] === "\n";
      const mayOpen = words.length === 1 || flush || this.section === "";
      if (mayOpen && UNSUPPORTED.test(words[0])) scanner.fail(`the section ${words[0]} is not supported`);
      if (mayOpen && (SECTION_WITH_WORDS.test(words[0]) || (words.length === 1 && PLAIN_SECTION.test(words[0]))))
        this.open(words);
      else this.entry(words);
    }
    scanner.endFile("ENDATA");
    for (const section of this.quadratics) addQuadratic(section, this.columns.list);
    this.boundMarkedIntegers();
    const goal = this.objectiveName === undefined ? undefined : this.row(this.objectiveName);
    const objective = goal ? { ...goal.body, constant: negate(goal.side) } : polynomial();
    const rows = [...this.rows.values()].filter((row) => row !== goal);
    const free = rows.find(({ type }) => type === "N");
    if (free) source.notice(`free rows after the objective, such as ${quote(free.name)}, are left out`);
    const constraints = rows.filter(({ type }) => type !== "N").map(constraintOf);
    const model = modelOf(source, this.columns.list, {
      sense: this.sense ?? this.senseInComment(),
      objective,
      constraints,
    });
    return { model, summary: `MPS model, ${modelSize(model)}` };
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
    if (section === "ROWS" || section === "LAZYCONS") this.declareRow(words);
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
      addTriple(entries, this.column(words[0]), this.column(words[1]), scanner.valueOf(words[2], "a value"));
    } else scanner.fail(`expected a section such as ROWS, found ${quote(words[0])}`);
  }

  private declareRow([letter, name, more]: string[]): void {
    const type = letter.toUpperCase();
    if (!/^[NLGE]$/.test(type) || name === undefined || more !== undefined) {
      this.scanner.fail("expected N, L, G or E, and a row's name with no spaces in it");
    }
    if (this.rows.has(name)) this.scanner.fail(`the row ${quote(name)} is declared twice`);
    this.rows.set(name, { name, type, body: polynomial(), side: 0 });
    if (type === "N") this.objectiveName ??= name;
  }

  private columnEntry(words: string[]): void {
    if (words.length === 3 && /^['"]?MARKER['"]?$/.test(words[1]) && !this.rows.has(words[1])) {
      if (!/INT(ORG|END)/.test(words[2])) this.scanner.fail(`the marker ${quote(words[2])} is not supported`);
      this.integers = words[2].includes("INTORG");
      return;
    }
    const index = this.columns.indexOf(words.shift() as string, this.scanner.line);
    if (this.integers) this.columns.list[index].kind = "integer";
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
      this.scanner.fail(`the bound type ${quote(letters)} is not supported`);
    const hasValue = !/FR|MI|PL|BV/.test(type);
    const hasVector =
      words.length === 3 || (words.length === 2 && !hasValue && this.columns.find(words[1]) !== undefined);
    if (hasVector) this.useVector(words.shift() as string);
    if (words.length > 2 || words.length < (hasValue ? 2 : 1))
      this.scanner.fail("expected a bound's type, name, column and value");
    const column = this.columns.list[this.column(words[0])];
    const value = hasValue ? finite(this.value(words[1], true)) : null;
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

function constraintOf({ name, type, body, side, range }: Row): Constraint {
  const rises = type === "G" || (type === "E" && compare(range ?? 0, 0) >= 0);
  const width = range === undefined ? (type === "E" ? 0 : null) : finite(absolute(range));
  const far = width === null ? null : (rises ? add : subtract)(side, width);
  const frees = type !== "E" && compare(side, 0) === (rises ? -1 : 1);
  const near = frees ? finite(side) : side;
  return { name, body, lower: rises ? near : far, upper: rises ? far : near };
}
