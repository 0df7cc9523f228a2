/**
 * The tokens of LP files, and of expressions written in code. Line breaks may fall between any two tokens and mean
 * nothing, except that a section's keyword must open its line.
 */
import { InputError, quote } from "../../model/errors.js";
import { type Exact, parseExact } from "../../model/exact.js";
import { notANumber } from "../parsing/scanner.js";
import type { Sections } from "./keywords.js";

/** In a file, names may hold parentheses and slashes; in code those are operators. */
export type Dialect = "file" | "code";
export type Kind = "number" | "name" | "symbol" | "label" | "section" | "end";

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /<=|>=|=<|=>|==|!=|->|\*\*|[-+*^<>=[\]/:≤≥]/y;
/** A subscript such as Gurobi's `x[0,1]` is part of the name, if it follows at once. */
const NAME: Record<Dialect, RegExp> = {
  file: /[^\s+\-*^<>=[\]:\\≤≥]+(?:\[[^\s[\]*^\\]*\][^\s+\-*^<>=[\]:\\/≤≥]*){0,8}/y,
  code: /[^\s+\-*^<>=[\]:()/!≤≥]+(?:\[[^[\]*^\n]*\][\w.]*){0,8}/y,
};
/** At the start of a line, a row's name may hold any sign, as Gurobi's do. */
const LABEL = /[^\s:\\]+(?=[ \t]*:)/y;
/** Names such as `e1`, which a coefficient before them would swallow. Comments are matched to be passed over. */
const E_NAME = /\\.*|(?<![^\s+\-*[])[eE]\d[^\s+\-*^<>=\]:\\]*(?![^\s+\-*^<>=\]])(?![ \t]*:)/g;
const BEFORE_FACTOR = /[ \t]*[^\s+\-*^<>=\]/\\≤≥]/y;
/** An item of a list, and the mark after it. Names may hold commas within their own brackets. */
const ITEM = /\s*((?:[^\s,()[\]]|\[[^\s[\]]*\]|\([^\s()]*\)){1,1000})\s*([,)])/y;
const OPENING = /\s*\(/y;
const COLON = /[ \t]*:/y;
const SPELLINGS: Readonly<Record<string, string>> = {
  "=<": "<=",
  "≤": "<=",
  "=>": ">=",
  "≥": ">=",
  "==": "=",
  "**": "^",
};

export class Lexer {
  kind: Kind = "end";
  /** A section's keyword is in lower case, and a symbol in its usual spelling. */
  text = "";
  line = 1;
  /** Whether the token is the first of its line. */
  opensLine = true;
  /** The first number that was read as a coefficient and a name. */
  split?: { readonly text: string; readonly line: number };
  /** Where the token starts, and ends. */
  private start = 0;
  private at = 0;
  /** Of this line, and of the last one before it that had a token. */
  private indent = 0;
  private above = 0;
  private eNames?: Set<string>;

  constructor(
    private readonly input: string,
    readonly dialect: Dialect,
    private readonly sections?: Sections,
  ) {
    this.advance();
  }

  valueOf(word: string, what: string, line: number = this.line): Exact {
    return parseExact(word) ?? this.fail(notANumber(word, what), line);
  }

  /** Cuts the number `2e1` down to `2`, if the file has a variable `e1` and no other variable follows. */
  splitExponent(): void {
    const cut = this.dialect === "file" ? this.text.search(/[eE]\d/) : -1;
    if (cut < 0) return;
    this.eNames ??= new Set(this.input.match(E_NAME));
    const { at, text } = this;
    this.at = this.start + cut;
    const isName = this.passes(NAME.file) && this.eNames.has(this.input.slice(this.start + cut, this.at));
    if (isName && !this.passes(BEFORE_FACTOR)) {
      this.split ??= { text: this.input.slice(this.start, this.at), line: this.line };
      [this.at, this.text] = [this.start + cut, text.slice(0, cut)];
    } else this.at = at;
  }

  /** Passes `( a , b )`, which begins after `skip` characters of the token, and returns its items. */
  list(skip: number): string[] {
    const from = this.start + skip;
    this.at = from;
    if (!this.passes(OPENING)) this.fail('expected "("');
    const items: string[] = [];
    for (let mark = ","; mark === ","; this.at = ITEM.lastIndex) {
      ITEM.lastIndex = this.at;
      const match = ITEM.exec(this.input) ?? this.fail('expected a list such as "( a , b )"');
      items.push(match[1]);
      mark = match[2];
    }
    this.line += this.input.slice(from, this.at).split("\n").length - 1;
    this.advance();
    return items;
  }

  fail(reason: string, line: number = this.line): never {
    if (this.dialect === "file") throw new InputError(reason, { line });
    throw new InputError(`${reason}, in ${quote(this.input)}`);
  }

  expected(what: string): never {
    const end = this.dialect === "file" ? "the end of the file; is it cut short?" : "the end";
    return this.fail(`expected ${what}, found ${this.is("end") ? end : quote(this.text)}`);
  }

  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  sees(symbol: string): boolean {
    return this.kind === "symbol" && this.text === symbol;
  }

  /** Passes this symbol, if it is the token. */
  accept(symbol: string): boolean {
    const seen = this.sees(symbol);
    if (seen) this.advance();
    return seen;
  }

  /** Moves to the next token, and returns the text of the one that it leaves. */
  advance(): string {
    const left = this.text;
    const isOperand = this.kind === "symbol" && /^[-+*[]/.test(left);
    this.skipBlanks();
    this.start = this.at;
    this.kind = this.scan(isOperand);
    return left;
  }

  private skipBlanks(): void {
    const { input } = this;
    this.opensLine = this.at === 0;
    let lineStart = 0;
    for (let inComment = false; this.at < input.length; this.at++) {
      const c = input[this.at];
      if (c === "\n") {
        if (this.at + 1 < input.length) this.line++;
        this.opensLine = true;
        lineStart = this.at + 1;
        inComment = false;
      } else if (c === "\\" && this.dialect === "file") inComment = true;
      else if (c > " " && !inComment) break;
    }
    if (this.opensLine) [this.above, this.indent] = [this.indent, this.at - lineStart];
  }

  /** An operand follows a sign, and so is no keyword and no label. */
  private scan(isOperand: boolean): Kind {
    const inFile = this.dialect === "file";
    const c = this.input[this.at];
    this.text = "";
    if (c === undefined) return "end";
    if (!inFile && (c === "(" || c === ")")) {
      this.text = this.input[this.at++];
      return "symbol";
    }
    if (this.sections && this.opensLine && !isOperand) {
      if (c > "9" && this.sections.opensAt(this.at, this.indent, this.above)) {
        [this.text, this.at] = [this.sections.current, this.sections.end];
        return "section";
      }
      if (this.match(LABEL) && this.passes(COLON)) return "label";
    }
    if (c <= "9" && this.match(NUMBER)) return inFile && this.passes(COLON) ? "label" : "number";
    if (this.match(SYMBOL)) {
      if (this.text.length > 1 || c > "z") this.text = SPELLINGS[this.text] ?? this.text;
      return "symbol";
    }
    if (!this.match(NAME[this.dialect])) this.fail(`unexpected character ${quote(c)}`);
    return inFile && this.passes(COLON) ? "label" : "name";
  }

  private match(pattern: RegExp): boolean {
    const start = this.at;
    if (!this.passes(pattern)) return false;
    this.text = this.input.slice(start, this.at);
    return true;
  }

  private passes(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.input)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}
