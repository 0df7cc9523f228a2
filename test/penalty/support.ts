/** Penalty QUBOs, written out here in doubles with none of the solver's code for penalties. */
import { Random } from "../../core/random.js";
import { binary, type ModelData, spin } from "../../src/model/data.js";
import { type Exact, fromNumber } from "../../src/model/exact.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";

/** `weight * (a'x - lower) * (a'x - upper)`. */
export interface TestRow {
  a: number[];
  lower: number;
  upper: number;
  weight: number;
}

/** An upper triangle, with the linear terms on its diagonal, and the rows. */
export interface Stated {
  f: number[][];
  rows: TestRow[];
  /** Products that get twice the weight, as those within a one-hot row do. */
  conflicts?: number[][];
}

const range = (count: number) => [...Array(count).keys()];
const matrix = (n: number, entry: (i: number, j: number) => number) =>
  range(n).map((i) => range(n).map((j) => (j < i ? 0 : entry(i, j))));
const ones = (n: number, holds: (i: number) => boolean, lower: number, upper = lower): TestRow => ({
  a: range(n).map((i) => (holds(i) ? 1 : 0)),
  lower,
  upper,
  weight: 1,
});

/** Each takes a size and gives about so many bits, with an objective of a few units for each term. */
export const FAMILIES = {
  assignment(size, random) {
    const m = Math.round(Math.sqrt(size));
    const rows = range(m).flatMap((k) => [
      ones(m * m, (i) => i % m === k, 1),
      ones(m * m, (i) => Math.floor(i / m) === k, 1),
    ]);
    return { f: matrix(m * m, () => random.between(0, 4)), rows };
  },
  clustering(size, random) {
    const n = 3 * Math.round(size / 3);
    const rows = range(n / 3).map((k) => ones(n, (i) => Math.floor(i / 3) === k, 1));
    return { f: matrix(n, (i, j) => (i < j && i % 3 === j % 3 ? random.between(0, 6) : 0)), rows };
  },
  colouring(size, random) {
    const vertices = Math.round(size / 3);
    const edges = matrix(vertices, (u, v) => (u < v && random.below(vertices) < 4 ? 1 : 0));
    const rows = range(vertices).map((k) => ones(3 * vertices, (i) => Math.floor(i / 3) === k, 1));
    const conflicts = matrix(3 * vertices, (i, j) =>
      i % 3 === j % 3 ? edges[Math.floor(i / 3)][Math.floor(j / 3)] : 0,
    );
    return { f: matrix(3 * vertices, () => 0), rows, conflicts };
  },
  budget(n, random) {
    const a = range(n).map(() => random.between(1, 19));
    const [count, budget] = [Math.ceil(n / 4), 10 * Math.ceil(n / 4)];
    const rows = [
      { ...ones(n, () => true, count), weight: 15 },
      { a, lower: budget, upper: budget, weight: 1 },
    ];
    return { f: matrix(n, () => random.between(-3, 3)), rows };
  },
  cardinality: (n, random) => ({
    f: matrix(n, () => random.between(-3, 3)),
    rows: [ones(n, () => true, Math.ceil(n / 3))],
  }),
  packing(n, random) {
    const rows = range(Math.ceil(n / 4)).map((k) => ones(n, (i) => i >= 3 * k && i < 3 * k + 4, 0, 1));
    return { f: matrix(n, (i, j) => (i === j ? -random.between(1, 4) : 0)), rows };
  },
  knapsack(n, random) {
    const a = range(n).map((i) => (i < 4 ? 2 ** i : random.between(2, 9)));
    const f = matrix(n, (i, j) => (i < 4 ? 0 : -random.between(0, i === j ? 6 : 1)));
    return { f, rows: [{ a, lower: 15, upper: 15, weight: 1 }] };
  },
  split(n, random) {
    const rows = range(Math.ceil(n / 10)).map(() => {
      const a = range(n).map(() => random.between(1, 30));
      const half = a.reduce((sum, each) => sum + each) >> 1;
      return { a, lower: half, upper: half, weight: 1 };
    });
    return { f: matrix(n, () => 0), rows };
  },
} satisfies Record<string, (size: number, random: Random) => Stated>;

export interface Recipe {
  family: keyof typeof FAMILIES | "conflicts";
  size: number;
  seed: number;
  weight: number;
  /** Whether each row gets its own multiple of the weight. */
  varied?: boolean;
  /** So many entries are changed by up to the weight, so that the structure is only almost there. */
  flaws?: number;
  form?: "qubo" | "maximised" | "ising" | "graph";
}

export function penaltyModel({ family, size, seed, weight, varied, flaws = 0, form = "qubo" }: Recipe): ModelData {
  const random = new Random(seed);
  const conflict = (i: number, j: number) => (i === j ? -random.between(1, 3) : random.below(3) === 0 ? weight : 0);
  const {
    f: Q,
    rows,
    conflicts,
  }: Stated = family === "conflicts" ? { f: matrix(size, conflict), rows: [] } : FAMILIES[family](size, random);
  const n = Q.length;
  for (const i of conflicts ? range(n) : []) for (const j of range(n)) Q[i][j] += 2 * weight * (conflicts?.[i][j] ?? 0);
  for (const { a, lower, upper, weight: own } of rows) {
    const P = own * weight * (varied ? random.between(1, 4) : 1);
    for (const i of range(n))
      for (let j = i; j < n; j++) Q[i][j] += P * a[i] * (i === j ? a[i] - lower - upper : 2 * a[j]);
  }
  for (let left = flaws; left > 0; left--) {
    const i = random.below(n);
    Q[i][random.between(i, n - 1)] += weight * random.between(-2, 2);
  }
  const place = random.shuffle(range(form === "graph" ? n + 1 : n));
  const objective = polynomial();
  const add = (value: number, i: number, j?: number) =>
    addTerm(
      objective,
      fromNumber(form === "maximised" ? -value : value) as Exact,
      place[i],
      j === undefined ? j : place[j],
    );
  const inSpins = form === "ising" || form === "graph";
  for (const i of range(n)) {
    const others = range(n).reduce((sum, j) => (i === j ? sum : sum + Q[i][j] + Q[j][i]), 0);
    add(inSpins ? Q[i][i] / 2 + others / 4 : Q[i][i], i, form === "graph" ? n : undefined);
    for (let j = i + 1; j < n; j++) add(inSpins ? Q[i][j] / 4 : Q[i][j], i, j);
  }
  const variables = place.map((_, i) => (inSpins ? spin : binary)(`x${i + 1}`));
  return { sense: form === "maximised" ? "max" : "min", variables, objective, constraints: [] };
}
