/**
 * Lists the points of blocks, as the columns of a set partitioning problem. Each feasible point of the root is made of
 * columns that cover every block and every other item once, and its value is the sum of theirs.
 */
import { demand } from "./error.js";
import type { ProgressMeter } from "./progress.js";
import { FREE, Propagation } from "./propagation.js";
import type { System } from "./system.js";

export interface Block {
  readonly vertices: readonly number[];
  /** A point of the block that holds the literal covers the item. */
  readonly covers: { readonly literal: number; readonly item: number }[];
}

export interface Column {
  /** One bit for each item. Block `b` is item `b`. */
  items: bigint;
  value: number;
}

interface Row {
  readonly terms: readonly number[];
  /** Its vertices, besides 0. */
  readonly support: readonly number[];
}

const MAX_COLUMNS = 2 ** 22;
const SHORT_ROW = 3;

/**
 * The key of a column is its literals, one in each character: those of its point, and those that follow. Points of two
 * blocks with the same key imply each other, so they are one column.
 */
export async function columnsOf(
  root: System,
  blocks: readonly Block[],
  meter: ProgressMeter,
): Promise<Map<string, Column>> {
  const columns = new Map<string, Column>();
  const rows = root.lower.map((_, row) => rowOf(root, row));
  const unowned = new Set(termsOf(root, rows.length));
  for (const [b, block] of blocks.entries()) {
    const state = new Propagation(systemOf(root, rows, new Set([0, ...block.vertices]), unowned));
    const trails: number[] = [];
    for (let isAlive = state.settle(), steps = 0; ; steps++) {
      if (steps % 64 === 0 && meter.isDue) await meter.rest();
      const items = isAlive ? itemsOf(block, b, state.bits) : undefined;
      const free = items && block.vertices.find((vertex) => state.bits[vertex] === FREE);
      if (free) {
        trails.push(state.trail.length);
        isAlive = state.assign(free, 0) && state.settle();
        continue;
      }
      if (items) join(columns, state, items);
      const length = trails.pop();
      if (length === undefined) break;
      const vertex = state.trail[length];
      state.retract(length);
      isAlive = state.assign(vertex, 1) && state.settle();
    }
  }
  demand(unowned.size === 0, "a term of the objective lies within no block");
  return columns;
}

function termsOf({ start }: System, f: number): number[] {
  return Array.from({ length: start[f + 1] - start[f] }, (_, k) => start[f] + k);
}

function rowOf(root: System, row: number): Row {
  const terms = termsOf(root, row);
  const ends = new Set(terms.flatMap((t) => [root.from[t], root.to[t]]));
  return { terms, support: [...ends].filter((vertex) => vertex > 0) };
}

/** The block's own rows, the short ones that reach one vertex beyond it, and the terms that it takes from `unowned`. */
function systemOf(root: System, rows: readonly Row[], own: ReadonlySet<number>, unowned: Set<number>): System {
  const [lower, upper]: number[][] = [[], []];
  const system: System = { size: root.size, constant: [], start: [0], from: [], to: [], weight: [], lower, upper };
  const append = (f: number, terms: readonly number[]): void => {
    for (const key of ["from", "to", "weight"] as const) for (const t of terms) system[key].push(root[key][t]);
    system.constant.push(root.constant[f]);
    system.start.push(system.weight.length);
  };
  for (const [row, { terms, support }] of rows.entries()) {
    const beyond = support.filter((vertex) => !own.has(vertex)).length;
    if (beyond > (support.length > 1 && support.length <= SHORT_ROW ? 1 : 0)) continue;
    append(row, terms);
    lower.push(root.lower[row]);
    upper.push(root.upper[row]);
  }
  const terms = [...unowned].filter((t) => own.has(root.from[t]) && own.has(root.to[t]));
  for (const t of terms) unowned.delete(t);
  append(root.lower.length, terms);
  return system;
}

/** Undefined if an item is covered twice. */
function itemsOf({ covers }: Block, block: number, bits: Int8Array): bigint | undefined {
  let items = 1n << BigInt(block);
  for (const { literal, item } of covers) {
    if (bits[literal >> 1] !== (literal & 1)) continue;
    const bit = 1n << BigInt(item);
    if (items & bit) return undefined;
    items |= bit;
  }
  return items;
}

function join(columns: Map<string, Column>, state: Propagation, items: bigint): void {
  const literals: number[] = [];
  for (let vertex = 1; vertex < state.bits.length; vertex++)
    if (state.bits[vertex] !== FREE) literals.push(2 * vertex + state.bits[vertex]);
  const [key, value] = [String.fromCharCode(...literals), state.termwiseBound()];
  const column = columns.get(key);
  if (!column) columns.set(key, { items, value });
  // No feasible point has a column that covers an item twice. It is kept with no items, so that it stays out of use.
  else if (column.items === 0n || column.items & items) column.items = 0n;
  else [column.items, column.value] = [column.items | items, column.value + value];
  demand(columns.size <= MAX_COLUMNS, "its blocks have too many points");
}
