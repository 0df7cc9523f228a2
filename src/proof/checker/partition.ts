/**
 * The bound of a partition leaf. The proof names blocks, items and their prices. The columns are listed here again, and
 * every partition into them that the prices do not put under the target is tried.
 */
import { type Block, columnsOf } from "./columns.js";
import { demand } from "./error.js";
import type { ProgressMeter } from "./progress.js";
import { Propagation } from "./propagation.js";
import type { ByteReader } from "./reader.js";
import type { System } from "./system.js";

/** One of the literals holds at every feasible point, or at most one if it is optional. */
interface Choice {
  readonly literals: readonly number[];
  readonly isOptional: boolean;
}

interface Candidate {
  readonly literals: string;
  readonly items: readonly number[];
  readonly value: number;
  /** Its items' prices less its value, over a power of two and rounded down. */
  readonly cost: number;
}

const MAX = { items: 128, vertices: 2 ** 15 };
/** Costs are cut to so many bits, so that doubles add them exactly. */
const COST_BITS = 50;

/** It holds for the whole root. `admits` is asked about points of the root. */
export async function partitionBound(
  reader: ByteReader,
  root: System,
  admits: (bits: Int8Array) => boolean,
  meter: ProgressMeter,
): Promise<number> {
  const target = reader.integer();
  const blocks = readBlocks(reader, root.size);
  const choices = readChoices(reader, blocks);
  const count = blocks.length + choices.length;
  const { wholes, exponent } = reader.grid(count);
  const state = new Propagation(root);
  if (!state.settle()) return -Infinity;
  for (const choice of choices) demand(holds(choice, state), "the constraints do not imply one of its items");

  const places = BigInt(Math.max(0, -exponent));
  const prices = Array.from(wholes, (whole) => BigInt(whole) << (places + BigInt(exponent)));
  const gap = prices.reduce((sum, price) => sum + price) - (BigInt(target) << places);
  const cut = BigInt(Math.max(0, gap.toString(2).length - COST_BITS));
  const candidates: Candidate[] = [];
  const consider = (literals: string, items: number[], value: number): void => {
    const cost = items.reduce((sum, item) => sum + prices[item], -BigInt(value) << places);
    demand(cost >= 0n, "a column is worth more than its prices");
    if (cost <= gap) candidates.push({ literals, items, value, cost: Number(cost >> cut) });
  };
  for (const [k, { isOptional }] of choices.entries()) if (isOptional) consider("", [blocks.length + k], 0);
  for (const [literals, { items, value }] of await columnsOf(root, blocks, meter)) {
    if (meter.isDue) await meter.rest();
    if (items !== 0n) consider(literals, membersOf(items), value);
  }
  candidates.sort((a, b) => a.cost - b.cost);
  const search = new PartitionSearch(root.size, count, admits, meter, target - 1);
  await search.extend(candidates, Number(gap >> cut), 0);
  return search.bound;
}

function readBlocks(reader: ByteReader, size: number): Block[] {
  const count = reader.length();
  demand(0 < count && count <= MAX.items && size <= MAX.vertices, "it has no blocks, or too many blocks or vertices");
  const blocks = Array.from({ length: count }, () => ({
    vertices: Array.from({ length: reader.length() }, () => reader.count()),
    covers: [],
  }));
  const all = new Set(blocks.flatMap(({ vertices }) => vertices));
  const isWhole = all.size === size - 1 && [...all].every((vertex) => 0 < vertex && vertex < size);
  demand(isWhole, "its blocks do not hold exactly the model's bits");
  return blocks;
}

/** Enters what they cover in the blocks. */
function readChoices(reader: ByteReader, blocks: readonly Block[]): Choice[] {
  const count = reader.length();
  demand(blocks.length + count <= MAX.items, "it has too many items");
  return Array.from({ length: count }, (_, k) => ({
    isOptional: reader.flag(),
    literals: Array.from({ length: reader.length() }, () => {
      const [block, literal] = [blocks[reader.count()], reader.count()];
      demand(block?.vertices.includes(Math.floor(literal / 2)), "an item has a literal that its block does not");
      block.covers.push({ literal, item: blocks.length + k });
      return literal;
    }),
  }));
}

function holds({ literals, isOptional }: Choice, state: Propagation): boolean {
  const { length } = state.trail;
  const mayHold = (held: readonly number[], isAllowed: () => boolean): boolean => {
    const isAlive = held.every((literal) => state.assign(literal >> 1, literal & 1)) && state.settle();
    const answer = isAlive && isAllowed();
    state.retract(length);
    return answer;
  };
  const isOpen = (literal: number): boolean => state.bits[literal >> 1] !== (~literal & 1);
  const mayBeTwo = literals.some((literal) => mayHold([literal], () => literals.filter(isOpen).length > 1));
  const opposites = literals.map((literal) => literal ^ 1);
  return !mayBeTwo && (isOptional || !mayHold(opposites, () => true));
}

function membersOf(items: bigint): number[] {
  const digits = items.toString(2);
  const members: number[] = [];
  for (let at = 0; at >= 0; at = digits.indexOf("1", at + 1)) members.push(digits.length - 1 - at);
  return members;
}

class PartitionSearch {
  private readonly isCovered: Uint8Array;
  /** How many of the chosen columns have each literal. */
  private readonly held: Int32Array;

  constructor(
    private readonly size: number,
    count: number,
    private readonly admits: (bits: Int8Array) => boolean,
    private readonly meter: ProgressMeter,
    public bound: number,
  ) {
    this.isCovered = new Uint8Array(count);
    this.held = new Int32Array(2 * size);
  }

  /** Tries each way to cover the remaining items at a cost of at most `room`. The candidates rise in cost. */
  async extend(candidates: readonly Candidate[], room: number, value: number): Promise<void> {
    if (this.meter.isDue) await this.meter.rest();
    const { isCovered } = this;
    let scarcest = isCovered.indexOf(0);
    if (scarcest < 0) {
      if (value > this.bound && this.admits(this.point())) this.bound = value;
      return;
    }
    const ways = new Int32Array(isCovered.length);
    const left: Candidate[] = [];
    for (const candidate of candidates) {
      if (candidate.cost > room) break;
      if (candidate.items.some((item) => isCovered[item])) continue;
      left.push(candidate);
      for (const item of candidate.items) ways[item]++;
    }
    for (let item = scarcest; item >= 0; item = isCovered.indexOf(0, item + 1))
      if (ways[item] < ways[scarcest]) scarcest = item;
    const others = left.filter(({ items }) => !items.includes(scarcest));
    for (const candidate of left.filter(({ items }) => items.includes(scarcest))) {
      if (this.choose(candidate, 1)) await this.extend(others, room - candidate.cost, value + candidate.value);
      this.choose(candidate, -1);
    }
  }

  /** The bits of the chosen columns. */
  private point(): Int8Array {
    return new Int8Array(this.size).map((_, vertex) => Math.sign(this.held[2 * vertex + 1]));
  }

  /** Or takes the choice back. False if a bit would have both values. */
  private choose({ items, literals }: Candidate, step: 1 | -1): boolean {
    for (const item of items) this.isCovered[item] += step;
    let agrees = true;
    for (let k = 0; k < literals.length; k++) {
      this.held[literals.charCodeAt(k)] += step;
      if (this.held[literals.charCodeAt(k) ^ 1] > 0) agrees = false;
    }
    return agrees;
  }
}
