import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bound as bundle } from "../../bounds/bundle/index.js";
import { TUNING as BUNDLE_TUNING } from "../../bounds/bundle/tuning.js";
import { certifyBelow, safeBound } from "../../bounds/certify.js";
import { CUT_SLOTS } from "../../bounds/multipliers.js";
import { bound as quasiNewton } from "../../bounds/quasi-newton/index.js";
import { roundAsBiqCrunch } from "../../bounds/quasi-newton/rounding.js";
import { TUNING as QUASI_NEWTON_TUNING } from "../../bounds/quasi-newton/tuning.js";
import { restrict } from "../../bounds/subproblem.js";
import { inherit } from "../../bounds/warm-start.js";
import { satisfies } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { withoutPauses } from "../../core/pausing.js";
import { NO_ROWS } from "../../core/rows.js";
import { l1Norm, sumAt } from "../../core/terms.js";
import { encode } from "../../src/reformulate/encode.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { buildModel, forAll, models } from "../support/random-models.js";
import { optionsOf, rootOf } from "../support/relaxation.js";

/** Works on a node as the search does, until it is pruned or the bound gives up. */
function run(bound, problem, given = {}, target = -Infinity) {
  const relaxation = bound(problem, optionsOf({ aim: target > -Infinity ? "prune" : "converge", ...given }));
  for (let slices = 1; slices < 5000; slices++) {
    const { estimate, promising, exhausted } = relaxation.advance(target);
    const pruned = promising && withoutPauses(certifyBelow(problem, relaxation.multipliers(), target)) !== undefined;
    if (!pruned && !exhausted) continue;
    return { relaxation, estimate, pruned, slices, safe: safeBound(problem, relaxation.multipliers(), 20).bound };
  }
  throw new Error("the bound never gave up");
}

const randomProblem = (bits, rows = 0, seed = 5) =>
  encode(buildModel({ seed, bits, weights: "mixed", shape: "graph", density: 1, components: 1, rows })).maxcut;

/** Each row is its two sides, and the coefficients of `s_0 s_1`, `s_0 s_2` and so on. */
function withRows(maxcut, list) {
  const terms = list.map(([, , ...weights]) => weights.map((w, v) => [v + 1, w]).filter(([, w]) => w !== 0));
  const rows = {
    start: Int32Array.from({ length: list.length + 1 }, (_, r) => terms.slice(0, r).flat().length),
    from: new Int32Array(terms.flat().length),
    to: Int32Array.from(terms.flat(), ([v]) => v),
    weight: Float64Array.from(terms.flat(), ([, w]) => w),
    lower: Float64Array.from(list, ([lower]) => lower),
    upper: Float64Array.from(list, ([, upper]) => upper),
  };
  return { ...maxcut, rows };
}

const cutSizes = ({ relaxation }) =>
  new Set(relaxation.multipliers().cuts.literals.filter((_, at) => at % CUT_SLOTS === 0));

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ["bundle", bundle, BUNDLE_TUNING],
  ["quasi-newton", quasiNewton, QUASI_NEWTON_TUNING],
])("%s", (_, bound, table) => {
  test.each([
    ["", 60],
    ["none", 12],
  ])("is valid, and certifies what it estimates (BIQSOLVE_LAPACK=%s)", async (library, runs) => {
    vi.stubEnv("BIQSOLVE_LAPACK", library);
    for (const rows of [0, 3]) {
      await forAll(models({ bits: 9, rows, weights: ["mixed", "ties", "unit", "wide", "long"] }), runs / 2, (model) => {
        const { maxcut } = encode(model);
        const [optimum, l1] = [bruteForceMaxCut({ ...maxcut, longRows: [] }), l1Norm(maxcut.objective)];
        const { estimate, safe, pruned } = run(bound, rootOf(maxcut), {}, Math.max(optimum, -l1 - 1));
        expect(pruned && optimum > -Infinity).toBe(false);
        expect(safe).toBeGreaterThanOrEqual(optimum);
        expect(estimate).toBeGreaterThanOrEqual(optimum - 1e-5 * (1 + l1));
        if (!pruned) expect(safe).toBeLessThan(estimate + 2e-3 * (1 + l1));
      });
    }
  });

  test.each([1, 2, 3, 6])("bounds a zero objective on %i vertices by zero", (size) => {
    const problem = { size, constant: 7, weights: new Float64Array(size * size), rows: NO_ROWS };
    expect(run(bound, problem).safe).toBeCloseTo(7, 3);
    expect(run(bound, problem, {}, 8).pruned).toBe(true);
  });

  test("closes with cuts the gap that the basic relaxation leaves", () => {
    const maxcut = randomProblem(14);
    const target = bruteForceMaxCut(maxcut) + 1;
    expect(run(bound, rootOf(maxcut), { useCuts: false }, target).pruned).toBe(false);
    expect(run(bound, rootOf(maxcut), {}, target).pruned).toBe(true);
  });

  const ones = Array(12).fill(1);
  test.each([
    ["an equality", [[8, 8, ...ones]]],
    [
      "dependent and empty rows",
      [
        [8, 8, ...ones],
        [0, 0],
        [-1, 1],
        [16, 16, ...ones.map(() => 2)],
      ],
    ],
    ["an inequality", [[8, Infinity, ...ones]]],
    ["a range", [[-30, -22, 1, 2, 3, 4, 5, 1, 2, 3, 4, 5, 1, 2]]],
  ])("prices %s", (_, rows) => {
    const free = randomProblem(12);
    const maxcut = withRows(free, rows);
    const optimum = bruteForceMaxCut(maxcut);
    const { safe } = run(bound, rootOf(maxcut));
    expect(safe).toBeGreaterThanOrEqual(optimum);
    expect(safe - optimum).toBeLessThan(0.1 * (bruteForceMaxCut(free) - optimum));
  });

  test.each([
    ["an empty equality", [[1, 1]]],
    ["an empty inequality", [[1, Infinity]]],
    [
      "contradictory equalities",
      [
        [2, 2, ...ones],
        [4, 4, ...ones],
      ],
    ],
    [
      "contradictory inequalities",
      [
        [4, Infinity, ...ones],
        [-Infinity, 0, ...ones],
      ],
    ],
    ["a side out of reach", [[14, 14, ...ones]]],
  ])("proves infeasibility from %s", (_, rows) => {
    const maxcut = withRows(randomProblem(12), rows);
    expect(run(bound, rootOf(maxcut), {}, -l1Norm(maxcut.objective) - 1).pruned).toBe(true);
  });

  test("starts a child near its parent's bound", () => {
    const maxcut = randomProblem(36);
    const parent = run(bound, rootOf(maxcut), { tuning: { max_outer_iter: 8, extra_iter: 0 } });
    const partition = partitionOf(maxcut.size, [{ vertex: 5, literal: 7 }]);
    const child = restrict(maxcut, partition);
    const warm = inherit(structuredClone(parent.relaxation.warmStart()), partition.literalOf, child.size);
    const target = parent.safe + 1;
    expect(run(bound, child, { warm }, target)).toMatchObject({ pruned: true, slices: 1 });
    expect(run(bound, child, {}, target).slices).toBeGreaterThan(1);
  });

  test("answers at once when time is up", () => {
    const maxcut = randomProblem(10, 2);
    const relaxation = bound(rootOf(maxcut), optionsOf({ timeLeft: () => 0 }));
    expect(relaxation.advance(0).exhausted).toBe(false);
    expect(safeBound(rootOf(maxcut), relaxation.multipliers()).bound).toBeGreaterThanOrEqual(bruteForceMaxCut(maxcut));
    expect(relaxation.factor().values.every(Number.isFinite)).toBe(true);
  });

  test("has every key in the manual, with its default", () => {
    const manual = readFileSync(new URL("../../docs/bounds.md", import.meta.url), "utf8");
    for (const [name, key] of Object.entries(table)) expect(manual).toContain(`| \`${name}\` | ${key.default} |`);
  });

  test("repeats a run from its seed", () => {
    const problem = rootOf(randomProblem(12, 1));
    expect(run(bound, problem).relaxation.multipliers()).toEqual(run(bound, problem).relaxation.multipliers());
  });

  test("ends with a valid bound at either end of every key's range", () => {
    const maxcut = randomProblem(6, 2);
    const optimum = bruteForceMaxCut(maxcut);
    for (const [key, { least, most }] of Object.entries(table)) {
      for (const value of [least, Math.min(most, key.endsWith("Trials") ? 1e3 : most)]) {
        expect(run(bound, rootOf(maxcut), { tuning: { [key]: value } }, optimum).safe).toBeGreaterThanOrEqual(optimum);
      }
    }
  });
});

describe("tuning", () => {
  const problem = rootOf(randomProblem(50));

  test("chooses the bundle's cuts, and how they are found", () => {
    const short = { max_outer_iter: 8, extra_iter: 0, triag_iter: 2, pent_iter: 2 };
    const triangles = run(bundle, problem, { tuning: { ...short, include_Pent: 0, include_Hepta: 0 } });
    expect(cutSizes(triangles)).toEqual(new Set([3]));
    for (const annealing of [0, 1]) {
      const all = run(bundle, problem, { tuning: { ...short, annealing } });
      expect(cutSizes(all)).toEqual(new Set([3, 5, 7]));
      expect(all.safe).toBeLessThan(triangles.safe);
    }
  });

  test("chooses the quasi-Newton bound's cuts", () => {
    expect(cutSizes(run(quasiNewton, problem, { tuning: { withCuts: 0 } }))).toEqual(new Set());
    expect(cutSizes(run(quasiNewton, problem, { tuning: { maxNiter: 8, largestCut: 3 } }))).toEqual(new Set([3]));
    expect(cutSizes(run(quasiNewton, problem, { tuning: { maxNiter: 8, largestCut: 5 } }))).toEqual(new Set([3, 5]));
  });

  test("skips the cuts of a node whose gap is more than they gained at the root", () => {
    const basic = run(bundle, problem, { useCuts: false });
    const warm = { ...basic.relaxation.warmStart(), parameters: { diff: 10 } };
    const cutCount = (target, use_diff) => cutSizes(run(bundle, problem, { warm, tuning: { use_diff } }, target)).size;
    expect(cutCount(basic.safe - 40, 1)).toBe(0);
    expect(cutCount(basic.safe - 40, 0)).toBeGreaterThan(0);
    expect(cutCount(basic.safe - 5, 1)).toBeGreaterThan(0);
  });
});

describe("BiqCrunch's rounding", () => {
  test("gives feasible points that no single flip improves", async () => {
    let found = 0;
    await forAll(models({ bits: 8, rows: 1 }), 25, (model) => {
      const { maxcut } = encode(model);
      const factor = run(quasiNewton, rootOf(maxcut), { tuning: { maxNiter: 3 } }).relaxation.factor();
      const spins = roundAsBiqCrunch(rootOf(maxcut), factor, "node", optionsOf());
      expect(roundAsBiqCrunch(rootOf(maxcut), factor, "node", optionsOf({ tuning: { heur_3: 0 } }))).toBeUndefined();
      if (!spins) return;
      found++;
      expect(satisfies(maxcut, spins)).toBe(true);
      for (let v = 0; v < maxcut.size; v++) {
        const flipped = spins.with(v, -spins[v]);
        if (!satisfies(maxcut, flipped)) continue;
        expect(sumAt(maxcut.objective, flipped)).toBeLessThanOrEqual(sumAt(maxcut.objective, spins));
      }
    });
    expect(found).toBeGreaterThan(15);
  });
});
