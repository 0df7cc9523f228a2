/**
 * An Ising model as triples: `i j v` adds `v s_i s_j`, `i i v` adds `v s_i`, and the energy is minimised. D-Wave's
 * Qubist puts `sites entries` above them. Its sites are those of a whole chip, so only the ones that occur are spins.
 */
import { entryAt } from "../../model/exact-list.js";
import type { Parsed, Source } from "../common/source.js";
import { holdsValues } from "../parsing/code.js";
import { isNumber } from "../parsing/headings.js";
import { PairTable, readPairs } from "../parsing/pair-table.js";
import { Scanner } from "../parsing/scanner.js";
import { plainNumbers } from "../parsing/shape.js";
import { LabelledTerms } from "../parsing/terms.js";
import { readTriples } from "../parsing/triples.js";

export async function read(source: Source): Promise<Parsed> {
  if (holdsValues(source)) return (await import("../python/read.js")).readAs("ising", source);
  const first = new PairTable(source, true).sample.find(({ cells }) => cells.every(isNumber));
  if (first?.cells.length === 2) return readQubist(await plainNumbers(source));
  return readPairs(source, "ising").toModel(source, "ising");
}

export function readQubist(source: Source): Parsed {
  const scanner = new Scanner(source);
  const sites = scanner.need("the header").count("sites", "variables");
  const count = scanner.count("entries", "terms");
  scanner.endLine();
  // Qubist counts from 0, and some versions of QUBOTools from 1.
  const { from, to, weight } = readTriples(scanner, { size: sites + 1, count, of: "matrix", base: 0 });
  scanner.endFile("the entries that its header counts");
  const terms = new LabelledTerms();
  for (let t = 0; t < count; t++) terms.add(String(from[t]), String(to[t]), entryAt(weight, t));
  return terms.toModel(source, "ising");
}
