import { expect, test } from "vitest";
import { latticeOf } from "../../core/lattice.js";
import { Random } from "../../core/random.js";
import { propagate } from "../../src/enumeration/propagate.js";
import { absolute } from "../../src/model/exact.js";
import { ByteWriter } from "../../src/proof/bytes.js";
import { enumeratedBound } from "../../src/proof/checker/enumeration.js";
import { ProgressMeter } from "../../src/proof/checker/progress.js";
import { Propagation } from "../../src/proof/checker/propagation.js";
import { ByteReader } from "../../src/proof/checker/reader.js";
import { searchBound } from "../../src/proof/checker/search.js";
import { leastOfForm } from "../../src/proof/checker/semidefinite.js";
import { rootOf } from "../../src/proof/checker/system.js";
import { encode } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut, spinsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";

function bothWays(model) {
  const encoding = encode(model);
  const units = [encoding.objective, ...encoding.rows].map(({ unit }) => absolute(unit));
  return { encoding, maxcut: encoding.maxcut, ...rootOf(encoding.form.model, units) };
}

test("numbers read back as they were written", () => {
  const wholes = [0, 1, 63, 64, 127, 128, 2 ** 31 - 1, 2 ** 31, 2 ** 37 + 5, 2 ** 53 - 1];
  const grids = [
    [0, 0],
    [3, -0.375, 2 ** 40],
    [(2 ** 53 - 1) * 2 ** -80, -(2 ** -80)],
    [2 ** 90, 2 ** 60],
  ];
  const out = new ByteWriter();
  for (const whole of wholes) for (const write of [() => out.count(whole), () => out.integer(0 - whole)]) write();
  for (const grid of grids) out.grid(Float64Array.from(grid));
  const reader = new ByteReader(out.take());
  for (const whole of wholes) expect([reader.count(), reader.integer()]).toEqual([whole, 0 - whole]);
  for (const grid of grids) {
    const { exponent, wholes } = reader.grid(grid.length);
    expect(Array.from(wholes, (whole) => whole * 2 ** exponent)).toEqual(grid);
  }
  expect(reader.isAtEnd).toBe(true);
});

test("the checker's own code finds the solver's sides, lattice, error and forced bits", () =>
  forAll(models({ rows: 4, weights: ["mixed", "ties", "decimals", "wide", "long"] }), 200, (model) => {
    const { encoding, maxcut, system, objective } = bothWays(model);
    const plain = (sides: ArrayLike<number>) => Array.from(sides, (side) => side + 0);
    expect([plain(system.lower), plain(system.upper)]).toEqual([plain(maxcut.rows.lower), plain(maxcut.rows.upper)]);
    expect([objective.step, objective.error].map(Number)).toEqual([
      latticeOf(maxcut.objective).step,
      encoding.objective.error,
    ]);
    const state = new Propagation(system);
    const forced = state.settle() ? state.trail.map((vertex) => 2 * vertex + state.bits[vertex]) : undefined;
    const theirs = propagate(maxcut);
    if (forced) expect(forced.toSorted((a, b) => a - b)).toEqual(theirs);
    else expect(bruteForceMaxCut(maxcut)).toBe(-Infinity);
  }));

test("enumeration finds the optimum", () =>
  forAll(models({ bits: 11 }), 60, (model) => {
    const { maxcut, system } = bothWays(model);
    expect(enumeratedBound(system) + 0).toBe(bruteForceMaxCut(maxcut));
  }));

test("any search bounds the optimum, and a full one finds it", () =>
  forAll(models({ bits: 7, rows: 3 }), 200, async (model) => {
    const { maxcut, system } = bothWays(model);
    const random = new Random(system.weight.length);
    const any = (depth: number): number[] =>
      depth >= system.size || random.below(4) === 0
        ? [0]
        : [random.between(2, 2 * system.size - 1), ...any(depth + 1), ...any(depth + 1)];
    const full = (vertex: number): number[] =>
      vertex === system.size ? [0] : [2 * vertex, ...full(vertex + 1), ...full(vertex + 1)];
    const boundOf = (trace: number[]) => {
      const out = new ByteWriter();
      for (const count of [trace.length, ...trace]) out.count(count);
      return searchBound(new ByteReader(out.take()), system, () => true, new ProgressMeter());
    };
    const optimum = bruteForceMaxCut(maxcut);
    expect(await boundOf(any(1))).toBeGreaterThanOrEqual(optimum);
    expect((await boundOf(full(1))) + 0).toBe(optimum);
  }));

test("the bound on a singular form is valid, and loses next to nothing", async () => {
  const random = new Random(1);
  for (let size = 2; size <= 9; size++) {
    // Every row of the factor but the first is free, and the first makes the form zero at the point of all ones.
    const factor = Array.from({ length: size }, () =>
      Array.from({ length: size }, () => BigInt(random.between(-1e9, 1e9)) << 70n),
    );
    factor[0] = factor[0].map((_, k) => -factor.slice(1).reduce((sum, row) => sum + row[k], 0n));
    const matrix = factor.flatMap((a) => factor.map((b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0n)));
    const trace = factor.reduce((sum, _, i) => sum + matrix[i * size + i], 0n);
    const least = await leastOfForm(matrix, size, new ProgressMeter());
    for (const s of spinsOf(size)) {
      const value = matrix.reduce(
        (sum, entry, at) => sum + entry * BigInt(s[at % size] * s[Math.floor(at / size)]),
        0n,
      );
      expect(value >= least).toBe(true);
    }
    expect(least > -(trace >> 38n)).toBe(true);
    await expect(leastOfForm(matrix.with(0, matrix[0] - (trace >> 10n)), size, new ProgressMeter())).rejects.toThrow(
      /semidefinite/,
    );
  }
});
