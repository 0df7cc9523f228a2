import fc from "fast-check";
import { expect, test } from "vitest";
import { certifyAt, certifyBelow, safeBound } from "../../bounds/certify.js";
import { bestDiagonal } from "../../bounds/diagonal.js";
import { bound as lowRank } from "../../bounds/low-rank/index.js";
import { NO_CUTS, NO_RLT_ROWS } from "../../bounds/multipliers.js";
import { restrict, restrictSparsely } from "../../bounds/subproblem.js";
import { partitionOf } from "../../core/merges.js";
import { withoutPauses } from "../../core/pausing.js";
import { Random } from "../../core/random.js";
import { NO_ROWS } from "../../core/rows.js";
import { generate } from "../../src/problems/generators/index.js";
import { encode } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut, spinsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";
import { optionsOf, rootOf } from "../support/relaxation.js";

const NONE = { cuts: NO_CUTS, products: NO_RLT_ROWS, equalities: [] };

test("no multipliers, good or spoilt, certify a bound under the optimum", () =>
  forAll(fc.tuple(models({ bits: 8, rows: 3 }), fc.boolean(), fc.nat()), 300, ([model, rows, seed]) => {
    const { maxcut } = encode(rows ? model : { ...model, constraints: [] });
    const optimum = bruteForceMaxCut(maxcut);
    const isSparse = maxcut.rows.lower.length === 0 && seed % 2 === 1;
    const problem = (isSparse ? restrictSparsely : restrict)(maxcut, partitionOf(maxcut.size, []));
    const random = new Random(seed);
    const relaxation = lowRank(problem, optionsOf({ random, aim: "prune" }));
    for (let round = 0; round < 25; round++) relaxation.advance(optimum + 0.5);
    const good = relaxation.multipliers();
    const wild = (value) => [value, -value, 0, 3 * value, Number.NaN, 1e300][random.below(6)];
    const spoilt = {
      ...good,
      diagonal: good.diagonal.map(wild),
      cuts: { ...good.cuts, multipliers: good.cuts.multipliers.map(wild) },
    };
    for (const multipliers of [good, spoilt]) {
      expect(safeBound(problem, multipliers, 40).bound).toBeGreaterThanOrEqual(optimum);
      if (optimum === -Infinity) continue;
      expect(withoutPauses(certifyBelow(problem, multipliers, optimum))).toBeUndefined();
      for (const spins of [...spinsOf(maxcut.size)].slice(0, 4))
        expect(withoutPauses(certifyAt(problem, multipliers, spins, optimum))).toBeUndefined();
    }
  }));

test("a bound that is exactly tight is confirmed just above the optimum, and not at it, at any scale", () => {
  const size = 40;
  for (const unit of [1, 12_345, 2 ** 38 + 1]) {
    const random = new Random(unit);
    const spins = Int8Array.from({ length: size }, () => 2 * random.below(2) - 1);
    const weights = new Float64Array(size * size);
    let optimum = 7;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const strength = unit * random.between(1, 3) + random.below(2);
        weights[i * size + j] = weights[j * size + i] = strength * spins[i] * spins[j];
        optimum += strength;
      }
    }
    const problem = { size, constant: 7, weights, rows: NO_ROWS };
    const multipliers = { ...NONE, diagonal: new Float64Array(size) };
    expect(withoutPauses(certifyAt(problem, multipliers, spins, optimum))).toBeUndefined();
    expect(withoutPauses(certifyAt(problem, multipliers, spins, optimum * (1 + 1e-10)))?.bound).toBeGreaterThanOrEqual(
      optimum,
    );
  }
});

test("a new diagonal makes up for a spoilt one", () => {
  const { maxcut } = encode(generate("quadratic-knapsack", { size: 30 }));
  const problem = rootOf(maxcut);
  const random = new Random(1);
  const relaxation = lowRank(problem, optionsOf({ random }));
  while (!relaxation.advance(-Infinity).exhausted);
  const good = safeBound(problem, relaxation.multipliers(), 20);
  const spoilt = safeBound(problem, { ...good, diagonal: good.diagonal.toReversed() }, 20);
  const mended = safeBound(
    problem,
    { ...good, diagonal: bestDiagonal(problem, spoilt, relaxation.factor(), random) },
    20,
  );
  expect(mended.bound - good.bound).toBeLessThan((spoilt.bound - good.bound) / 1000);
});

test("a multiplier on a side that a row lacks, or an equality that is none, is refused", () => {
  const terms = {
    from: Int32Array.of(0),
    to: Int32Array.of(1),
    weight: Float64Array.of(1),
    start: Int32Array.of(0, 1),
  };
  const rows = { ...terms, lower: Float64Array.of(-Infinity), upper: Float64Array.of(1) };
  const problem = { size: 2, constant: 0, weights: new Float64Array(4), rows };
  const base = { ...NONE, diagonal: new Float64Array(2) };
  const products = { rows: Int32Array.of(0), literals: Int32Array.of(0), multipliers: Float64Array.of(-1) };
  expect(() => safeBound(problem, { ...base, products })).toThrow(/side/);
  expect(() => safeBound(problem, { ...base, equalities: [{ row: 0, vector: Float64Array.of(1, 1) }] })).toThrow(
    /equal/,
  );
});
