/**
 * Which format a text is in. A mark in the content decides first, then the name's ending, and last the shape of the
 * numbers. Nothing is guessed: where two formats fit and would mean different models, the user is asked.
 */
import { InputError, quote } from "../model/errors.js";
import type { FormatName } from "./common/names.js";
import { ambiguous, nameOf, type Source } from "./common/source.js";
import { holdsValues } from "./parsing/code.js";
import { Scanner } from "./parsing/scanner.js";
import { detectByShape } from "./parsing/shape.js";
import { binaryKindOf } from "./parsing/text.js";

const ANY_COMMENT = /[#%!*;\\]|\/\/|c(?!\S)/y;
const QUBO_TOOLS = /^# (linear terms|Diagonal terms|Constant term of objective =|scale : .*\n# offset : )/m;
const OPB_OPENING = /^((min|max): ?(\n|[+-]? ?\d+ ~?[a-z])|[+-]?\d+ ~?x\d+ .*= ?[+-]?\d+;?\n)/;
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
  [/\.(opb|wbo)$/, "opb"],
  [/\.bc$/, "bc"],
  [/\.(sparse|qs)$/, "biqmac"],
  [/\.(mc|rudy|rud)$/, "rudy"],
  [/\.mtx$/, "mtx"],
  [/\.(qh|qubist)$/, "qubist"],
];

export async function detect(source: Source): Promise<FormatName> {
  if (source.bytes) return binaryKindOf(source.bytes) === "dimod" ? "dimod" : "numpy";
  const start = source.text.slice(0, 4096);
  const keyed = /^(\s*(#|\/\/).*\n)*\s*\{/.test(start)
    ? (await import("./json/detect.js")).detectJson(source)
    : undefined;
  if (keyed) return keyed;
  if (/^\s*%%MatrixMarket/i.test(start)) return "mtx";
  if (/^[ \t]*#[ \t]*vartype[ \t]*[:=]/im.test(start)) return "dimod";
  if (/^#[ \t]*ObjectiveOffset\b/im.test(start)) return "biqmac";
  if (/^\*[ \t]*#variable=/m.test(start)) return "opb";
  const opening = openingOf(source);
  if (/^p (edges?|col|clq) /.test(opening)) return dimacsProblem(source);
  if (LP_SENSE.test(opening) && LP_SECTION.test(source.text)) return "lp";
  const marked = OPENINGS.find(([mark]) => mark.test(opening));
  if (marked) return marked[1];
  refuseClauses(source);
  const name = nameOf(source);
  const named = ENDINGS.find(([ending]) => ending.test(name))?.[1];
  if (named !== "lp" && holdsValues(source)) return source.text.includes("{") ? "dict" : "matrix";
  if (named !== "biqmac" && named !== "qubist" && QUBO_TOOLS.test(start)) {
    throw ambiguous(source, "its comments are those of a QUBO or an Ising model from QUBOTools", {
      biqmac: `a QUBO in MQLib's style, under "n m", where i j v adds 2v (with --maximize if it is for MQLib)`,
      dimod: "a QUBO with no header, where i j v adds v",
      ising: "an Ising model, where i j v adds v",
    });
  }
  if (named) return named;
  if (/\.(ising|spin|qubist|qh)(\.txt)?$/.test(name) && /^\d+ \d+\n\d+ \d+ \S+\n/.test(opening)) {
    throw ambiguous(source, "it is laid out as a graph, but named as an Ising model", {
      ising: "an Ising model to minimise, where i j v adds v s_i s_j",
      rudy: "a Max-Cut graph",
    });
  }
  if (OPB_OPENING.test(opening)) return "opb";
  if (/^(.*\n)?1\.0+e[+-]\d+ \*\n/.test(opening)) return "matrix";
  if (/^p [a-z]+ \d+ \d+/.test(opening)) {
    const reason = `${quote(opening.split("\n")[0])} is the header of a DIMACS problem that is not read`;
    throw new InputError(`${reason}; those that are read have "p edge" or "p qubo"`, { file: source.file });
  }
  return detectByShape(source);
}

/**
 * Clauses are rows of numbers too, and would make a matrix whenever they happen to be square. Since 2022 a WCNF file has
 * no header, so its name or its rows must show it: a weight or "h", literals that are not zero, and a closing 0.
 */
export function refuseClauses(source: Source): void {
  const opening = openingOf(source);
  const rows = opening.split("\n").slice(0, -1);
  const areClauses = rows.length > 1 && rows.every((row) => /^(h|\d+)( -?[1-9]\d*)+ 0$/.test(row));
  const isRagged = new Set(rows.map((row) => row.split(" ").length)).size > 1;
  const isHinted = /\.w?cnf$/.test(nameOf(source)) || (areClauses && (isRagged || /^h /m.test(opening)));
  const reason = "these are the clauses of a SAT or MaxSAT problem (DIMACS CNF or WCNF), which is not read";
  if (/^p w?cnf\b/m.test(opening) || (source.guessed && isHinted)) {
    throw new InputError(`${reason}; write it as an OPB or LP file`, { file: source.file });
  }
  if (source.guessed && areClauses && rows.length > 3 && rows[0].split(" ").length > 3) {
    throw ambiguous(source, "every row ends in its only 0, as the clauses of a WCNF file do, which is not read", {
      matrix: "a QUBO's matrix, whose last column is zero",
    });
  }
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
