/**
 * Recognises a problem that falls into small blocks, as clusterings and packings do. A block is the bits of a row with
 * weights or products. Each term of the objective must lie within one, and rows across blocks must be short, or ask for
 * one or at most one of some literals.
 */
import type { MaxCut } from "../../../core/maxcut.js";
import { isLinear, type Rows } from "../../../core/rows.js";
import type { Literal } from "../../../core/terms.js";
import { type Decomposition, MOST_ITEMS } from "../../../native/decomposition.js";

/** With fewer blocks that are rows, listing their points is hardly less than listing the problem's. */
const LIMITS = { leastBlocks: 3, longestBlock: 64, longestShortRow: 3 };

/** One of the literals holds, or at most one. The literal `2v + b` says that the bit of vertex `v` is `b`. */
interface Choice {
  readonly literals: readonly Literal[];
  readonly isOptional: boolean;
}

export function decompositionOf({ size, objective, rows }: MaxCut): Decomposition | undefined {
  // Most models have too few rows that could be blocks, and are spared a set for each row.
  const mayBeBlock = (_: number, row: number): boolean =>
    rows.start[row + 1] - rows.start[row] > LIMITS.longestShortRow || !isLinear(rows, row);
  if (rows.lower.filter(mayBeBlock).length < LIMITS.leastBlocks) return undefined;
  const supports = Array.from(rows.lower, (_, row) => supportOf(rows, row));
  const choices = supports.map((support, row) => (support.length > 1 ? choiceOf(rows, row) : undefined));
  const isBlock = (row: number): boolean =>
    !choices[row] && supports[row].length > (isLinear(rows, row) ? LIMITS.longestShortRow : 1);

  const blocks: number[][] = [];
  const blocksOf: number[][] = Array.from({ length: size }, () => []);
  const around = (vertices: readonly number[]): number[] =>
    blocksOf[vertices[0]].filter((block) => vertices.every((v) => blocksOf[v].includes(block)));
  const add = (vertices: number[]): void => {
    if (around(vertices).length > 0) return;
    for (const v of vertices) blocksOf[v].push(blocks.length);
    blocks.push(vertices);
  };
  for (const support of supports.filter((_, row) => isBlock(row)).sort((a, b) => b.length - a.length)) {
    if (support.length > LIMITS.longestBlock || blocks.length > MOST_ITEMS) return undefined;
    add(support);
  }
  if (blocks.length < LIMITS.leastBlocks) return undefined;
  const terms = Array.from(objective.to, (to, t) => (objective.from[t] > 0 ? [objective.from[t], to] : [to]));
  // What is left of a small block, once presolve has found its row needless.
  for (const pair of terms) if (pair.length > 1 && pair.every((v) => blocksOf[v].length === 0)) add(pair);
  for (let v = 1; v < size; v++) add([v]);
  if (blocks.length > MOST_ITEMS) return undefined;

  const own = blocks.map(() => ({ rows: [] as number[], terms: [] as number[], covers: [] as [Literal, number][] }));
  for (const [t, vertices] of terms.entries()) {
    const [home] = around(vertices);
    if (home === undefined) return undefined;
    own[home].terms.push(t);
  }
  let items = blocks.length;
  const optional: number[] = [];
  for (const [row, support] of supports.entries()) {
    const homes = support.length > 0 ? around(support) : [];
    for (const home of homes) own[home].rows.push(row);
    const choice = choices[row];
    if (homes.length > 0 || !choice || (choice.isOptional && support.length <= LIMITS.longestShortRow - 1)) continue;
    for (const literal of choice.literals) own[blocksOf[literal >> 1][0]].covers.push([literal, items]);
    if (choice.isOptional) optional.push(items);
    items++;
  }
  if (items > MOST_ITEMS) return undefined;

  // Two blocks agree on a bit if exactly one of "it is 1 in the first" and "it is 0 in the other" holds.
  const shared = blocksOf.flatMap(([first, ...others], v) => others.map((other) => ({ v, first, other })));
  const isLinked = items + shared.length <= MOST_ITEMS;
  for (const { v, first, other } of isLinked ? shared : []) {
    own[first].covers.push([2 * v + 1, items]);
    own[other].covers.push([2 * v, items++]);
  }
  return {
    items,
    optional: Int32Array.from(optional),
    blocks: blocks.map((vertices, b) => ({
      vertices: Int32Array.from(vertices),
      rows: Int32Array.from(own[b].rows),
      terms: Int32Array.from(own[b].terms),
      literals: Int32Array.from(own[b].covers, ([literal]) => 2 * vertices.indexOf(literal >> 1) + (literal & 1)),
      items: Int32Array.from(own[b].covers, ([, item]) => item),
      mustJoin: !isLinked && shared.some(({ other }) => other === b),
    })),
  };
}

function supportOf({ start, from, to }: Rows, row: number): number[] {
  const ends = new Set([...from.subarray(start[row], start[row + 1]), ...to.subarray(start[row], start[row + 1])]);
  ends.delete(0);
  return [...ends].sort((a, b) => a - b);
}

function choiceOf(rows: Rows, row: number): Choice | undefined {
  const to = rows.to.subarray(rows.start[row], rows.start[row + 1]);
  const weight = rows.weight.subarray(rows.start[row], rows.start[row + 1]);
  const unit = Math.abs(weight[0]);
  if (unit === 0 || weight.some((w) => Math.abs(w) !== unit) || !isLinear(rows, row)) return undefined;
  for (const sign of [1, -1]) {
    // Each literal that holds takes two units from `sign` times the row, which is largest where none does.
    const [least, most] = [rows.lower[row], rows.upper[row]]
      .map((side) => (to.length - (sign * side) / unit) / 2)
      .sort((a, b) => a - b);
    if (most >= 1 && most < 2 && least <= 1)
      return { literals: Array.from(to, (v, k) => 2 * v + (sign * weight[k] > 0 ? 1 : 0)), isOptional: least <= 0 };
  }
  return undefined;
}
