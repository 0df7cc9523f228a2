/** D-Wave's qbsolv files: `p qubo 0 n diagonals couplers`, then `i j v` from 0, each counted once, to be minimised. */
import { numbered } from "../../problems/graph.js";
import type { Parsed, Source } from "../common/source.js";
import { applyObjectiveNote } from "../parsing/objective-note.js";
import { Scanner } from "../parsing/scanner.js";
import { intoQuadratic, noteRepeats, quboSize, readTriples, unconstrained } from "../parsing/triples.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source, /[c#]/y);
  if (!scanner.need("the header").take(/p[ \t]+qubo[ \t]+\S+/y)) {
    scanner.fail('expected the header "p qubo 0 variables diagonals couplers"');
  }
  const size = scanner.count("variables", "variables");
  const count = scanner.count("diagonal entries", "terms") + scanner.count("couplers", "terms");
  scanner.endLine();
  const entries = readTriples(scanner, { size, count, of: "matrix", base: 0 });
  scanner.endFile("the entries that its header counts");
  const variables = numbered(size, 0);
  noteRepeats(source, entries, variables, "pair");
  const model = unconstrained("min", variables, intoQuadratic(entries, 1));
  return { model, summary: `qbsolv QUBO, ${quboSize(size, count)}${applyObjectiveNote(scanner, model)}` };
}
