import { describe, expect, test } from "vitest";
import type { MaxCut } from "../../core/maxcut.js";
import { Random } from "../../core/random.js";
import { l1Norm } from "../../core/terms.js";
import { readModelFile } from "../../src/formats/read.js";
import { binary } from "../../src/model/data.js";
import { toNumber } from "../../src/model/exact.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { presolve } from "../../src/presolve/index.js";
import { restore } from "../../src/presolve/reduced.js";
import { roofBound } from "../../src/presolve/roof-dual.js";
import { encode } from "../../src/reformulate/encode.js";
import { buildModel, forAll, models } from "../support/random-models.js";
import { hasShared, sharedOptima } from "../support/shared.js";
import { bestOf, type Edge, expectEquivalent, expectValuesKept, graphs, problemOf, WEIGHTS } from "./support.js";

const clique = (vertices: number[], weight: () => number): Edge[] =>
  vertices.flatMap((u, k) => vertices.slice(k + 1).map((v): Edge => [u, v, weight()]));
const range = (begin: number, count: number) => Array.from({ length: count }, (_, k) => begin + k);

/** A planar grid with 4 rows, and its optimum by dynamic programming over the columns. */
function strip(columns: number, weight: () => number) {
  const edges: Edge[] = [];
  let best = new Array(16).fill(0);
  const sign = (x: number, i: number, y: number, j: number) => (((x >> i) ^ (y >> j)) & 1 ? -1 : 1);
  for (let column = 0; column < columns; column++) {
    const [down, back] = [range(0, 3).map(weight), range(0, column > 0 ? 4 : 0).map(weight)];
    edges.push(...down.map((w, i): Edge => [4 * column + i, 4 * column + i + 1, w]));
    edges.push(...back.map((w, i): Edge => [4 * column + i, 4 * column + i - 4, w]));
    best = range(0, 16).map((x) => {
      const joined = best.map((value, y) => back.reduce((sum, w, i) => sum + w * sign(x, i, y, i), value));
      return down.reduce((sum, w, i) => sum + w * sign(x, i, x, i + 1), Math.max(...joined));
    });
  }
  return { problem: problemOf(4 * columns, edges), optimum: Math.max(...best) };
}

describe("presolve", () => {
  test("keeps the optimum of graphs", () =>
    forAll(graphs, 200, async (problem) => expectEquivalent(problem, await presolve(problem))));

  test("keeps the optimum and the feasible points of constrained models", async () => {
    const seen = { fixed: 0, dropped: 0 };
    await forAll(models({ bits: 10, rows: 3, weights: ["mixed", "ties", "wide", "long"] }), 300, async (model) => {
      const { maxcut } = encode(model);
      const reduced = await presolve(maxcut);
      expectEquivalent(maxcut, reduced);
      seen.fixed += Number(reduced.summary.removedBy.constraints > 0);
      seen.dropped += Number(reduced.summary.rowsRemoved > 0);
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });

  test("solves apart what no term or row connects", async () => {
    for (let seed = 0; seed < 30; seed++) {
      const model = buildModel({ seed, bits: 9, weights: "mixed", shape: "qubo", density: 1, components: 3, rows: 0 });
      for (const first of [0, 1]) {
        const body = polynomial();
        for (const i of [first, first + 3, first + 6]) addTerm(body, 1, i);
        model.constraints.push({ name: `one${first}`, body, lower: 1, upper: 1 + first });
      }
      const { maxcut } = encode(model);
      const reduced = await presolve(maxcut);
      expect(reduced.parts.map(({ size, rows }) => [size, rows.lower.length])).toEqual([
        [4, 1],
        [4, 1],
      ]);
      expectEquivalent(maxcut, reduced);
    }
  });

  test("leaves a constrained objective to the search", async () => {
    const [objective, body] = [polynomial(), polynomial()];
    for (const i of range(0, 4)) for (const sum of [objective, body]) addTerm(sum, sum === body ? 1 : 10 + i, i);
    const variables = range(0, 4).map((i) => binary(`x${i}`));
    const constraints = [{ name: "few", body, lower: null, upper: 2 }];
    const { summary } = await presolve(encode({ sense: "max", variables, objective, constraints }).maxcut);
    expect(summary.bitsAfter).toBe(4);
  });

  test.each(["ties", "gaussian"] as const)("solves a long strip with %s weights", async (weights) => {
    const random = new Random(3);
    const { problem, optimum } = strip(300, () => WEIGHTS[weights](random));
    const reduced = await presolve(problem);
    expect(reduced.parts).toEqual([]);
    expectEquivalent(problem, reduced, optimum);
  });

  test("solves the small blocks of a tree, and hands over the large ones", async () => {
    const random = new Random(1);
    const edges: Edge[] = [];
    let size = 1;
    for (let block = 0; block < 200; block++) {
      const others = range(size, block % 50 === 0 ? 59 : 11);
      edges.push(...clique([random.below(size), ...others], () => WEIGHTS.ties(random)));
      size += others.length;
    }
    const problem = problemOf(size, edges);
    const reduced = await presolve(problem);
    expect(reduced.parts.map((part) => part.size)).toEqual([60, 60, 60, 60]);
    expectValuesKept(problem, reduced);
  });

  test("folds a dense piece behind two vertices into one edge", async () => {
    const random = new Random(2);
    const weight = () => WEIGHTS.ties(random);
    const problem = problemOf(80, [...clique(range(0, 62), weight), ...clique(range(60, 20), weight)]);
    const reduced = await presolve(problem);
    expect(reduced.parts.map((part) => part.size)).toEqual([62]);
    expectValuesKept(problem, reduced);
  });

  test("takes only an isolated first vertex from a dense graph", async () => {
    const random = new Random(4);
    for (const first of [0, 1]) {
      const problem = problemOf(
        first + 40,
        clique(range(first, 40), () => WEIGHTS.ties(random)),
      );
      const reduced = await presolve(problem);
      expect(reduced.parts.map((part) => part.size)).toEqual([40]);
      expectValuesKept(problem, reduced);
    }
  });

  test("passes on a sparse graph that looks random, but not a ring of cliques", async () => {
    const random = new Random(5);
    const weight = () => 2 * random.below(2) - 1;
    const sparse = clique(range(0, 100), weight).filter(() => random.below(8) === 0);
    const pendant = problemOf(101, [...sparse, [0, 100, 1], [1, 100, 1]]);
    expect((await presolve(pendant)).parts).toEqual([pendant]);
    const ring = range(0, 10).flatMap((k) => [
      ...clique(range(10 * k, 10), weight),
      [10 * k + 9, (10 * k + 10) % 100, 1],
    ]);
    expect((await presolve(problemOf(100, ring))).parts).toEqual([]);
  });

  test("takes a wheel of 30,000 spokes apart, hub and all", async () => {
    const random = new Random(5);
    const spokes = range(1, 30_000).flatMap((v): Edge[] => [
      [0, v, WEIGHTS.gaussian(random)],
      [v, (v % 30_000) + 1, WEIGHTS.gaussian(random)],
    ]);
    const problem = problemOf(30_001, spokes);
    const reduced = await presolve(problem);
    expect(reduced.parts).toEqual([]);
    expectValuesKept(problem, reduced);
  });

  test("is valid wherever the time runs out", async () => {
    const random = new Random(6);
    const { problem } = strip(40, () => WEIGHTS.gaussian(random));
    for (let calls = 0; calls < 8; calls++) {
      let left = calls;
      expectValuesKept(problem, await presolve(problem, { timeLeft: () => left-- }));
    }
  });

  test("a stored undo stack still restores", () => {
    const steps = [0, 1, 4, 0b0110, 2, 0, 2, 3, 5, 1, 2, 1];
    const undo = {
      size: 5,
      vertices: 6,
      members: [
        [0, 1],
        [2, 3, 5],
      ],
      steps,
    };
    expect([...restore({ undo }, [Int8Array.of(-1, 1), Int8Array.of(1, -1, -1)])]).toEqual([1, -1, 1, -1, 1]);
  });
});

describe("the roof dual", () => {
  const inModelUnits = (model, options) => {
    const { maxcut, objective } = encode(model);
    return toNumber(objective.constant) + toNumber(objective.unit) * roofBound(maxcut, options);
  };

  test("lies above the iterated one, which lies above the optimum", () =>
    forAll(graphs, 300, (problem: MaxCut) => {
      const [plain, iterated] = [roofBound(problem), roofBound(problem, { iterated: true })];
      const chain = [bestOf(problem).value, iterated, plain, l1Norm(problem.objective)];
      expect(chain).toEqual(chain.toSorted((a, b) => a - b));
    }));

  test("is -8 on the example of Boros, Hammer, Sun and Tavares", () => {
    const objective = polynomial();
    for (const [i, coefficient] of [-3, 12, -1, 3, 14].entries()) addTerm(objective, coefficient, i);
    for (const [coefficient, i, j] of [
      [-10, 0, 1],
      [12, 0, 2],
      [-6, 0, 4],
      [-14, 1, 2],
      [4, 2, 3],
      [-10, 3, 4],
    ]) {
      addTerm(objective, coefficient, i, j);
    }
    const model = { sense: "min", variables: range(0, 5).map((i) => binary(`x${i}`)), objective, constraints: [] };
    expect([inModelUnits(model, {}), inModelUnits(model, { iterated: true })]).toEqual([-8, -4]);
  });

  const read = async (name: string) => {
    const { path, format, value } = sharedOptima().find((row) => row.name.endsWith(`/${name}.sparse`));
    return { model: (await readModelFile(path, { format })).model, value: Number(value) };
  };
  const published = [
    ...[7063.5, 12297, 18053.5, 25156.5, 30732, 37334.5, 44171.5, 50239.5].map((roof, k) => [`gka${k + 1}d`, roof]),
    ...[10160.5, 12285.5, 13664.5, 12099, 10617, 13086.5, 12016.5, 12638, 12235, 13686].map((roof, k) => [
      `bqp100-${k + 1}`,
      roof,
    ]),
  ] as [string, number][];

  test.skipIf(!hasShared).each(published)("of %s is the published %d", async (name, roof) => {
    const { model, value } = await read(name);
    const iterated = Math.abs(inModelUnits(model, { iterated: true }));
    expect(Math.abs(inModelUnits(model, {}))).toBe(roof);
    expect(Math.abs(value) <= iterated && iterated < roof).toBe(true);
  });

  test.skipIf(!hasShared)("with the other rules, removes at least the published shares of bqp50", async () => {
    for (const [k, percent] of [10, 26, 36, 66, 62, 32, 74, 28, 42, 50].entries()) {
      const { model, value } = await read(`bqp50-${k + 1}`);
      const { maxcut, objective } = encode(model);
      const reduced = await presolve(maxcut);
      expect(100 - 2 * reduced.summary.bitsAfter).toBeGreaterThanOrEqual(percent);
      expectEquivalent(maxcut, reduced, (value - toNumber(objective.constant)) / toNumber(objective.unit));
    }
  });
});
