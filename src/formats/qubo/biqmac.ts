/**
 * The Biq Mac library's QUBOs: `n nnz`, then `i j q` for one triangle of a symmetric Q, with x'Qx to be minimised.
 * The `.qs` files of QOBLIB and GAMS are the same but for a constant, in a comment or third in the header.
 */
import type { Sense } from "../../model/data.js";
import { formatExact } from "../../model/exact.js";
import { numbered } from "../../problems/graph.js";
import { lineAt, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";
import {
  fromEitherBase,
  intoQuadratic,
  noteRepeats,
  quboSize,
  readTriples,
  unconstrained,
} from "../parsing/triples.js";

const OFFSET = /^#[ \t]*ObjectiveOffset\b[ \t:=]*(\S*)/im;

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const { model, summary } = readQubo(scanner, "min", 2);
  scanner.endFile("the entries that its header counts");
  const offset = source.text.includes("#") ? OFFSET.exec(source.text) : null;
  if (offset) {
    scanner.line = lineAt(source.text, offset.index);
    if (model.objective.constant !== 0) scanner.fail("the header gives a constant too");
    model.objective.constant = scanner.valueOf(offset[1], "a constant");
  }
  const { constant } = model.objective;
  return { model, summary: `Biq Mac QUBO, ${summary}${constant === 0 ? "" : `, constant ${formatExact(constant)}`}` };
}

/** A header and its entries, where one off the diagonal counts `factor` times. */
export function readQubo(scanner: Scanner, sense: Sense, factor: 1 | 2): Parsed {
  const size = scanner.need("the header").count("variables", "variables");
  const count = scanner.count("entries", "terms");
  const constant = scanner.more() ? scanner.exact("a constant") : 0;
  scanner.endLine();
  const [entries, base] = fromEitherBase(scanner, (base) => readTriples(scanner, { size, count, of: "matrix", base }));
  const variables = numbered(size, base);
  noteRepeats(scanner.source, entries, variables, "pair");
  const model = unconstrained(sense, variables, { ...intoQuadratic(entries, factor), constant });
  return { model, summary: `${quboSize(size, count)}, off-diagonals counted ${factor === 2 ? "twice" : "once"}` };
}
