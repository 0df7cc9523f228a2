/**
 * A node's optimal basis, for its children. The best node is often far from the last, and its parent's basis is much
 * nearer. Columns and cuts come and go, so they are named by what they are. HiGHS repairs a basis that no longer fits.
 */
import type { Model } from "highs";
import type { Inequality } from "./inequalities.js";
import type { ScaledRow, WorkingSet } from "./working-set.js";

const STATUS = { lower: 0, basic: 1, upper: 2 } as const;

export interface SavedBasis {
  /** Twice each column that is not at 0, plus 1 if it is at 1 and not basic. */
  readonly columns: Int32Array;
  /** The names of the tight rows, plus 1 for the upper side. */
  readonly rows: Int32Array;
}

export interface NamedRow extends ScaledRow {
  readonly name: number;
}

/** An even hash. */
export function nameOf({ columns, coefficients, side }: Inequality): number {
  let hash = side | 0;
  for (let k = 0; k < columns.length; k++)
    hash = Math.imul(hash ^ columns[k], 0x01000193) + Math.imul(coefficients[k], 0x9e3779b1);
  return hash << 1;
}

export function saveBasis(model: Model, { held }: WorkingSet, rows: readonly NamedRow[]): SavedBasis | undefined {
  const basis = model.raw.getBasis().value;
  if (!basis) return undefined;
  const listed = (statuses: Int32Array, usual: number, name: (at: number) => number): Int32Array => {
    const names: number[] = [];
    for (let at = 0; at < statuses.length; at++)
      if (statuses[at] !== usual) names.push(name(at) + (statuses[at] === STATUS.upper ? 1 : 0));
    return Int32Array.from(names);
  };
  return {
    columns: listed(basis.colStatus, STATUS.lower, (at) => 2 * held[at]),
    rows: listed(basis.rowStatus, STATUS.basic, (at) => rows[at].name),
  };
}

export function restoreBasis(model: Model, set: WorkingSet, rows: readonly NamedRow[], saved: SavedBasis): void {
  set.hold(
    Array.from(saved.columns, (entry) => entry >> 1),
    rows,
  );
  const colStatus = new Int32Array(set.held.length).fill(STATUS.lower);
  for (const entry of saved.columns) colStatus[set.place[entry >> 1]] = entry & 1 ? STATUS.upper : STATUS.basic;
  const tight = new Set(saved.rows);
  const rowStatus = Int32Array.from(rows, ({ name }) =>
    tight.delete(name) ? STATUS.lower : tight.delete(name + 1) ? STATUS.upper : STATUS.basic,
  );
  model.raw.setBasis({ colStatus, rowStatus });
}
