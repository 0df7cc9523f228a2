/**
 * dimod's coordinate text: `# vartype=BINARY` or `SPIN`, then `i j v` with any whole numbers for labels. Each entry
 * counts once, `i i v` is a linear term for spins too, and the energy is minimised. With no such comment it is
 * a QUBO in any table of pairs. dimod's JSON and binary files go by the same name.
 */
import { binary, spin } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { checkSize } from "../../model/limits.js";
import { lineAt, type Parsed, type Source } from "../common/source.js";
import { holdsValues } from "../parsing/code.js";
import { Scanner } from "../parsing/scanner.js";
import { binaryKindOf } from "../parsing/text.js";
import { addTriple, intoQuadratic, noTriples, noteRepeats, quboSize, unconstrained } from "../parsing/triples.js";

/** Some of D-Wave's own files keep the comments and the header of qbsolv. */
const COMMENTS = /#|c(?!\S)|p qubo/y;

export async function read(source: Source): Promise<Parsed> {
  if (source.bytes && binaryKindOf(source.bytes) === "dimod")
    return (await import("../binary/dimod.js")).read(source, source.bytes);
  if (/^\s*\{/.test(source.text) && /"(linear_biases|linear_terms|bqm_schema|variable_labels)"/.test(source.text)) {
    return (await import("../json/dimod.js")).read(source);
  }
  if (holdsValues(source)) return (await import("../python/read.js")).readAs("dimod", source);
  const header = /^[ \t]*#[ \t]*vartype[ \t]*[:=][ \t]*(?:Vartype\.)?(\w*)/im.exec(source.text);
  if (!header && !(/^(c\s|p qubo)/m.test(source.text) && /^[ \t]*\d+[ \t]+\d+[ \t]/m.test(source.text))) {
    return (await import("../parsing/pair-table.js")).readPairs(source, "qubo").toModel(source, "qubo");
  }
  const scanner = new Scanner(source, COMMENTS);
  const type = header?.[1].toUpperCase() ?? "BINARY";
  if (header && type !== "BINARY" && type !== "SPIN") {
    scanner.fail(`expected the vartype BINARY or SPIN, found ${quote(header[1])}`, lineAt(source.text, header.index));
  }
  const entries = noTriples();
  const label = (): number => scanner.whole("a label", 0, Number.MAX_SAFE_INTEGER);
  while (scanner.next()) {
    addTriple(entries, label(), label(), scanner.exact("a value"));
    scanner.endLine();
  }
  const labels = renumber(entries.from, entries.to);
  const variables = labels.map((name) => (type === "SPIN" ? spin : binary)(String(name)));
  noteRepeats(source, entries, variables, "pair");
  const summary = `dimod ${type === "SPIN" ? "Ising model" : "QUBO"}, ${quboSize(labels.length, entries.from.length)}`;
  return { model: unconstrained("min", variables, intoQuadratic(entries, 1)), summary };
}

/** Replaces each label by its rank, and returns the labels in order. */
function renumber(...lists: number[][]): number[] {
  const seen = new Set<number>();
  for (const list of lists) for (const label of list) checkSize("variables", seen.add(label).size);
  const labels = Array.from(Float64Array.from(seen).sort());
  if (labels.at(-1) === labels.length - 1) return labels;
  const ranks = new Map(labels.map((label, rank) => [label, rank]));
  for (const list of lists) for (let t = 0; t < list.length; t++) list[t] = ranks.get(list[t]) as number;
  return labels;
}
