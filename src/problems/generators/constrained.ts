/** Random models with constraints, each in the manner of a public benchmark set. */

import type { Random } from "../../../core/random.js";
import type { ModelData } from "../../model/data.js";
import { checkSize } from "../../model/limits.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { jobShop } from "../job-shop/model.js";
import { quadraticAssignment } from "../quadratic-assignment.js";
import { quadraticKnapsack } from "../quadratic-knapsack.js";
import { pairsAmong } from "./graphs.js";
import { symmetricQubo } from "./qubo.js";

/** The ranges of the entries of A and F, and the value of every entry of b. */
export interface EqualitySetting {
  readonly a: readonly [number, number];
  readonly b: number;
  readonly f: readonly [number, number];
}

function* equalitySettings(): Generator<EqualitySetting> {
  for (const a of [1, 3]) {
    for (const b of [10, 15, 20]) {
      for (const f of [10, 5]) yield { a: [0, a], b, f: [-f, f] };
      for (const f of [10, 5]) yield { a: [0, a], b, f: [0, f] };
    }
  }
  for (const a of [1, 3, 7]) for (const f of [1, 3, 7]) yield { a: [-a, a], b: 0, f: [-f, f] };
}

/** The 33 groups in Table 7 of the BiqBin paper (Gusmeroli et al., 2021), by names such as `A_0_1_b_10_F_-5_5`. */
export const EQUALITY_SETTINGS = Object.fromEntries(
  Array.from(equalitySettings(), (s) => [`A_${s.a.join("_")}_b_${s.b}_F_${s.f.join("_")}`, s] as const),
);

/** Minimise `x'Fx` subject to `Ax = b`, with F symmetric and uniform whole entries. It may be infeasible. */
export function equalities(size: number, rows: number, { a, b, f }: EqualitySetting, random: Random): ModelData {
  checkSize("terms", pairsAmong(size) + size * (rows + 1));
  const model = symmetricQubo("min", size, 1, () => random.between(...f));
  for (let r = 1; r <= rows; r++) {
    const body = polynomial();
    for (let i = 0; i < size; i++) addTerm(body, random.between(...a), i);
    model.constraints.push({ name: `c${r}`, body, lower: b, upper: b });
  }
  return model;
}

/** Like Taillard's uniform instances: both matrices symmetric, with a zero diagonal and entries from 0 to 99. */
export function randomAssignment(size: number, random: Random): ModelData {
  const matrix = (): number[][] => {
    const rows = Array.from({ length: size }, () => new Array<number>(size).fill(0));
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) rows[i][j] = rows[j][i] = random.below(100);
    return rows;
  };
  return quadraticAssignment(matrix(), matrix());
}

/** Like Billionnet and Soutif's: profits to 100 at the given density, weights to 50, a capacity from 50 to their sum. */
export function randomKnapsack(size: number, density: number, random: Random): ModelData {
  const profits = Array.from({ length: size }, (_, i) =>
    Uint8Array.from({ length: size }, (_, j) => (j >= i && random.fraction() < density ? random.between(1, 100) : 0)),
  );
  const weights = Array.from({ length: size }, () => random.between(1, 50));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return quadraticKnapsack(profits, weights, random.between(Math.min(50, total), total));
}

/** Like Taillard's: each job visits every machine once, in a random order, for 1 to `longest` time units. */
export function randomShop(jobs: number, machines: number, longest: number, random: Random): ModelData {
  checkSize("constraints", jobs * jobs * machines);
  const route = (): number[] => random.shuffle(Array.from({ length: machines }, (_, machine) => machine));
  return jobShop(
    Array.from({ length: jobs }, () => route().map((machine) => ({ machine, duration: random.between(1, longest) }))),
  );
}
