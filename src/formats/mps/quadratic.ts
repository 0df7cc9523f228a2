/**
 * The quadratic sections of MPS. QUADOBJ and QSECTION list one triangle of Q, QMATRIX and QCMATRIX both, and all but
 * QCMATRIX mean x'Qx/2. Some programs write one kind under the other's name, and solvers then differ by a factor of
 * two, so a section that breaks its rule is refused.
 */
import { InputError, quote } from "../../model/errors.js";
import { addListedTerm, type Polynomial } from "../../model/polynomial.js";
import type { Triples } from "../../model/triples.js";
import type { Column } from "../parsing/columns.js";
import { asymmetryOf } from "../parsing/square.js";
import { noTriples, repeatsIn } from "../parsing/triples.js";

export interface QuadraticSection {
  readonly keyword: string;
  readonly body: Polynomial;
  readonly line: number;
  readonly entries: Triples;
}

export function quadraticSection(keyword: string, body: Polynomial, line: number): QuadraticSection {
  return { keyword, body, line, entries: noTriples() };
}

export function addQuadratic({ keyword, body, line, entries }: QuadraticSection, columns: readonly Column[]): void {
  const isFull = keyword.endsWith("MATRIX");
  const odd = isFull ? asymmetryOf(entries) : repeatsIn(entries, columns.length)?.pair;
  if (odd) {
    const pair = odd.map((index) => quote(columns[index].name)).join(" and ");
    const reason = isFull
      ? `must be symmetric, but the two entries for ${pair} differ${keyword === "QMATRIX" ? "; one triangle goes under QUADOBJ" : ""}`
      : `must list one triangle, but has ${pair} twice; both triangles go under QMATRIX`;
    throw new InputError(`${keyword} ${reason}`, { line });
  }
  const { from, to, weight } = entries;
  for (let t = 0; t < from.length; t++) {
    const isHalved = isFull ? keyword === "QMATRIX" : from[t] === to[t];
    addListedTerm(body, weight, t, isHalved ? 0.5 : 1, from[t], to[t]);
  }
}
