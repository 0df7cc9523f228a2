/** Graphs of the second DIMACS challenge: `p edge n m`, then `e i j` for each edge, and `n v w` for a vertex's weight. */

import { quote } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import { entriesIn } from "../../model/exact-list.js";
import type { Triples } from "../../model/triples.js";
import { clique } from "../../problems/clique.js";
import { independentSet } from "../../problems/independent-set.js";
import { graphSize, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";
import { addTriple, countedFrom, fromEitherBase, noTriples } from "../parsing/triples.js";

export function readIndependentSet(source: Source): Parsed {
  return read(source, "independent set", independentSet);
}

export function readClique(source: Source): Parsed {
  return read(source, "clique", clique);
}

function read(source: Source, problem: string, build: typeof clique): Parsed {
  const scanner = new Scanner(source, /[c#%]/y);
  if (!scanner.need("the header").take(/p[ \t]+[a-z]+/y)) scanner.fail('expected the header "p edge vertices edges"');
  const size = scanner.count("vertices", "variables");
  const count = scanner.count("edges", "terms");
  scanner.endLine();
  const [{ edges, weights }, base] = fromEitherBase(scanner, (base) => readLines(scanner, size, base));
  const listed = edges.from.length;
  // Some of the challenge's files list each edge both ways round and count it once.
  if (listed !== count && listed !== 2 * count) {
    scanner.fail(
      `the header counts ${count} edges, but the file has ${listed}${listed < count ? "; is it cut short?" : ""}`,
    );
  }
  if (edges.from.some((v, e) => v === edges.to[e])) source.notice("loops are left out");
  if (entriesIn(edges.weight).some((weight) => weight !== 1)) source.notice("the weights of edges have no effect");
  const summary = `${weights ? "Heaviest" : "Largest"} ${problem}, ${graphSize(size, count)}`;
  return { model: countedFrom(base, build(size, edges, weights)), summary };
}

function readLines(scanner: Scanner, size: number, base: number): { edges: Triples; weights?: Exact[] } {
  const edges = noTriples();
  const vertex = (): number => scanner.whole("a vertex", base, size - 1 + base) - base;
  let weights: Exact[] | undefined;
  while (scanner.next()) {
    const kind = scanner.word("");
    if (kind === "e") addTriple(edges, vertex(), vertex(), scanner.more() ? scanner.exact("a weight") : 1);
    else if (kind === "n") {
      weights ??= new Array<Exact>(size).fill(1);
      weights[vertex()] = scanner.exact("a weight");
    } else scanner.fail(`expected a line that starts with e, n or c, found ${quote(kind)}`);
    scanner.endLine();
  }
  return { edges, weights };
}
