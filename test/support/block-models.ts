/** Models that fall into small blocks. */
import fc from "fast-check";
import { Random } from "../../core/random.js";
import { binary, type ModelData } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";

export const range = (count: number) => [...Array(count).keys()];
export const pairsOf = (bits: number[]) => bits.flatMap((a) => bits.filter((b) => b > a).map((b) => [a, b]));

/** Bins whose items are placed once or at most once; clusters, with a bit for each pair that is apart; or random overlaps. */
export function blockModel({ seed, kind, largest, points = 5 }): ModelData {
  const random = new Random(seed);
  const size = kind === "clusters" ? (points * (points - 1)) / 2 : 12;
  const variables = range(size).map((i) => binary(`x${i}`));
  const model = { sense: seed % 2 ? "max" : "min", variables, objective: polynomial(), constraints: [] };
  const add = (terms: number[][], lower: number | null, upper: number | null) => {
    const body = polynomial();
    for (const [weight, ...bits] of terms) addTerm(body, weight, ...bits);
    model.constraints.push({ name: `r${model.constraints.length}`, body, lower, upper });
  };
  const addBlock = (bits: number[], least: number) => {
    const terms = [...bits.map((bit) => [bit]), ...pairsOf(bits)];
    for (const term of terms) addTerm(model.objective, Math.round(largest * (random.fraction() - 0.5)), ...term);
    const weighted = terms.map((term) => [random.between(least, 9) || 1, ...term]);
    const total = weighted.reduce((sum, [weight]) => sum + weight, 0);
    const side = Math.round(total * (0.2 + 0.4 * random.fraction()));
    add(weighted, kind === "clusters" ? side : least < 0 ? -random.below(4) : null, kind === "clusters" ? null : side);
  };
  if (kind === "clusters") {
    const edges = pairsOf(range(points));
    const bit = (u: number, v: number) => edges.findIndex((edge) => edge.includes(u) && edge.includes(v));
    for (const [u, v] of edges)
      for (const w of range(points).filter((w) => w !== u && w !== v))
        add(
          [bit(u, w), bit(v, w), bit(u, v)].map((x, k) => [k < 2 ? 1 : -1, x]),
          0,
          null,
        );
    for (const u of range(points))
      addBlock(
        range(size).filter((e) => edges[e].includes(u)),
        1,
      );
  } else if (kind === "bins") {
    for (const bin of range(3))
      addBlock(
        range(4).map((item) => 4 * bin + item),
        1,
      );
    for (const item of range(4))
      add(
        range(3).map((bin) => [1, 4 * bin + item]),
        random.below(2) ? 1 : null,
        1,
      );
  } else {
    for (const first of [0, 3, 6])
      addBlock(
        range(4).map((k) => first + k),
        -4,
      );
    for (const length of [2, 3, 3]) {
      const bits = [random.below(4), 4 + random.below(4), 8 + random.below(4)].slice(3 - length);
      add(
        bits.map((x) => [random.below(2) ? 1 : -1, x]),
        random.below(2) - 1,
        random.below(3) ? null : 1,
      );
    }
  }
  return model;
}

export const blockRecipes = fc.record({
  seed: fc.nat(),
  kind: fc.constantFrom("bins", "clusters", "overlaps"),
  largest: fc.constantFrom(2, 100, 1e12),
});
