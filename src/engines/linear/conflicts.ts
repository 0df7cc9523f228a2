/**
 * The conflict graph: two bits conflict if they share a row that allows only one of its bits.
 * It gives clique cuts, and clears each bit that conflicts with all that could cover some other row. A proof has a
 * record for neither.
 */
import { holds, ShrinkingSet } from "./bit-sets.js";
import { type Fixings, FREE } from "./fixings.js";
import type { Inequality } from "./inequalities.js";

const PARAMETERS = {
  /** The graph is a matrix of bits, which then takes 32 MB. */
  mostBits: 2 ** 14,
  /** A row is probed again once its free bits have fallen to this share. */
  shrinkage: 0.7,
  /** The search for the heaviest clique of a bit ends after so many steps. */
  steps: 200,
  leastViolation: 0.02,
  tolerance: 1e-6,
};

export class Conflicts {
  /** For each bit, the set of those that it conflicts with, once that was asked for. */
  private readonly neighbours: (Int32Array | undefined)[];
  private readonly words: number;

  private constructor(
    /** For each bit, the rows that hold it and allow only one. */
    private readonly packings: readonly Int32Array[][],
    /** The rows that need at least one of their bits. */
    private readonly covers: readonly Int32Array[],
  ) {
    this.neighbours = packings.map(() => undefined);
    this.words = Math.ceil(packings.length / 32);
  }

  /** Undefined unless some bit is in two such rows, as each row alone says all that the graph could. */
  static of(rows: readonly Inequality[], bits: number): Conflicts | undefined {
    if (bits > PARAMETERS.mostBits) return undefined;
    const packings = Array.from({ length: bits }, (): Int32Array[] => []);
    const covers: Int32Array[] = [];
    for (const { columns, coefficients, side } of rows) {
      if (columns.some((column) => column >= bits)) continue;
      if (coefficients.every((a) => a < 0 && 2 * a < side)) for (const bit of columns) packings[bit].push(columns);
      else if (side > 0 && coefficients.every((a) => a > 0)) covers.push(columns);
    }
    return packings.some((own) => own.length > 1) ? new Conflicts(packings, covers) : undefined;
  }

  /** Clears the bits that would leave a row with nothing to cover it. False if one of them is set already. */
  probe(fixings: Fixings): boolean {
    const { fixed, probed } = fixings;
    const free = new Int32Array(this.words);
    for (let bit = 0; bit < this.packings.length; bit++) if (fixed[bit] === FREE) free[bit >> 5] |= 1 << bit;
    const common = new ShrinkingSet(this.words);
    const left = new Int32Array(this.packings.length);
    for (const [r, cover] of this.covers.entries()) {
      const count = freeBitsOf(cover, fixed, left);
      if (count === undefined || count >= PARAMETERS.shrinkage * (probed[r] ?? Infinity)) continue;
      probed[r] = count;
      common.reset(free);
      for (let k = 0; k < count; k++) common.remove(left[k]);
      // Bits that are near in the row tend to be alike, so they are taken from both ends.
      for (let k = 0; k < count && !common.isEmpty; k++)
        common.intersect(this.neighboursOf(left[k & 1 ? count - 1 - (k >> 1) : k >> 1]));
      for (const bit of common.members()) {
        if (!fixings.fix(bit, 0)) return false;
        free[bit >> 5] &= ~(1 << bit);
      }
    }
    return true;
  }

  /** Cliques that the point violates. Each is filled up with other bits, of least reduced cost first. */
  cuts(x: Float64Array, reducedCosts: Float64Array): Inequality[] {
    const { tolerance } = PARAMETERS;
    const fractional = [...this.packings.keys()]
      .filter((bit) => x[bit] > tolerance && x[bit] < 1 - tolerance)
      .sort((a, b) => x[b] - x[a]);
    const cuts: Inequality[] = [];
    const common = new ShrinkingSet(this.words);
    for (const [at, bit] of fractional.entries()) {
      const clique = this.heaviestClique(bit, fractional.slice(at + 1), x);
      if (!clique) continue;
      common.reset(this.neighboursOf(bit));
      for (const member of clique) common.intersect(this.neighboursOf(member));
      for (const other of common.members().sort((a, b) => reducedCosts[a] - reducedCosts[b])) {
        if (!common.has(other)) continue;
        clique.push(other);
        common.intersect(this.neighboursOf(other));
      }
      const coefficients = new Float64Array(clique.length).fill(-1);
      cuts.push({ columns: Int32Array.from(clique).sort(), coefficients, side: -1, origin: { kind: "clique" } });
    }
    return cuts;
  }

  /** Of `first` and some of the others, by branch and bound. Undefined if none is found that weighs enough over 1. */
  private heaviestClique(first: number, others: readonly number[], x: Float64Array): number[] | undefined {
    let best: number[] | undefined;
    let [record, steps] = [1 + PARAMETERS.leastViolation, PARAMETERS.steps];
    const extend = (clique: number[], weight: number, rest: readonly number[]): void => {
      const neighbours = this.neighboursOf(clique[clique.length - 1]);
      const candidates = rest.filter((bit) => holds(neighbours, bit));
      if (weight > record) [best, record] = [clique, weight];
      let most = candidates.reduce((sum, bit) => sum + x[bit], weight);
      for (let at = 0; at < candidates.length && most > record && steps-- > 0; most -= x[candidates[at++]])
        extend([...clique, candidates[at]], weight + x[candidates[at]], candidates.slice(at + 1));
    };
    extend([first], x[first], others);
    return best;
  }

  private neighboursOf(bit: number): Int32Array {
    const known = this.neighbours[bit];
    if (known) return known;
    const set = new Int32Array(this.words);
    for (const row of this.packings[bit]) for (let k = 0; k < row.length; k++) set[row[k] >> 5] |= 1 << row[k];
    set[bit >> 5] &= ~(1 << bit);
    this.neighbours[bit] = set;
    return set;
  }
}

/** Lists them in `into`, and returns how many. Undefined if the row has a bit that is set. */
function freeBitsOf(row: Int32Array, fixed: Int8Array, into: Int32Array): number | undefined {
  let count = 0;
  for (let k = 0; k < row.length; k++) {
    if (fixed[row[k]] === 0) continue;
    if (fixed[row[k]] === 1) return undefined;
    into[count++] = row[k];
  }
  return count;
}
