/** Max-Cut graphs as Rinaldi's generator rudy writes them: `n m`, then a line `i j w` for each edge. */
import { compare } from "../../model/exact.js";
import { entriesIn } from "../../model/exact-list.js";
import type { Triples } from "../../model/triples.js";
import { maxCut } from "../../problems/max-cut.js";
import { ambiguous, counted, graphSize, nameOf, type Parsed, type Source } from "../common/source.js";
import { applyObjectiveNote } from "../parsing/objective-note.js";
import { Scanner } from "../parsing/scanner.js";
import { countedFrom, DIAGONAL_CHOICES, fromEitherBase, noteRepeats, readTriples } from "../parsing/triples.js";

/** The sites of D-Wave's machines. */
const CHIP_SIZES = [128, 512, 1152, 2048, 5640, 5760];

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
  if (source.guessed && !unweighted && !/\.(mc|rudy?)$/.test(nameOf(source))) checkForQubist(source, size, edges, base);
  const model = countedFrom(base, maxCut(size, edges));
  noteRepeats(source, edges, model.variables, "edge");
  const summary = `Max-Cut graph, ${graphSize(size, count)}${unweighted ? " of weight 1" : ""}${base ? "" : ", counted from 0"}`;
  return { model, summary: summary + applyObjectiveNote(scanner, model) };
}

/** A Qubist file with no fields is laid out as a graph. It counts from 0, and its couplings are what a chip takes. */
function checkForQubist(source: Source, size: number, { weight }: Triples, base: number): void {
  if (base === 1 && !CHIP_SIZES.includes(size)) return;
  const weights = entriesIn(weight);
  const areCouplings = weights.every((w) => compare(w, -2) >= 0 && compare(w, 1) <= 0) && weights.some((w) => w !== 1);
  if (base === 0 && areCouplings) {
    throw ambiguous(
      source,
      "it counts from 0 and has weights from -2 to 1, as an Ising model of D-Wave's Qubist does",
      {
        rudy: "a Max-Cut graph",
        ising: DIAGONAL_CHOICES.ising as string,
      },
    );
  }
  const sign =
    base === 0 ? "the vertices count from 0, as Qubist's spins do" : "the size and weights fit a D-Wave chip";
  if (base === 0 || areCouplings) source.notice(`${sign}; for an Ising model, give --format ising`);
}

/** Whether the first two edges have no weight. One such line alone may be a file that was cut short. */
function hasTwoColumns({ source, at }: Scanner): boolean {
  const ahead = new Scanner(source);
  ahead.at = at;
  return [1, 2].every(() => ahead.next() && ahead.words(3).length === 2);
}
