/**
 * Values as Python, NumPy, MATLAB, Julia and JSON write them: numbers, strings, nested brackets, dictionaries, and
 * the constructors that printing wraps around them. Nothing is run, so anything that would compute a value is refused.
 */
import { Digits } from "../../model/digits.js";
import { InputError, quote } from "../../model/errors.js";
import { type Exact, formatExact, parseExact } from "../../model/exact.js";
import { appendDigits, type ExactList, entriesIn, exactList } from "../../model/exact-list.js";
import { notANumber } from "./scanner.js";

/** A bare word is a string, and a truth value is 1 or 0. */
export type DataValue = Exact | string | null | Group;

export class Group {
  constructor(
    readonly kind: "list" | "tuple" | "dict" | "call",
    /** A long row of floats comes in columns, which take a fraction of the time and memory. */
    private content: DataValue[] | ExactList,
    readonly line?: number,
    /** Of a dictionary, or the keywords of a call's arguments. */
    readonly keys: DataValue[] = [],
    /** What is called, without its module. */
    readonly name = "",
  ) {}

  get items(): DataValue[] {
    if (!Array.isArray(this.content)) this.content = [...entriesIn(this.content)];
    return this.content;
  }

  /** The items, while they are still in columns. */
  get columns(): ExactList | undefined {
    return Array.isArray(this.content) ? undefined : this.content;
  }

  get length(): number {
    return (this.columns?.heads ?? this.items).length;
  }

  get(key: string): DataValue | undefined {
    return this.items[this.keys.indexOf(key)];
  }
}

/** A value at the top of a text, and the name that it is assigned to. */
export interface Statement {
  readonly name?: string;
  readonly value: DataValue;
  readonly line: number;
}

const MAX_DEPTH = 40;
/** In characters. */
const LONG_ROW = 200;
const digits = new Digits();
const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}" };
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f" };
const WORDS = new Map<string, DataValue>([
  ...["True", "true", "True_"].map((word): [string, DataValue] => [word, 1]),
  ...["False", "false", "False_"].map((word): [string, DataValue] => [word, 0]),
  ...["None", "null"].map((word): [string, DataValue] => [word, null]),
]);
const NUMBER = /[+\u2212-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;
const WORD = /[+-]?[A-Za-z_\xc0-\u1fff\u3001-\uffff][\w.\xc0-\u1fff\u3001-\uffff]*/y;
/** How Python prints a class or a function, as in a defaultdict, and how code gives one. */
const FUNCTION = /<(class|function|built-in)[^,\n]{0,200}>|lambda ?: ?[\w.]+/y;
const IDLE = /(import|from|print|disp|clear|clc)\b(?![ \t]*[=:]).*|>>>?|(In|Out) ?\[\d+\]:/y;
const ASSIGNMENT = /([A-Za-z_][\w.]{0,99})[ \t]{0,99}(=|:|<-)/y;
/** These stand for their first argument. */
const WRAPPER =
  /^((as)?array|mat|[mM]atrix|tensor|sparse|(cs[rc]|coo)_(matrix|array)|(u?int|float)\d*|double|(str|bool)_?|Decimal|list|tuple|frozenset|Counter|Counts|Variables|\w*Edge\w*View)$/;

/** With `linesAreRows`, a line break between numbers in single brackets starts a row, as in MATLAB. */
export function parseStatements(text: string, linesAreRows = false): Statement[] {
  return new Parser(text, linesAreRows, 1).statements();
}

/** The one value in a cell or a key that stands on this line. */
export function parseLiteral(text: string, line?: number): DataValue {
  const parser = new Parser(text, false, line ?? 1);
  const value = parser.value(0);
  return parser.peek() === "" ? value : parser.unexpected();
}

export function isGroup(value: unknown, ...kinds: Group["kind"][]): value is Group {
  return value instanceof Group && kinds.includes(value.kind);
}

export const isSequence = (value: unknown): value is Group => isGroup(value, "list", "tuple");

/** The number that a value is or spells, if any. */
export function numberOf(value: DataValue | undefined): Exact | undefined {
  if (typeof value === "string") return parseExact(value);
  return value === null || value instanceof Group ? undefined : value;
}

export function exactOf(value: DataValue | undefined, what: string, line?: number): Exact {
  const number = numberOf(value);
  if (number === undefined) throw new InputError(notANumber(wordOf(value), what), { line });
  return number;
}

/** A value as a name or a word. A tuple, which JSON stores as a list, is named like "(a,1)". */
export function wordOf(value: DataValue | undefined): string {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return "None";
  if (!(value instanceof Group)) return formatExact(value);
  return value.kind === "dict" ? "{...}" : `${value.name}(${value.items.map(wordOf).join(",")})`;
}

class Parser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly linesAreRows: boolean,
    private line: number,
  ) {}

  statements(): Statement[] {
    const statements: Statement[] = [];
    while (this.peek() !== "") {
      if (this.take(IDLE)) continue;
      const { line } = this;
      const name = this.take(ASSIGNMENT)?.[1];
      statements.push({ name, value: this.value(0), line });
      if (/[;,]/.test(this.peek())) this.at++;
    }
    return statements;
  }

  /** The next character past spaces and comments, or "" at the end. */
  peek(): string {
    for (const { text } = this; this.at < text.length; this.at++) {
      const next = text[this.at];
      if (next === "\n") this.line++;
      else if (next === "#" || next === "%" || (next === "/" && text[this.at + 1] === "/")) {
        const end = text.indexOf("\n", this.at);
        this.at = (end < 0 ? text.length : end) - 1;
      } else if (next > " " && next !== "\xa0" && next !== "\\") return next;
    }
    return "";
  }

  value(depth: number, isNested = false): DataValue {
    if (depth > MAX_DEPTH) this.fail(`the brackets are nested more than ${MAX_DEPTH} deep`);
    const next = this.peek();
    if (next === "'" || next === '"') return this.string(next);
    if (Object.hasOwn(CLOSERS, next))
      return (isNested && next === "[" && this.floatRow()) || this.group(depth, isNested);
    const numeral = this.take(NUMBER)?.[0].replace("\u2212", "-");
    if (numeral !== undefined) {
      if (/[\w.+*/^([-]/.test(this.text[this.at] ?? "")) this.unexpected(this.at - numeral.length);
      // Leading zeros may be those of a bit string.
      return /^0\d+$/.test(numeral) ? numeral : (parseExact(numeral) ?? this.fail(notANumber(numeral, "a number")));
    }
    if (this.take(FUNCTION)) return null;
    const word = this.take(WORD)?.[0] ?? this.unexpected();
    const [after, name] = [this.text[this.at], word.slice(word.lastIndexOf(".") + 1)];
    if (/^[bu]$/.test(word) && (after === "'" || after === '"')) return this.string(after);
    if (after === "[" || (after === "(" && /^[+-]/.test(word))) this.unexpected(this.at - word.length);
    if (after === "(") return unwrapped(this.group(depth, isNested, name) as Group);
    return WORDS.has(name) ? (WORDS.get(name) as DataValue) : word;
  }

  unexpected(at = this.at): never {
    if (at >= this.text.length) this.fail("the brackets are not closed; is the file cut short?");
    const [found] = this.text.slice(at, at + 20).split("\n");
    if (found.startsWith("...")) {
      this.fail('"..." stands for entries that were left out in printing; save the array with numpy.save');
    }
    return this.fail(`expected a value written out, found ${quote(found)}; code is not run`);
  }

  /** Takes a long list of plain numerals with a point among them, if that is what comes, on one line and with commas. */
  private floatRow(): Group | undefined {
    const { text } = this;
    const close = text.indexOf("]", this.at);
    if (close < this.at + LONG_ROW || !text.slice(this.at, close).includes(".")) return undefined;
    const list = exactList();
    for (let at = this.at + 1; ; at++) {
      while (text[at] === " ") at++;
      // Leading zeros may be those of a bit string.
      if (text[at] === "0" && text[at + 1] >= "0" && text[at + 1] <= "9") return undefined;
      at = digits.scan(text, at);
      if (at < 0 || (at < close && text[at] !== ",")) return undefined;
      appendDigits(list, digits);
      if (at === close) break;
    }
    this.at = close + 1;
    return new Group("list", list, this.line);
  }

  private group(depth: number, isNested: boolean, name?: string): DataValue {
    const { line } = this;
    const opener = this.text[this.at++];
    const keys: DataValue[] = [];
    const rows: DataValue[] = [];
    let items: DataValue[] = [];
    let [hasComma, rowLine, lastLine] = [false, line, line];
    const endRow = (): void => {
      if (items.length > 0) rows.push(new Group("list", items, rowLine));
      items = [];
    };
    for (let next = this.peek(), isParted = true; next !== CLOSERS[opener]; next = this.peek()) {
      if (opener === "[" && !isNested && this.take(/\.\.\.[ \t]*\n/y)) {
        this.line++;
        this.peek();
        lastLine = this.line;
        continue;
      }
      if ((next === "," && !isParted) || (next === ";" && opener === "[")) {
        if (next === ";") endRow();
        hasComma = isParted = true;
        this.at++;
        continue;
      }
      const breaksRow = this.linesAreRows && opener === "[" && !isNested && this.line > lastLine;
      if (breaksRow && !isParted && !(items.at(-1) instanceof Group)) endRow();
      if (items.length === 0) rowLine = this.line;
      if (name !== undefined) keys.push(this.take(ASSIGNMENT)?.[1] ?? null);
      let item = this.value(depth + 1, name === undefined && opener === "[");
      lastLine = this.line;
      if (opener === "{" && (keys.length > 0 || (items.length === 0 && this.peek() === ":"))) {
        if (this.peek() !== ":") this.unexpected();
        this.at++;
        keys.push(item);
        item = this.value(depth + 1);
      }
      items.push(item);
      isParted = false;
    }
    this.at++;
    if (name !== undefined) return new Group("call", items, line, keys, name);
    if (opener === "(") return items.length === 1 && !hasComma ? items[0] : new Group("tuple", items, line);
    if (opener === "{" && keys.length === items.length) return new Group("dict", items, line, keys);
    if (rows.length > 0) endRow();
    return new Group("list", rows.length > 0 ? rows : items, line);
  }

  private string(mark: string): string {
    const { text } = this;
    const start = ++this.at;
    for (; text[this.at] !== mark; this.at += text[this.at] === "\\" ? 2 : 1) {
      if (this.at >= text.length) this.fail("a string is not closed; is the file cut short?");
      if (text[this.at] === "\n") this.fail("a string is not closed on its line");
    }
    const body = text.slice(start, this.at++);
    if (!body.includes("\\")) return body;
    return body.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private fail(reason: string): never {
    throw new InputError(reason, { line: this.line });
  }
}

/** What a constructor holds, if it only gives a value its type; or else the call itself. */
function unwrapped(call: Group): DataValue {
  const { name, items, keys, line } = call;
  const placed = items.filter((_, k) => keys[k] === null);
  if (name === "defaultdict") return placed[1] ?? new Group("dict", [], line);
  const [content] = placed;
  if (/^mat(rix)?$/.test(name) && typeof content === "string")
    return parseLiteral(`[${content.replaceAll("(", "?")}]`, line);
  if (/^(Ordered)?dict$/i.test(name)) {
    if (placed.length === 0) return new Group("dict", items, line, keys);
    if (!isSequence(content)) return content;
    const pairs = content.items.filter((item) => isSequence(item) && item.items.length === 2) as Group[];
    if (pairs.length < content.items.length) return call;
    const column = (k: number): DataValue[] => pairs.map((pair) => pair.items[k]);
    return new Group("dict", column(1), line, column(0));
  }
  // A further argument may be a type, but not a size or a value, which would make another constructor of it.
  const isPlain = placed.length > 0 && placed.slice(1).every((item) => typeof item === "string");
  return WRAPPER.test(name) && isPlain && !(isGroup(content, "tuple") && /^c[so]/.test(name)) ? content : call;
}
