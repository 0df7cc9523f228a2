/** Max-Cut graphs as Rinaldi's generator rudy writes them: `n m`, then a line `i j w` for each edge. */
import { maxCut } from "../../problems/max-cut.js";
import { ambiguous, counted, graphSize, nameOf, type Parsed, type Source } from "../common/source.js";
import { applyObjectiveNote } from "../parsing/objective-note.js";
import { Scanner } from "../parsing/scanner.js";
import { countedFrom, DIAGONAL_CHOICES, fromEitherBase, noteRepeats, readTriples } from "../parsing/triples.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  scanner.need("the header").take(/MAX-?CUT\b/iy);
  const size = scanner.count("vertices", "variables");
  const count = scanner.count("edges", "terms");
  const unweighted = hasTwoColumns(scanner);
  const [edges, base] = fromEitherBase(scanner, (base) =>
    readTriples(scanner, { size, count, of: "graph", unweighted, base }),
  );
  scanner.endFile(`the ${counted(count, "edge")} of its header`);
  const loop = edges.from.find((vertex, e) => vertex === edges.to[e]);
  if (loop !== undefined) {
    const vertex = loop + base;
    if (source.guessed) throw ambiguous(source, `it has the diagonal entry ${vertex} ${vertex}`, DIAGONAL_CHOICES);
    source.notice(`loops, such as the one at vertex ${vertex}, are never cut`);
  }
  if (base === 0 && source.guessed && !unweighted && !/\.(mc|rudy?)$/.test(nameOf(source))) {
    source.notice("the vertices count from 0, as Qubist's spins do; for an Ising model, give --format ising");
  }
  const model = countedFrom(base, maxCut(size, edges));
  noteRepeats(source, edges, model.variables, "edge");
  const summary = `Max-Cut graph, ${graphSize(size, count)}${unweighted ? " of weight 1" : ""}${base ? "" : ", counted from 0"}`;
  return { model, summary: summary + applyObjectiveNote(scanner, model) };
}

/** Whether the first two edges have no weight. One such line alone may be a file that was cut short. */
function hasTwoColumns({ source, at }: Scanner): boolean {
  const ahead = new Scanner(source);
  ahead.at = at;
  return [1, 2].every(() => ahead.next() && ahead.words(3).length === 2);
}
