import { expect, test } from "vitest";
import { keyOf, type RltRow, RltSeparator } from "../../bounds/rlt.js";
import { Random } from "../../core/random.js";
import { stacked } from "../../core/rows.js";

/** Rows `-1 <= sum <= 1` over the first `terms` bits, and the Gram matrix of random unit vectors in the plane. */
function example(size: number, count: number, terms: number) {
  const random = new Random(size);
  const angles = Array.from({ length: size }, () => 7 * random.fraction());
  const X = new Float64Array(size * size).map((_, at) => Math.cos(angles[Math.floor(at / size)] - angles[at % size]));
  const row = () => ({
    from: new Int32Array(terms),
    to: new Int32Array(terms).map((_, t) => t + 1),
    weight: new Float64Array(terms).map(() => random.between(1, 3)),
    lower: -1,
    upper: 1,
  });
  const rows = stacked(Array.from({ length: count }, row));
  const separator = new RltSeparator({ size, constant: 0, weights: X, rows }, [...rows.lower.keys()]);
  const slack = ({ row, literal, sign }: RltRow): number => {
    const timesFactor = (v: number) => X[v] + (literal & 1 ? -1 : 1) * X[v * size + (literal >> 1)];
    let value = sign * timesFactor(0);
    for (let t = rows.start[row]; t < rows.start[row + 1]; t++) value -= rows.weight[t] * timesFactor(rows.to[t]);
    return sign * value;
  };
  return { X, separator, slack };
}

const PLAN = { terms: Infinity, violation: 1e-3, shortRow: 0 };

test("only new violated rows are found, within the plan", () => {
  const { X, separator, slack } = example(12, 6, 4);
  const all = separator.separate(X, [], PLAN);
  const multiplied = (found: RltRow[]) => found.filter(({ literal }) => literal !== 0);
  expect(multiplied(all).length).toBeGreaterThan(10);
  for (const found of all) expect(slack(found)).toBeLessThan(0);
  expect(separator.separate(X, all.slice(1), PLAN).map(keyOf)).toEqual([keyOf(all[0])]);
  expect(multiplied(separator.separate(X, [], { ...PLAN, terms: 12 }))).toEqual(multiplied(all).slice(0, 3));
  const own = all.filter(({ literal }) => literal >> 1 <= 4);
  expect(separator.separate(X, [], { ...PLAN, shortRow: 5 })).toEqual(own);
});

test("a scan that runs out of work is continued by the next", () => {
  const { X, separator } = example(200, 1000, 3);
  const rowsScanned = () =>
    new Set(separator.separate(X, [], PLAN).flatMap(({ row, literal }) => (literal ? row : [])));
  const [first, second] = [rowsScanned(), rowsScanned()];
  expect([Math.min(...first), Math.min(...second)]).toEqual([0, Math.max(...first) + 1]);
});
