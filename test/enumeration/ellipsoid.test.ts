import fc from "fast-check";
import { expect, test } from "vitest";
import { type MaxCut, satisfies } from "../../core/maxcut.js";
import { withoutPauses } from "../../core/pausing.js";
import { Random } from "../../core/random.js";
import { type Spins, sumAt } from "../../core/terms.js";
import { LatticeSearch } from "../../src/engines/equalities/lattice-search.js";
import { Ellipsoid } from "../../src/enumeration/ellipsoid.js";
import { SplitSums } from "../../src/enumeration/split-sums.js";
import { equalities } from "../../src/problems/generators/constrained.js";
import { Incumbent } from "../../src/search/incumbent.js";
import { runSolve } from "../../src/solve/run.js";
import { spinsOf } from "../support/brute-force.js";
import { problemAt } from "../support/planted-equalities.js";
import { forAll } from "../support/random-models.js";
import { rootOf } from "../support/relaxation.js";

const plant = (bits: number, random: Random): Spins =>
  Int8Array.from({ length: bits + 1 }, (_, vertex) => (vertex > 0 && random.below(2) ? -1 : 1));

function listing(problem: MaxCut, target: number, shape = target) {
  const found: string[] = [];
  const offer = (spins: Spins) =>
    satisfies(problem, spins) && sumAt(problem.objective, spins) >= target && found.push(String(spins));
  const ellipsoid = new Ellipsoid(rootOf(problem), { target, offer });
  withoutPauses(ellipsoid.fit(shape));
  return { ellipsoid, found };
}

test("whatever its shape, a search that ends exhaustive lists each point that meets the rows and the target", async () => {
  let [runs, exhaustive] = [0, 0];
  const sizes = [fc.constantFrom(1, 3, 50, 1e5, 1e10), fc.constantFrom(0, 1, 1, 2 ** 40)] as const;
  await forAll(fc.noBias(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 12 }), ...sizes)), 100, ([seed, bits, a, c]) => {
    const random = new Random(seed);
    const planted = plant(bits, random);
    const miss = random.below(6) === 0 ? random.between(-9, 9) : 0;
    const entry = () => Math.round(a * (2 * random.fraction() - 1));
    const problem = problemAt(planted, random.between(1, 4), entry, random, miss);
    problem.objective.weight.set(problem.objective.weight.map((w) => c * w + (c > 1 ? random.below(3) : 0)));
    const target = random.below(4) ? sumAt(problem.objective, planted) : -Infinity;
    const { ellipsoid, found } = listing(problem, target, target + (random.below(2) ? 0 : c * random.between(-30, 30)));
    runs++;
    const isBeam = random.below(4) === 0;
    const most = random.below(2) ? Infinity : bits <= 6 ? 0 : 4 ** (bits - 2);
    if (!(isBeam ? withoutPauses(ellipsoid.search("beam", 16)).isExhaustive : withoutPauses(ellipsoid.list(most))))
      return;
    exhaustive++;
    const wanted = [...spinsOf(bits + 1)].filter((s) => satisfies(problem, s) && sumAt(problem.objective, s) >= target);
    expect([...new Set(found)].sort()).toEqual(wanted.map(String).sort());
  });
  expect(exhaustive).toBeGreaterThan(0.7 * runs);
});

test("on 36 bits it lists what meeting in the middle does, also in slices, and a sample foresees the work", () =>
  forAll(fc.noBias(fc.nat()), 2, (seed) => {
    const random = new Random(seed);
    const planted = plant(36, random);
    const problem = problemAt(planted, 6, () => random.between(-4, 4), random);
    const target = sumAt(problem.objective, planted) - 10;
    const sums = SplitSums.of(rootOf(problem)) as SplitSums;
    const wanted: Spins[] = [];
    for (let status = "paused"; status !== "complete"; ) {
      const slice = sums.advance(1e9, target);
      wanted.push(...slice.points.filter((spins) => satisfies(problem, spins)));
      status = slice.status;
    }
    const { ellipsoid, found } = listing(problem, target);
    const { wholeWork } = withoutPauses(ellipsoid.search("sample", 512));
    found.length = 0;
    const before = ellipsoid.work;
    expect(withoutPauses(ellipsoid.search("whole")).isExhaustive).toBe(true);
    expect(found.sort()).toEqual(wanted.map(String).sort());
    // Starting the search and checking its points are not part of the sample.
    const foreseen = wholeWork + problem.size ** 3 + found.length * problem.size ** 2;
    expect(Math.abs(Math.log2((ellipsoid.work - before) / foreseen))).toBeLessThan(2);
    found.length = 0;
    expect(withoutPauses(ellipsoid.list(wholeWork / 8))).toBe(true);
    expect(new Set(found)).toEqual(new Set(wanted.map(String)));
  }));

test.each([true, false])("the rounds end at the optimum, with beams %s", (hasBeams) =>
  forAll(fc.noBias(fc.nat()), 8, (seed) => {
    const random = new Random(seed);
    const problem = problemAt(plant(12, random), 2, () => random.between(-2, 2), random, seed % 5 ? 0 : 2);
    const incumbent = new Incumbent({ problem, goal: { cutoff: -Infinity, gap: 0, zero: 0 } });
    withoutPauses(new LatticeSearch(rootOf(problem), incumbent, 200, hasBeams).steps);
    const values = [...spinsOf(13)].filter((s) => satisfies(problem, s)).map((s) => sumAt(problem.objective, s));
    expect(incumbent.best?.value ?? -Infinity).toBe(Math.max(...values));
  }),
);

test("on 50 bits it spares the tree, and keeps the debug solution", async () => {
  const model = equalities(50, 3, { a: [-7, 7], b: 0, f: [-3, 3] }, new Random(2));
  const debugSolution = Array.from("11101111100010111101001110110111001101010101101101", Number);
  const result = await runSolve(model, { threads: 1, heuristics: false, presolve: false }, { debugSolution });
  // Without enumeration, the tree takes hundreds of nodes to prove this value.
  expect(result).toMatchObject({ status: "optimal", objective: -352 });
  expect(result.nodes).toBeLessThan(30);
});
