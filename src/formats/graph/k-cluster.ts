/** The k-cluster files of Billionnet, Elloumi and Lambert: `n k m`, then `i j 0.5`, each entry counted twice. */
import { appendMultiple, exactList } from "../../model/exact-list.js";
import { kCluster } from "../../problems/k-cluster.js";
import { ambiguous, counted, graphSize, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";
import { countedFrom, fromEitherBase, noteRepeats, readTriples, repeatsIn } from "../parsing/triples.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const size = scanner.need("the header").count("vertices", "variables");
  const k = scanner.whole("the cluster's size", 0, size);
  const count = scanner.count("edges", "terms");
  scanner.endLine();
  const [entries, base] = fromEitherBase(scanner, (base) => readTriples(scanner, { size, count, of: "graph", base }));
  scanner.endFile(`the ${counted(count, "edge")} of its header`);
  if (source.guessed && repeatsIn(entries, size)) {
    const meaning = "each line i j v adds 2v to the pair, so a pair listed both ways counts four times v";
    throw ambiguous(source, "it looks like a k-cluster graph, but lists some pairs twice", { "k-cluster": meaning });
  }
  const { from, to } = entries;
  const weight = exactList();
  for (let e = 0; e < count; e++) appendMultiple(weight, entries.weight, e, from[e] === to[e] ? 1 : 2);
  const model = countedFrom(base, kCluster(size, { from, to, weight }, k));
  noteRepeats(source, entries, model.variables, "edge");
  return { model, summary: `k-cluster, k = ${k}, ${graphSize(size, count)}` };
}
