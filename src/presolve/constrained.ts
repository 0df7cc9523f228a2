/**
 * All that is valid under constraints: bits that the rows force are fixed, rows that always hold are dropped, and bits
 * that no term or row connects are solved apart. Only what no row reaches is left to the other reductions.
 */

import type { MaxCut } from "../../core/maxcut.js";
import { type Row, type Rows, stacked } from "../../core/rows.js";
import { l1Norm, type Terms } from "../../core/terms.js";
import { propagate } from "../enumeration/propagate.js";
import { ROW_WORK, UNLIMITED, type WorkCounter } from "../model/interruption.js";
import { countingRows } from "./counting-rows.js";
import { Components, type Part, selected } from "./parts.js";
import type { UndoStack } from "./undo.js";

export interface Separated {
  readonly offset: number;
  /** The terms that no row reaches, even through other terms. */
  readonly free: Terms;
  /** The rest. Their members may include copies of vertex 0, which are numbered from the problem's size up. */
  readonly parts: Part[];
  readonly vertices: number;
  readonly fixed: number;
  readonly rowsRemoved: number;
}

/** Undefined where the problem is best left as it is: it has a violated row, or one with too many digits. */
export function separateRows(
  problem: MaxCut,
  undo: UndoStack,
  countWork: WorkCounter = UNLIMITED,
): Separated | undefined {
  const { size } = problem;
  const forced = problem.longRows.length === 0 ? propagate(problem) : undefined;
  if (!forced) return undefined;
  const spins = new Int8Array(size).fill(1, 0, 1);
  for (const literal of forced) {
    spins[literal >> 1] = literal & 1 ? -1 : 1;
    undo.copy(literal >> 1, 0, spins[literal >> 1]);
  }
  const objective = substituted(problem.objective, spins);
  const rows = bindingRows(problem.rows, spins, countWork);

  const components = new Components(size);
  for (const [t, from] of objective.from.entries()) if (from !== 0) components.join(from, objective.to[t]);
  for (const { from, to } of rows) {
    countWork(4 * from.length);
    for (let t = 0; t < to.length; t++) {
      components.join(to[t], to[0]);
      if (from[t] !== 0) components.join(from[t], to[0]);
    }
  }
  const groups = new Map<number, { members: number[]; terms: number[]; rows: Row[] }>();
  for (const row of rows) {
    const component = components.find(row.to[0]);
    if (!groups.has(component)) groups.set(component, { members: [], terms: [], rows: [] });
    groups.get(component)?.rows.push(row);
  }
  const free: number[] = [];
  for (const [t, to] of objective.to.entries()) (groups.get(components.find(to))?.terms ?? free).push(t);
  for (let vertex = 1; vertex < size; vertex++) groups.get(components.find(vertex))?.members.push(vertex);

  const place = new Int32Array(size);
  let vertices = size;
  const parts = Array.from(groups.values(), ({ members, terms, rows }): Part => {
    countWork(ROW_WORK * rows.length + terms.length);
    if (terms.some((t) => objective.from[t] === 0) || rows.some(({ from }) => from.includes(0))) {
      undo.align(members, vertices, 0);
      members.unshift(vertices++);
    }
    for (const [k, vertex] of members.entries()) if (vertex < size) place[vertex] = k;
    const counts = countingRows(rows);
    const own = {
      objective: selected(objective, terms, place),
      rows: { ...renumbered(stacked([...rows, ...counts]), place), implied: counts.length },
      longRows: [],
    };
    return { members, problem: { size: members.length, ...own } };
  });
  const unmoved = place.map((_, vertex) => vertex);
  return {
    offset: objective.constant,
    free: selected(objective, free, unmoved),
    parts,
    vertices,
    fixed: forced.length,
    rowsRemoved: problem.rows.lower.length - rows.length,
  };
}

/** The rows that some point could still violate. After propagation, each of them has a term. */
function bindingRows({ start, from, to, weight, lower, upper }: Rows, spins: Int8Array, countWork: WorkCounter): Row[] {
  const rows: Row[] = [];
  for (let r = 0; r < lower.length; r++) {
    const begin = start[r];
    const end = start[r + 1];
    countWork(ROW_WORK + 4 * (end - begin));
    const own = { from: from.subarray(begin, end), to: to.subarray(begin, end), weight: weight.subarray(begin, end) };
    const terms = substituted(own, spins);
    const row = {
      from: terms.from,
      to: terms.to,
      weight: terms.weight,
      lower: lower[r] - terms.constant,
      upper: upper[r] - terms.constant,
    };
    const l1 = l1Norm(row);
    if (row.lower > -l1 || row.upper < l1) rows.push(row);
  }
  return rows;
}

/** The terms once each vertex with a spin other than 0 is merged into vertex 0. */
function substituted({ from, to, weight }: Terms, spins: Int8Array): Terms & { constant: number } {
  let touched = false;
  for (let t = 0; t < weight.length; t++) touched ||= spins[to[t]] !== 0 || (from[t] !== 0 && spins[from[t]] !== 0);
  if (!touched) return { from, to, weight, constant: 0 };
  const linear = new Map<number, number>();
  const products: number[] = [];
  let constant = 0;
  for (let t = 0; t < weight.length; t++) {
    const [a, b] = [spins[from[t]], spins[to[t]]];
    const other = a === 0 ? from[t] : to[t];
    if (a === 0 && b === 0) products.push(t);
    else if (a !== 0 && b !== 0) constant += a * b * weight[t];
    else linear.set(other, (linear.get(other) ?? 0) + (a + b) * weight[t]);
  }
  const singles = [...linear].filter(([, w]) => w !== 0).sort(([u], [v]) => u - v);
  return {
    from: Int32Array.from([...singles.map(() => 0), ...products.map((t) => from[t])]),
    to: Int32Array.from([...singles.map(([vertex]) => vertex), ...products.map((t) => to[t])]),
    weight: Float64Array.from([...singles.map(([, w]) => w), ...products.map((t) => weight[t])]),
    constant,
  };
}

function renumbered(rows: Rows, place: Int32Array): Rows {
  return { ...rows, from: rows.from.map((vertex) => place[vertex]), to: rows.to.map((vertex) => place[vertex]) };
}
