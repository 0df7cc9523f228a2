/** Finds the squared rows and the conflicts of a QUBO. The finders guess in doubles, and the form that results is exact. */
import { independentSets } from "../../native/penalty.js";
import type { ModelData } from "../model/data.js";
import { absolute, type Exact, fromNumber, toNumber } from "../model/exact.js";
import { PenaltyForm, type SquaredRow } from "../model/penalty-form.js";
import { LINEAR } from "../model/polynomial.js";
import { Qubo } from "../model/qubo.js";
import type { Encoding } from "../reformulate/encode.js";
import { Couplings } from "./couplings.js";
import { findSquares } from "./find-squares.js";

const PARAMETERS = {
  /** Conflicts count if they are this share of the products that the rows leave. */
  conflictShare: 0.25,
  /** Where this share of all pairs conflict, a point sets so few bits that no weighted row is worth seeking. */
  crowdedShare: 0.6,
  /** Any small model has a few by chance. */
  leastConflicts: 16,
  /**
   * Conflicts become constraints if they leave so few points that depth-first search beats the relaxation. That needs its
   * clique cover, so this is under `kMostCoveredSets`. For a proof it has a weaker bound.
   */
  mostSets: { plain: 1e12, proof: 1e8 },
  /** A weight is taken from one of the model's own coefficients if that is within this share of it. */
  sameWeight: 1e-6,
} as const;

/** The model must be a QUBO, and the encoding its own. Undefined if nothing is found, or if `isOver` cuts the search short. */
export function recoverPenalties(
  model: ModelData,
  encoding: Encoding,
  reference: number,
  isOver: () => boolean,
  isForProof = false,
): PenaltyForm | undefined {
  const couplings = new Couplings(encoding.maxcut, reference);
  const conflictCount = mostConflicts(couplings);
  const mayHaveConflicts = conflictCount >= PARAMETERS.leastConflicts;
  const squares = findSquares(couplings, isOver, conflictCount < (PARAMETERS.crowdedShare * couplings.size ** 2) / 2);
  if (isOver() || (squares.length === 0 && !mayHaveConflicts)) return undefined;
  const { start } = encoding.expansion;
  const variableOf = new Int32Array(couplings.size);
  for (let i = 0; i < model.variables.length; i++) variableOf.fill(i, start[i], start[i + 1]);
  const qubo = new Qubo(model, {
    complemented: model.variables.map((_, i) => start[i] < start[i + 1] && couplings.polarity[start[i]] < 0),
    ...(reference > 0 && { reference: variableOf[reference] }),
  });
  if (!qubo.isValid) return undefined;
  const unit = toNumber(absolute(encoding.objective.unit));
  const rows = squares.flatMap(({ vertices, coefficients, lower, upper, weight }): SquaredRow[] => {
    const bits = vertices.map((v) => variableOf[v]);
    const exact = exactWeight(qubo, bits, coefficients, weight * unit);
    return exact ? [{ bits, coefficients, lower, upper, weight: exact }] : [];
  });
  const form = new PenaltyForm(qubo, rows, "capped");
  const { conflicts } = form;
  const products = form.remainder.second.filter((j) => j !== LINEAR).length;
  if (conflicts.length === 0) return rows.length > 0 ? form : undefined;
  if (conflicts.length < Math.max(PARAMETERS.leastConflicts, PARAMETERS.conflictShare * products))
    return rows.length > 0 ? new PenaltyForm(qubo, rows, "kept") : undefined;
  const mostSets = PARAMETERS.mostSets[isForProof ? "proof" : "plain"];
  const isSearchable = independentSets(model.variables.length, 2 * conflicts.length, mostSets) <= mostSets;
  return isSearchable ? new PenaltyForm(qubo, rows, "forbidden") : form;
}

/** `Qubo.conflictOf` in doubles and with room for their errors, which spares most models the exact form. */
function mostConflicts({ size, start, neighbour, q, linear }: Couplings): number {
  const worth = linear.map((cost) => -cost);
  for (let v = 0; v < size; v++) for (let arc = start[v]; arc < start[v + 1]; arc++) worth[v] -= Math.min(0, q[arc]);
  let arcs = 0;
  for (let v = 0; v < size; v++) {
    for (let arc = start[v]; arc < start[v + 1]; arc++)
      if (q[arc] > 0 && (1 + PARAMETERS.sameWeight) * q[arc] >= Math.min(worth[v], worth[neighbour[arc]])) arcs++;
  }
  return arcs / 2;
}

/** The user's own number where a product shows it, so that the square leaves nothing behind, and else a short one. */
function exactWeight(
  qubo: Qubo,
  bits: readonly number[],
  coefficients: readonly number[],
  weight: number,
): Exact | undefined {
  for (let k = 1; k < bits.length; k++) {
    const product = 2 * coefficients[k - 1] * coefficients[k];
    const own = toNumber(qubo.weightOf(bits[k - 1], bits[k])) / product;
    if (Math.abs(own / weight - 1) > PARAMETERS.sameWeight) continue;
    // Dividing by any other product may have cost the last digit.
    return fromNumber(Math.abs(product) === 2 ? own : shortened(own, 4 * Number.EPSILON));
  }
  return fromNumber(shortened(weight, PARAMETERS.sameWeight));
}

/** The decimal with the fewest digits within this share of the value. */
function shortened(value: number, share: number): number {
  for (let digits = 1; digits < 16; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.abs(short / value - 1) <= share) return short;
  }
  return value;
}
