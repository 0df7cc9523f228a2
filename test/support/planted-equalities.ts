import type { MaxCut } from "../../core/maxcut.js";
import type { Random } from "../../core/random.js";
import { stacked } from "../../core/rows.js";
import { type Spins, sumAt } from "../../core/terms.js";

/** The rows hold at `planted`, but for a `miss`. */
export function problemAt(
  planted: Spins,
  rows: number,
  entry: (bit: number) => number,
  random: Random,
  miss = 0,
): MaxCut {
  const size = planted.length;
  const to = Int32Array.from({ length: size - 1 }, (_, bit) => bit + 1);
  const equalities = Array.from({ length: rows }, () => {
    const sign = random.below(2) ? 1 : -1;
    const all = Float64Array.from(to, (_, bit) => sign * entry(bit));
    const [ends, weight] = [to.filter((_, bit) => all[bit] !== 0), all.filter((w) => w !== 0)];
    const terms = { from: new Int32Array(ends.length), to: ends, weight };
    return { ...terms, lower: sumAt(terms, planted) + miss, upper: sumAt(terms, planted) + miss };
  });
  const weight = Float64Array.from(to, () => random.between(-9, 9));
  const objective = { from: to.map((vertex) => random.below(vertex)), to, weight };
  return { size, objective, rows: stacked(equalities), longRows: [] };
}
