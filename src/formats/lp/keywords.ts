/**
 * Which words open a section of an LP file. Programs do not keep their variables from being called `bin`, `max` or
 * `end`, so a keyword at the start of a line is one only where a variable would make no sense.
 */

const KEYWORDS = [
  "m(?:ax|in)(?:imi[sz]e|imum)?(?:[ \\t]+multi-objectives)?",
  "subject[ \\t]+to|such[ \\t]+that|s\\.t\\.?|st\\.?",
  "lazy[ \\t]+constraints?(?:[ \\t]+-?\\d(?=[ \\t]*\\n))?|user[ \\t]+cuts",
  "(?:general|nonlinear)[ \\t]+constraints?|nonlinear[ \\t]+objective|gencons?|g\\.c\\.",
  "bounds?|bin(?:ary|aries)?|gen(?:erals?)?|int(?:egers?)?|semi-continuous|semis?|sos|pwl(?:obj)?|end",
].join("|");
/** A keyword before an operator is a variable of that name. */
const SECTION = new RegExp(`(${KEYWORDS})(?:[ \\t]*(:)|(?![^\\s\\\\])(?![ \\t]*[<>=*^]))`, "iy");
const BEFORE_SIGN = /[ \t]*[+-]/y;
const BEFORE_FREE = /[ \t]+free(?!\S)/iy;
const BEFORE_LINE_END = /[ \t]*(?:[\n\\]|$)/y;
const NEXT_WORD = /^[ \t]*[^\s\\]/gm;

export function isKeyword(name: string): boolean {
  SECTION.lastIndex = 0;
  return SECTION.test(name);
}

/** Whether the section is a list of binaries or integers. */
export function isList(section: string): boolean {
  return /^(bin.*|gen|generals?|int.*)$/.test(section);
}

export function isConstraints(section: string): boolean {
  return /^s[ut.]/.test(section);
}

export class Sections {
  /** The keyword of the present section, in lower case and with single spaces. */
  current = "";
  /** Where it ends. */
  end = 0;
  /** Words that could have been either, and were taken for variables. */
  readonly doubtful = new Set<string>();
  private hadConstraints = false;
  private indent = 0;
  /** The last place of each word that had to be looked for. */
  private readonly lastPlaces = new Map<string, number>();

  /** `lacksType` says whether a name is that of a variable that no list has held yet. */
  constructor(
    private readonly text: string,
    private readonly lacksType: (name: string) => boolean,
  ) {}

  /** Enters a section if one opens at this place, the first word of its line. `above` is the indent of the line before. */
  opensAt(at: number, indent: number, above: number): boolean {
    SECTION.lastIndex = at;
    const [, word, colon] = SECTION.exec(this.text) ?? [];
    if (word === undefined) return false;
    const end = SECTION.lastIndex;
    const keyword = word.toLowerCase().replace(/\s+/g, " ");
    // "max:" and "subject to:" are keywords where those sections are due; later, "bounds:" labels a row.
    const isDue = this.current === "" || (this.current[0] === "m" && isConstraints(keyword));
    if (colon && !isDue) return false;
    if (!isDue && !keyword.includes(" ") && this.isVariable(word, end, indent, above)) return false;
    this.hadConstraints ||= isConstraints(keyword);
    [this.current, this.end, this.indent] = [keyword, end, indent];
    return true;
  }

  private isVariable(word: string, end: number, indent: number, above: number): boolean {
    const isBefore = (pattern: RegExp): boolean => {
      pattern.lastIndex = end;
      return pattern.test(this.text);
    };
    if (/^m/i.test(word) || (this.hadConstraints && /^st$/i.test(word)) || isBefore(BEFORE_FREE)) return true;
    if (isBefore(BEFORE_SIGN)) return !/^bound/i.test(word) || indent > this.indent;
    if (!isList(this.current) || !this.lacksType(word)) return false;
    if (/^end$/i.test(word)) return isBefore(NEXT_WORD);
    if (indent > this.indent || above > this.indent) return indent > this.indent;
    // Nothing is indented. The variable must be listed somewhere, so it is here unless it comes again.
    if (isBefore(BEFORE_LINE_END) && this.lastPlace(word) > end) return false;
    this.doubtful.add(word);
    return true;
  }

  private lastPlace(word: string): number {
    if (this.lastPlaces.size === 0) {
      for (const { 0: found, index } of this.text.matchAll(/\\.*|\S+/g))
        if (isKeyword(found)) this.lastPlaces.set(found, index);
    }
    return this.lastPlaces.get(word) ?? -1;
  }
}
