import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { sumAt } from "../../core/terms.js";
import { addon } from "../../native/addon.js";
import { FlipState, STRUCTURES, type Walk } from "../../native/flip.js";
import { activeKernels, availableKernels, useKernels } from "../../native/kernels.js";
import { flipped } from "../../src/heuristics/common/combine.js";
import { createImprover } from "../../src/heuristics/improver.js";
import { bruteForceMaxCut } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { randomProblem, randomSpins } from "./support.js";

const fastest = activeKernels();
afterAll(() => useKernels(fastest));

// The weights reach each type of row, gains too large to share a word with the tie, and doubles.
const cases = (most: number) =>
  fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: most }),
      density: fc.constantFrom(0.05, 0.3, 1),
      heaviest: fc.constantFrom(1, 127, 128, 32_768, 2e7, 1e11),
      linear: fc.boolean(),
      pinned: fc.boolean(),
    })
    .map((c) => ({ ...c, problem: randomProblem(c.seed, c.size, c.density, c.heaviest, c.linear) }));

test("every structure and kernel set follows the same trajectory, with exact values", () =>
  forAll(cases(70), 50, ({ problem: { size, objective }, seed, pinned }) => {
    const some = Int32Array.from({ length: size >> 1 }, (_, at) => 2 * at);
    const walks: Walk[] = [
      { tenure: seed % 9, spread: seed % 5 },
      { pick: "among-best", choices: 5, skip: 3 },
      { tenure: 1000, spread: 1000, patience: 30, allowed: some },
      { pick: "by-rank", choices: 50, tenure: 2, leastGain: -3 },
      { pick: "in-order", allowed: some },
      { tenure: 0, leastGain: 1 },
    ];
    const stories = availableKernels().flatMap((kernels) =>
      STRUCTURES.map((structure) => {
        useKernels(kernels);
        const state = new FlipState(size, objective, pinned, structure);
        state.moveTo(randomSpins(seed, size));
        const story: unknown[] = walks.map((walk) => {
          const trail = new Int32Array(150);
          const { best, moves } = state.walk({ ...walk, trail }, { moves: 150 }, seed);
          expect(best).toBe(sumAt(objective, state.bestSpins()));
          return [best, moves, trail, state.value()];
        });
        const { best } = state.anneal({ hot: 100, cold: 1, atRandom: seed % 2 === 0 }, { moves: 500 }, seed);
        expect([best, state.value()]).toEqual([sumAt(objective, state.bestSpins()), sumAt(objective, state.spins())]);
        state.fillIn(new Float64Array(size).fill(1, 0, 1), randomSpins(seed, size), "proportional", { moves: 0 }, seed);
        return [story, best, state.spins()].join();
      }),
    );
    expect(new Set(stories).size).toBe(1);
  }));

test("each move of a tabu walk is the best free one, or a banned one that sets a record", () =>
  forAll(cases(24), 50, ({ problem: { size, objective }, seed, pinned }) => {
    const state = new FlipState(size, objective, pinned);
    const tenure = state.movable.length >> 2;
    state.moveTo(randomSpins(seed, size));
    let spins = state.spins();
    let record = sumAt(objective, spins);
    const trail = new Int32Array(40);
    const outcome = state.walk({ tenure, trail }, { moves: 40 }, seed);
    expect(outcome.moves).toBe(state.movable.length > 0 ? 40 : 0);
    for (const [step, vertex] of trail.subarray(0, outcome.moves).entries()) {
      const banned = trail.subarray(Math.max(0, step - tenure), step);
      const after = (v: number) => sumAt(objective, flipped(spins, [v]));
      const admitted = [...state.movable].filter((v) => !banned.includes(v) || after(v) > record);
      expect(admitted).toContain(vertex);
      expect(after(vertex)).toBe(Math.max(...admitted.map(after)));
      record = Math.max(record, after(vertex));
      spins = flipped(spins, [vertex]);
    }
    expect([outcome.best, state.spins()]).toEqual([record, spins]);
    const gains = state.gains();
    for (const v of state.movable) expect(gains[v] + state.value()).toBe(sumAt(objective, flipped(spins, [v])));
  }));

test("fill-in keeps decided spins, and ends no lower than the fractional point", () =>
  forAll(cases(30), 60, ({ problem: { size, objective }, seed }) => {
    const state = new FlipState(size, objective, true);
    const point = Float64Array.from(randomSpins(seed, size), (spin, v) => (v === 0 ? 1 : spin * [1, 0, 0.5][v % 3]));
    state.fillIn(point, randomSpins(seed + 1, size), "greedy", { moves: 0 }, seed);
    expect(state.spins().every((spin, v) => v % 3 > 0 || spin === point[v])).toBe(true);
    expect(state.value()).toBeGreaterThanOrEqual(sumAt(objective, point as never));
  }));

test("a walk ends at its target, its time or the halt flag", () => {
  const state = new FlipState(50, randomProblem(1, 50, 0.5, 9).objective, true);
  for (const limit of [{ target: 100 }, { seconds: 0 }, { halt: Int32Array.of(1) }]) {
    expect(state.walk({ tenure: 5 }, { moves: Infinity, ...limit }, 1).moves).toBeLessThan(1e5);
    expect(state.anneal({ hot: 20, cold: 10 }, { moves: 1e12, ...limit }, 1).moves).toBeLessThan(1e6);
  }
});

test("the improver finds small optima, and is a pure function", () =>
  forAll(cases(11), 150, ({ problem, seed }) => {
    const improver = createImprover(problem);
    const start = randomSpins(seed, problem.size);
    const short = improver.improve(start, 7, seed);
    expect(sumAt(problem.objective, short)).toBeGreaterThanOrEqual(sumAt(problem.objective, start));
    expect(sumAt(problem.objective, improver.improve(start, 2000, seed))).toBe(bruteForceMaxCut(problem));
    expect(improver.improve(start, 7, seed)).toEqual(short);
    expect(start).toEqual(randomSpins(seed, problem.size));
  }));

test("wrong arguments throw", () => {
  const edges = (from: number[], to: number[], weight: number[]) => () =>
    new FlipState(3, { from: Int32Array.from(from), to: Int32Array.from(to), weight: Float64Array.from(weight) }, true);
  const state = edges([1], [2], [1])();
  const ones = Int8Array.of(1, 1, 1);
  for (const call of [
    edges([1], [3], [1]),
    edges([1], [1], [1]),
    edges([1], [2], []),
    edges([1], [2, 2], [1]),
    edges([1, 1], [2, 2], [1, 1]),
    edges([1], [2], [0.5]),
    edges([1], [2], [Number.NaN]),
    edges([1], [2], [2 ** 60]),
    () => state.moveTo(Int8Array.of(1, 1)),
    () => state.moveTo(Int8Array.of(1, 0, 1)),
    () => state.flip(0),
    () => state.flip(3),
    () => state.gains(new Float64Array(2)),
    () => state.bestSpins(new Int8Array(2)),
    () => state.walk({ allowed: Int32Array.of(-1) }, { moves: 1 }, 1),
    () => state.walk({ choices: 0 }, { moves: 1 }, 1),
    () => state.walk({ tenure: 0.5 }, { moves: 1 }, 1),
    () => state.walk({}, { moves: Number.NaN }, 1),
    () => state.walk({}, { moves: 1, halt: new Int32Array() }, 1),
    () => state.anneal({ hot: 1, cold: 0 }, { moves: 1 }, 1),
    () => state.fillIn(Float64Array.of(1, Number.NaN, 0), ones, "greedy", { moves: 0 }, 1),
    () => state.fillIn(Float64Array.of(0, 0, 0), ones, "greedy", { moves: 0 }, 1),
    () => addon<{ flipValue(handle: unknown): number }>().flipValue({}),
  ]) {
    expect(call, `${call}`).toThrow(/native argument/);
  }
});

test("a repeated pair is found among terms in any order", () => {
  const terms = (from: number[], to: number[]) => ({
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    weight: Float64Array.from(to),
  });
  expect(new FlipState(4, terms([2, 0, 1, 0], [3, 3, 3, 1]), false).value()).toBe(10);
  expect(() => new FlipState(4, terms([1, 0, 1, 1], [3, 3, 2, 3]), false)).toThrow(/each pair once/);
});
