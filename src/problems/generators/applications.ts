/** Random models of the kinds that are most often turned into penalty QUBOs, with their constraints stated. */

import type { Random } from "../../../core/random.js";
import { binary, type Constraint, type ModelData, type Sense } from "../../model/data.js";
import { checkSize } from "../../model/limits.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { pairsAmong } from "./graphs.js";

function range(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}

function emptyModel(sense: Sense, names: readonly string[]): ModelData {
  return { sense, variables: names.map(binary), objective: polynomial(), constraints: [] };
}

function listOf(size: number): string[] {
  return range(size).map((i) => `x${i + 1}`);
}

/** Variable `i * columns + j` is `x_i_j`, and each `i` takes one `j`. */
function choices(rows: number, columns: number): ModelData {
  checkSize("variables", rows * columns);
  const model = emptyModel(
    "min",
    range(rows).flatMap((i) => range(columns).map((j) => `x_${i + 1}_${j + 1}`)),
  );
  for (const i of range(rows))
    model.constraints.push(
      row(
        `one_${i + 1}`,
        range(columns).map((j) => i * columns + j),
        1,
        1,
      ),
    );
  return model;
}

function row(
  name: string,
  variables: readonly number[],
  lower: number | null,
  upper: number,
  weights?: readonly number[],
): Constraint {
  const body = polynomial();
  for (const [k, variable] of variables.entries()) addTerm(body, weights ? weights[k] : 1, variable);
  return { name, body, lower, upper };
}

/** Rounded distances between uniform points of a square of side 100. */
function distances(size: number, random: Random): (i: number, j: number) => number {
  const points = range(size).map(() => [100 * random.fraction(), 100 * random.fraction()]);
  return (i, j) => Math.round(Math.sqrt((points[i][0] - points[j][0]) ** 2 + (points[i][1] - points[j][1]) ** 2));
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** `x_i_j` puts city `i` at place `j` of a closed tour. */
export function tour(size: number, random: Random): ModelData {
  checkSize("terms", size ** 3);
  const [model, distance] = [choices(size, size), distances(size, random)];
  for (const place of range(size)) {
    model.constraints.push(
      row(
        `place_${place + 1}`,
        range(size).map((city) => city * size + place),
        1,
        1,
      ),
    );
    for (const from of range(size))
      for (const to of range(size))
        addTerm(model.objective, distance(from, to), from * size + place, to * size + ((place + 1) % size));
  }
  return model;
}

/** The least sum of the distances within clusters. */
export function clustering(size: number, clusters: number, random: Random): ModelData {
  checkSize("terms", pairsAmong(size) * clusters);
  const [model, distance] = [choices(size, clusters), distances(size, random)];
  for (const i of range(size))
    for (const j of range(i))
      for (const c of range(clusters)) addTerm(model.objective, distance(i, j), j * clusters + c, i * clusters + c);
  return model;
}

/** The fewest edges whose ends have the same colour. Edges join only different classes of a hidden colouring. */
export function colouring(size: number, colours: number, density: number, random: Random): ModelData {
  checkSize("terms", density * pairsAmong(size) * colours);
  const model = choices(size, colours);
  const hidden = range(size).map(() => random.below(colours));
  for (const i of range(size)) {
    for (const j of range(i)) {
      if (hidden[i] === hidden[j] || random.fraction() >= density) continue;
      for (const c of range(colours)) addTerm(model.objective, 1, j * colours + c, i * colours + c);
    }
  }
  return model;
}

/** The cheapest sets that hold each element once. Sets of two to five elements are cut from random orders of them. */
export function setPartitioning(sets: number, elements: number, random: Random): ModelData {
  const columns: number[][] = [];
  for (let left: number[] = []; columns.length < sets; columns.push(left.splice(0, random.between(2, 5))))
    if (left.length === 0) left = random.shuffle(range(elements));
  random.shuffle(columns);
  const model = emptyModel("min", listOf(sets));
  for (const [set, { length }] of columns.entries())
    addTerm(model.objective, random.between(10 * length, 30 * length), set);
  for (const element of range(elements)) {
    const holders = range(sets).filter((set) => columns[set].includes(element));
    model.constraints.push(row(`element_${element + 1}`, holders, 1, 1));
  }
  return model;
}

/** Profits to 100, weights to 50, and in each row room for half of the weight. */
export function knapsack(size: number, rows: number, random: Random): ModelData {
  checkSize("terms", size * (rows + 1));
  const model = emptyModel("max", listOf(size));
  for (const i of range(size)) addTerm(model.objective, random.between(1, 100), i);
  for (const r of range(rows)) {
    const weights = range(size).map(() => random.between(1, 50));
    model.constraints.push(row(`capacity_${r + 1}`, range(size), null, Math.floor(total(weights) / 2), weights));
  }
  return model;
}

/** The `k` assets with the least risk less return. The covariance has a market factor, two others, and a part of each asset's own. */
export function portfolio(size: number, k: number, random: Random): ModelData {
  checkSize("terms", pairsAmong(size) + size);
  const model = emptyModel("min", listOf(size));
  const loadings = range(size).map(() => [random.between(2, 10), random.between(-5, 5), random.between(-5, 5)]);
  const covariance = (i: number, j: number): number => total(loadings[i].map((loading, f) => loading * loadings[j][f]));
  for (const i of range(size)) {
    addTerm(model.objective, covariance(i, i) + random.between(10, 100) - k * random.between(0, 100), i);
    for (const j of range(i)) addTerm(model.objective, 2 * covariance(i, j), j, i);
  }
  model.constraints.push(row("assets", range(size), k, k));
  return model;
}

/** Cornuéjols and Dawande's: each row of uniform weights must be split in half. One row is number partitioning. */
export function marketSplit(size: number, rows: number, largest: number, random: Random): ModelData {
  checkSize("terms", size * rows);
  const model = emptyModel("min", listOf(size));
  for (const r of range(rows)) {
    const weights = range(size).map(() => random.between(0, largest));
    const half = Math.floor(total(weights) / 2);
    model.constraints.push(row(`product_${r + 1}`, range(size), half, half, weights));
  }
  return model;
}
