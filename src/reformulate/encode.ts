/**
 * Model to MaxCut, exactly. The variables become bits, each function of the model becomes whole weights on pairs of
 * spins, and the sides of each row are moved onto the values that it can take.
 */

import { rescale } from "../../bounds/vectors.js";
import { findLattice, roundDown } from "../../core/lattice.js";
import type { MaxCut } from "../../core/maxcut.js";
import { type LongRow, NO_ROWS, type Row, stacked } from "../../core/rows.js";
import type { Constraint, Interpretation, ModelData, Sense } from "../model/data.js";
import { add, decimal, type Exact, multiply, negate, placesOf, scaled, subtract } from "../model/exact.js";
import { LITERAL } from "../model/interpret.js";
import { Interruption, interruptWhen, ROW_WORK, UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { checkSize } from "../model/limits.js";
import { type QuadraticForm, quadraticForm } from "../model/quadratic-form.js";
import { checkExpandedSize, type Expansion, expand } from "./expansion.js";
import { type GridFunction, onGrid, type Scale } from "./grid.js";
import { onGridInDoubles } from "./grid-doubles.js";
import { onGridWithFractions } from "./grid-fractions.js";

export type { Scale };

export interface Encoding {
  /** How the model was read. */
  readonly interpretation: Interpretation;
  readonly form: QuadraticForm;
  /** Row `r` is constraint `r` of the form. */
  readonly maxcut: MaxCut;
  readonly expansion: Expansion;
  readonly sense: Sense;
  /** Its unit is negative when the model minimises. */
  readonly objective: Scale;
  /** Their units are positive. */
  readonly rows: readonly Scale[];
}

/** Past any value that a function can take, and still exact. */
const OUT_OF_REACH = 2n ** 51n;

export function encode(
  model: ModelData,
  form: QuadraticForm = quadraticForm(model),
  countWork: WorkCounter = UNLIMITED,
): Encoding {
  const { variables, sense, objective, constraints } = form.model;
  const expansion = expand(variables, form.auxiliaries);
  const allBits = variables.every(({ lower, upper, spin }) => spin || (lower === 0 && upper === 1));
  const bodies = [objective, ...constraints.map(({ body }) => body)];
  checkSize(
    "terms",
    bodies.reduce((sum, { first }) => sum + first.length, 0),
  );
  countWork(variables.length);
  const quick = bodies.map((body, f) => {
    // The ways in doubles visit every variable, which thousands of short rows could not afford.
    if (!allBits || 16 * body.first.length < variables.length) return undefined;
    countWork(body.first.length + variables.length);
    // A row that is rounded needs its exact terms too.
    return (
      onGridInDoubles(body, expansion, countWork) ??
      (f === 0 ? onGridWithFractions(body, expansion, countWork) : undefined)
    );
  });
  const quickTerms = bodies.reduce((sum, { first }, f) => sum + (quick[f] ? first.length : 0), 0);
  checkExpandedSize(
    bodies.filter((_, f) => !quick[f]),
    expansion,
    quickTerms,
  );
  const gridded = (f: number): GridFunction => {
    countWork(ROW_WORK + bodies[f].first.length);
    return quick[f] ?? onGrid(bodies[f], expansion, countWork);
  };
  const { from, to, weight, scale } = gridded(0);
  if (sense === "min") rescale(weight, -1);
  const rows = constraints.map((constraint, r) => encodeRow(constraint, gridded(r + 1)));
  return {
    interpretation: model.origin ?? LITERAL,
    form,
    maxcut: {
      size: expansion.weight.length,
      objective: { from, to, weight },
      rows: rows.length > 0 ? stacked(rows) : NO_ROWS,
      longRows: rows.flatMap(({ long }) => long ?? []),
    },
    expansion,
    sense,
    objective: sense === "min" ? mirrored(scale) : scale,
    rows: rows.map((row) => row.scale),
  };
}

/** As `encode`, but undefined if `isOver` says so before a large model is done. */
export function encodeUntil(model: ModelData, isOver: () => boolean): Encoding | undefined {
  const countWork = interruptWhen(isOver);
  try {
    // For the passes before the first count, so that a huge model with no time left is spared them.
    countWork(2 * model.variables.length + (ROW_WORK / 10) * model.constraints.length);
    return encode(model, quadraticForm(model, countWork), countWork);
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  }
}

/** The model's value for a whole value of the MaxCut. */
export function modelValue({ constant, unit }: Scale, value: number): Exact {
  return add(constant, multiply(unit, decimal(BigInt(value))));
}

/** The largest whole number at most `(value - constant) / unit`, or a nearer one that no function reaches either. */
export function gridValue({ constant, unit }: Scale, value: Exact): number {
  const difference = subtract(value, constant);
  const places = Math.max(placesOf(difference), placesOf(unit));
  const [top, bottom] = [scaled(difference, places), scaled(unit, places)];
  const floor = top / bottom - (top % bottom !== 0n && top < 0n !== bottom < 0n ? 1n : 0n);
  return Number(floor > OUT_OF_REACH ? OUT_OF_REACH : floor < -OUT_OF_REACH ? -OUT_OF_REACH : floor);
}

/** The least value of the MaxCut at which the model is sure to be at least as good as `target`. */
export function leastReaching(scale: Scale, target: Exact): number {
  return scale.error - gridValue(mirrored(scale), target);
}

/** For the same function with its terms negated. */
function mirrored({ constant, unit, error }: Scale): Scale {
  return { constant, unit: negate(unit), error };
}

interface EncodedRow extends Row {
  readonly scale: Scale;
  readonly long?: LongRow;
}

/** Each side moves out by the rounding error, and then in to the nearest value that the row can take. */
function encodeRow({ lower, upper }: Constraint, row: GridFunction): EncodedRow {
  const { scale, unrounded } = row;
  const { step, residue } = findLattice(row);
  const encoded = {
    from: row.from,
    to: row.to,
    weight: row.weight,
    scale,
    lower:
      lower === null
        ? -Infinity
        : 0 - roundDown(gridValue(mirrored(scale), lower) + scale.error, { step, residue: -residue }),
    upper: upper === null ? Infinity : roundDown(gridValue(scale, upper) + scale.error, { step, residue }),
  };
  if (!unrounded) return encoded;
  const ends = [lower, upper].map((side) => (side === null ? null : subtract(side, scale.constant)));
  const places = Math.max(placesOf(unrounded.unit), ...ends.map((end) => placesOf(end ?? 0)));
  const [low, high] = ends.map((end) => (end === null ? null : scaled(end, places)));
  const unit = scaled(unrounded.unit, places);
  const { from, to, weight } = unrounded;
  return {
    ...encoded,
    long: { from, to, weight: weight.map((w) => w * unit), lower: low, upper: high },
  };
}
