/**
 * The tokens of LP files, and of expressions written in code. Line breaks may fall between any two tokens and mean
 * nothing, except that a section's keyword must open its line.
 */
import { InputError, quote } from "../../model/errors.js";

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
const KEYWORDS = [
  "m(?:ax|in)(?:imi[sz]e|imum)?(?:[ \\t]+multi-objectives)?",
  "subject[ \\t]+to|such[ \\t]+that|s\\.t\\.?|st\\.?",
  "(?:lazy|general)[ \\t]+constraints?|user[ \\t]+cuts|gencons?",
  "bounds?|bin(?:ary|aries)?|gen(?:erals?)?|int(?:egers?)?|semi-continuous|semis?|sos|pwl(?:obj)?|end",
].join("|");
/** A keyword before an operator is a variable of that name. */
const SECTION = new RegExp(`(${KEYWORDS})(?:[ \\t]*(:)|(?![^\\s\\\\])(?![ \\t]*[<>=*^]))`, "iy");
const COLON = /[ \t]*:/y;
const SPELLINGS: Readonly<Record<string, string>> = {
  "=<": "<=",
  "≤": "<=",
  "=>": ">=",
  "≥": ">=",
  "==": "=",
  "**": "^",
};

export function isKeyword(name: string): boolean {
  SECTION.lastIndex = 0;
  return SECTION.test(name);
}

export class Lexer {
  kind: Kind = "end";
  /** A section's keyword is in lower case, and a symbol in its usual spelling. */
  text = "";
  line = 1;
  /** Whether the token is the first of its line. */
  opensLine = true;
  private at = 0;
  private sections = 0;

  constructor(
    private readonly input: string,
    readonly dialect: Dialect,
  ) {
    this.advance();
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
    this.skipBlanks();
    this.kind = this.scan();
    return left;
  }

  private skipBlanks(): void {
    const { input } = this;
    this.opensLine = this.at === 0;
    for (let inComment = false; this.at < input.length; this.at++) {
      const c = input[this.at];
      if (c === "\n") {
        if (this.at + 1 < input.length) this.line++;
        this.opensLine = true;
        inComment = false;
      } else if (c === "\\" && this.dialect === "file") inComment = true;
      else if (c > " " && !inComment) return;
    }
  }

  private scan(): Kind {
    const inFile = this.dialect === "file";
    const c = this.input[this.at];
    this.text = "";
    if (c === undefined) return "end";
    if (!inFile && (c === "(" || c === ")")) {
      this.text = this.input[this.at++];
      return "symbol";
    }
    if (c <= "9" && this.match(NUMBER)) return inFile && this.passes(COLON) ? "label" : "number";
    if (this.match(SYMBOL)) {
      if (this.text.length > 1 || c > "z") this.text = SPELLINGS[this.text] ?? this.text;
      return "symbol";
    }
    if (inFile && this.opensLine && this.section()) return "section";
    if (!this.match(NAME[this.dialect])) this.fail(`unexpected character ${quote(c)}`);
    return inFile && this.passes(COLON) ? "label" : "name";
  }

  /** "max:" and "subject to:" are taken for keywords where those sections are due; later, "bounds:" labels a row. */
  private section(): boolean {
    SECTION.lastIndex = this.at;
    const match = SECTION.exec(this.input);
    if (!match) return false;
    const keyword = match[1].toLowerCase().replace(/\s+/g, " ");
    const isDue = this.sections === 0 || (this.sections === 1 && /^s[ut.]/.test(keyword));
    if (match[2] && !isDue) return false;
    this.sections++;
    this.text = keyword;
    this.at = SECTION.lastIndex;
    return true;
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
