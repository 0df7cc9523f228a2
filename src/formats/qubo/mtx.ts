/** Matrix Market files (Boisvert, Pozo and Remington, 1996), in coordinate or array form, as a QUBO to minimise. */
import { LIMITS } from "../../model/limits.js";
import type { Triples } from "../../model/triples.js";
import type { Parsed, Source } from "../common/source.js";
import type { DenseMatrix } from "../parsing/dense.js";
import { Scanner } from "../parsing/scanner.js";
import { asQubo } from "../parsing/square.js";
import { addListedTriple, noTriples, placeLast, readTriples, repeatsIn } from "../parsing/triples.js";

const BANNER =
  /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)\s/i;

export function read(source: Source): Parsed {
  return asQubo(source, readMarket(source), "mtx");
}

export function readMarket(source: Source): DenseMatrix {
  const scanner = new Scanner(source, /%/y);
  const [, form, field, symmetry] = (
    BANNER.exec(source.text) ??
    scanner.fail(
      'expected a banner such as "%%MatrixMarket matrix coordinate real symmetric"; complex entries will not do',
    )
  ).map((word) => word.toLowerCase());
  const size = scanner.need("the size").count("rows", "variables");
  const columns = scanner.count("columns", "variables");
  if (columns !== size) scanner.fail(`the matrix must be square, but has ${size} rows and ${columns} columns`);
  const count = form === "array" ? size * size : scanner.count("entries", "terms");
  if (count > LIMITS.terms) scanner.fail(`the limit is ${LIMITS.terms} entries`);
  scanner.endLine();
  const entries =
    form === "array"
      ? readColumns(scanner, size, symmetry)
      : readTriples(scanner, { size, count, of: "matrix", unweighted: field === "pattern" });
  scanner.endFile("the entries that its header counts");
  if (symmetry === "general") return { size, entries };
  const repeat = repeatsIn(entries, size)?.pair.map((index) => index + 1);
  if (repeat) source.notice(`the pair ${repeat.join(" ")} is listed twice in a ${symmetry} matrix; the entries add up`);
  const { from, to, weight } = entries;
  for (let t = 0, stored = from.length; t < stored; t++) {
    if (from[t] !== to[t]) addListedTriple(entries, to[t], from[t], weight, t, symmetry === "symmetric" ? 1 : -1);
  }
  return { size, entries };
}

function readColumns(scanner: Scanner, size: number, symmetry: string): Triples {
  const entries = noTriples();
  for (let j = 0; j < size; j++) {
    for (let i = symmetry === "general" ? 0 : symmetry === "symmetric" ? j : j + 1; i < size; i++) {
      scanner.need("an entry").exactInto(entries.weight, "an entry");
      placeLast(entries, i, j);
    }
  }
  return entries;
}
