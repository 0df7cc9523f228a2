/**
 * Which format a text is in. A mark in the content decides first, then the name's ending, and last the shape of the
 * numbers. Nothing is guessed: where two formats fit and would mean different models, the user is asked.
 */
import type { FormatName } from "./common/names.js";
import { ambiguous, nameOf, type Source } from "./common/source.js";
import { Scanner } from "./parsing/scanner.js";
import { detectByShape } from "./parsing/shape.js";

const ANY_COMMENT = /[#%!*;\\]|\/\/|c(?!\S)/y;
const LP_SENSE = /^(max|min)(imi[sz]e|imum)?[\s:]/i;
const LP_SECTION = /^[ \t]*(subject to|such that|st|s\.t\.|bounds?|bin(ary|aries)?|gen(erals?)?|end)(?!\w)/im;

/** Each is tried on the first lines that are not comments, with one space between words. */
const OPENINGS: readonly (readonly [RegExp, FormatName])[] = [
  [/^((NAME|OBJSENSE|OBJNAME)\b.*\n(.*\n)?)*ROWS\n/i, "mps"],
  [/^NAME\b.*\nOBJ(SENSE|NAME)\b/i, "mps"],
  [/^p qubo\b/, "qbsolv"],
  [/^MAX-?CUT \d+ \d+\n/i, "rudy"],
  [/^.*\n[LDCQ][CBMIG][NBLDCQ]\b.*\n(min|max)imi[sz]e/i, "qplib"],
  [/^\d+ \d+\n[AbFc]\n/, "biqbin"],
  [/^[+-]?1( ?=.*| [a-z(].*)?\n\d+( ?=.*| [a-z(].*)?\n[12]( ?=.*| [a-z(].*)?\n[{(]? ?\d/i, "bc"],
];

const ENDINGS: readonly (readonly [RegExp, FormatName])[] = [
  [/\.lp$/, "lp"],
  [/\.(mps|qps)$/, "mps"],
  [/\.qplib$/, "qplib"],
  [/\.bc$/, "bc"],
  [/\.(sparse|qs)$/, "biqmac"],
  [/\.(mc|rudy|rud)$/, "rudy"],
  [/\.mtx$/, "mtx"],
];

export async function detect(source: Source): Promise<FormatName> {
  const start = source.text.slice(0, 4096);
  if (/^\s*\{/.test(start)) return (await import("./json/detect.js")).detectJson(source);
  if (/^\s*\[\s*\[/.test(start)) return "matrix";
  if (/^\s*%%MatrixMarket/i.test(start)) return "mtx";
  if (/^[ \t]*#[ \t]*vartype[ \t]*[:=]/im.test(start)) return "dimod";
  if (/^#[ \t]*ObjectiveOffset\b/im.test(start)) return "biqmac";
  const opening = openingOf(source);
  if (/^p (edges?|col|clq) /.test(opening)) return dimacsProblem(source);
  if (LP_SENSE.test(opening) && LP_SECTION.test(source.text)) return "lp";
  const name = nameOf(source);
  const known = OPENINGS.find(([mark]) => mark.test(opening)) ?? ENDINGS.find(([ending]) => ending.test(name));
  return known ? known[1] : detectByShape(source);
}

function openingOf(source: Source): string {
  const scanner = new Scanner(source, ANY_COMMENT);
  let opening = "";
  for (let lines = 0; lines < 6 && scanner.next(); lines++) {
    opening += `${scanner.words(12).join(" ").slice(0, 200)}\n`;
    scanner.skipLine();
  }
  return opening;
}

function dimacsProblem(source: Source): FormatName {
  if (/\.clq$/.test(nameOf(source))) return "dimacs-clique";
  if (/\.(gph|mis)$/.test(nameOf(source))) return "dimacs-mis";
  throw ambiguous(source, "a DIMACS graph does not say what is asked of it", {
    "dimacs-clique": "the largest clique",
    "dimacs-mis": "the largest independent set",
  });
}
