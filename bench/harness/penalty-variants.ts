/** Penalty QUBOs as users' own scripts write them: summed in doubles, with the variables in any order. */
import type { Random } from "../../core/random.js";

/** `weight * (a'x - side)^2`. */
interface Row {
  readonly a: readonly number[];
  readonly side: number;
  readonly weight: number;
}

interface Stated {
  readonly size: number;
  /** The objective's coefficient for `i <= j`, which is linear for `i = j`. */
  readonly cost: (i: number, j: number) => number;
  readonly rows: readonly Row[];
}

const listOf = <Item>(length: number, item: (i: number) => Item): Item[] => Array.from({ length }, (_, i) => item(i));

function tour(size: number, random: Random, weightOf: () => number): Stated {
  const points = listOf(size, () => [100 * random.fraction(), 100 * random.fraction()]);
  const [city, place] = [(i: number) => Math.floor(i / size), (i: number) => i % size];
  const distance = (i: number, j: number): number =>
    Math.hypot(...points[city(i)].map((x, k) => x - points[city(j)][k]));
  return {
    size: size * size,
    cost: (i, j) => ([1, size - 1].includes(Math.abs(place(i) - place(j))) ? distance(i, j) : 0),
    rows: [city, place].flatMap((of) =>
      listOf(size, (k) => ({ a: listOf(size * size, (i) => Number(of(i) === k)), side: 1, weight: weightOf() })),
    ),
  };
}

function signedRows(size: number, count: number, random: Random): Stated {
  const rows = listOf(count, () => ({ a: listOf(size, () => random.between(-20, 20)), side: 0, weight: 100 }));
  return { size, cost: () => random.between(-5, 5), rows };
}

function portfolio(size: number, random: Random): Stated {
  const loadings = listOf(size, () => listOf(3, () => 0.3 * (random.fraction() - 0.5)));
  const covariance = (i: number, j: number): number => loadings[i].reduce((sum, x, k) => sum + x * loadings[j][k], 0);
  return {
    size,
    cost: (i, j) => (i === j ? covariance(i, i) - 0.2 * random.fraction() : 2 * covariance(i, j)),
    rows: [
      { a: listOf(size, () => 1), side: size / 5, weight: 30 },
      { a: listOf(size, () => random.between(1, 19)), side: 2 * size, weight: 2 },
    ],
  };
}

/** The graph has a hidden colouring. */
function colouring(size: number, colours: number, density: number, random: Random): Stated {
  const isEdge = listOf(size, (u) => listOf(size, (v) => (v - u) % colours !== 0 && random.fraction() < density));
  const vertex = (i: number): number => Math.floor(i / colours);
  return {
    size: size * colours,
    cost: (i, j) => ((j - i) % colours === 0 && isEdge[vertex(i)][vertex(j)] ? 2 : 0),
    rows: listOf(size, (v) => ({ a: listOf(size * colours, (i) => Number(vertex(i) === v)), side: 1, weight: 1 })),
  };
}

/** In the bqpjson format. */
function written({ size, cost, rows }: Stated, random: Random, domain: "boolean" | "spin" = "boolean"): string {
  const ids = random.shuffle(listOf(size, (i) => i));
  const Q = listOf(size, (i) => listOf(size, (j) => (j < i ? 0 : cost(i, j))));
  for (const { a, side, weight } of rows) {
    const members = [...a.keys()].filter((i) => a[i] !== 0);
    for (const i of members)
      for (const j of members) if (i <= j) Q[i][j] += weight * a[i] * (i === j ? a[i] - 2 * side : 2 * a[j]);
  }
  const isSpin = domain === "spin";
  const field = (i: number): number => Q.reduce((sum, row, j) => sum + (row[i] + Q[i][j]) / 4, 0);
  return JSON.stringify({
    variable_domain: domain,
    variable_ids: listOf(size, (i) => i),
    linear_terms: ids.map((id, i) => ({ id, coeff: isSpin ? field(i) : Q[i][i] })),
    quadratic_terms: Q.flatMap((row, i) =>
      row.flatMap((q, j) =>
        j > i && q !== 0 ? [{ id_tail: ids[i], id_head: ids[j], coeff: isSpin ? q / 4 : q }] : [],
      ),
    ),
  });
}

export const VARIANTS: Readonly<Record<string, (random: Random) => string>> = {
  "tour of 9, floats, unequal penalties": (random) =>
    written(
      tour(9, random, () => 130 + 600 * random.fraction()),
      random,
    ),
  "tour of 9, floats, in spins": (random) =>
    written(
      tour(9, random, () => 100 * Math.E),
      random,
      "spin",
    ),
  "4 signed rows on 40 bits, weak penalty": (random) => written(signedRows(40, 4, random), random),
  "portfolio of 60, with a budget and a count": (random) => written(portfolio(60, random), random),
  "colouring of 200, edges as heavy as rows": (random) => written(colouring(200, 4, 0.04, random), random),
};
