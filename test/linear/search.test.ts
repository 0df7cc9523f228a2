import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PARAMETERS as WORKING_SET } from "../../src/engines/linear/working-set.js";
import { PARAMETERS as RACE } from "../../src/engines/race/parameters.js";
import { isFeasible } from "../../src/model/data.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import { banded, oddCliques } from "../support/known-optima.js";
import { forAll, models } from "../support/random-models.js";
import { checkSound, solveAndVerify } from "../support/sound.js";
import { BARE, integerProgram, integerPrograms, setPartitionings } from "./support.js";

const folder = scratch();
const proof = join(folder, "proof");
const LINEAR = { ...BARE, bound: "linear" };
const anyModel = fc.oneof(integerPrograms, setPartitionings, models(), models({ bits: 9, rows: 3 }));

/** With a random feasible point as the debug solution, which no cut may cut off and no bound may pass over. */
async function solveWatching(model, options, pick) {
  const feasible = Array.from(pointsOf(model), (values) => [...values]).filter((values) => isFeasible(model, values));
  const result = await runSolve(model, options, { debugSolution: feasible[pick % feasible.length] });
  checkSound(model, bruteForce(model), result);
  return result;
}

test("cuts and fixings by reduced costs keep the optimum", () =>
  forAll(fc.tuple(anyModel, fc.boolean(), fc.boolean(), fc.nat()), 150, async ([model, heuristics, cuts, pick]) => {
    const { status } = await solveWatching(model, { ...LINEAR, heuristics, cuts }, pick);
    expect(["optimal", "infeasible"]).toContain(status);
  }));

test("under a gap or a node limit, the bound also covers the points that fixing left out", () =>
  forAll(
    fc.tuple(anyModel, fc.constantFrom(0.03, 0.2), fc.constantFrom(undefined, 1, 3), fc.boolean(), fc.nat()),
    100,
    ([model, gap, nodeLimit, heuristics, pick]) =>
      solveWatching(model, { ...LINEAR, gap, nodeLimit, heuristics, cuts: false }, pick),
  ));

test("the checker derives every cut again", () =>
  forAll(fc.tuple(integerPrograms, fc.constantFrom(undefined, 1)), 60, ([model, nodeLimit]) =>
    solveAndVerify(proof, model, { ...LINEAR, nodeLimit }),
  ));

test("a lattice past the semidefinite engine's size is proven, with a proof", async () => {
  const { model, optimum } = banded({ seed: 1, bits: 2400, weights: "integer", width: 6, strip: true });
  const [{ status }] = await solveAndVerify(proof, model, { presolve: false }, optimum);
  expect(status).toBe("optimal");
});

describe("a program that holds few of its columns", () => {
  const saved = structuredClone(WORKING_SET);
  beforeAll(() => {
    WORKING_SET.size = { fixed: 1, perRow: 0, growth: 1 };
  });
  afterAll(() => Object.assign(WORKING_SET, saved));

  test("keeps the optimum, and proves it", () =>
    forAll(
      fc.tuple(fc.oneof(setPartitionings, integerPrograms), fc.boolean(), fc.nat()),
      60,
      async ([model, heuristics, pick]) => {
        const options = { ...LINEAR, heuristics, cuts: pick % 4 === 0 };
        const { status } = await solveWatching(model, options, pick);
        expect(["optimal", "infeasible"]).toContain(status);
        await solveAndVerify(proof, model, options);
      },
    ));
});

describe("a tree that both engines share", () => {
  const saved = structuredClone(RACE);
  beforeAll(() => {
    Object.assign(RACE, { graphs: [{ leastSize: 0, mostEdges: 99 }], withRows: { leastSize: 0, mostPairs: 1 } });
  });
  afterAll(() => Object.assign(RACE, saved));

  test("proves the optimum, wherever the nodes change hands", () =>
    forAll(
      fc.tuple(anyModel, fc.constantFrom(0, 1e9), fc.constantFrom(0, 2), fc.constantFrom(undefined, 2), fc.nat()),
      80,
      async ([model, narrow, gapShare, nodeLimit, pick]) => {
        Object.assign(RACE, { narrowGap: narrow, manyFractional: narrow, gapShare, trialShare: 1e9 });
        const options = { ...BARE, nodeLimit, cuts: false, heuristics: pick % 2 === 0 };
        await solveWatching(model, options, pick);
        await solveAndVerify(proof, model, options);
      },
    ));
});

describe.each([
  ["rows", () => integerProgram({ seed: 3, bits: 26, rows: 5 })],
  ["a graph", () => oddCliques({ seed: 1, bits: 12, weights: "integer" }, 0.5, 5).model],
])("on %s", (name, build) => {
  const model = build();
  const options = { ...LINEAR, cuts: false };

  test("two threads, and a run that is resumed from checkpoints, write proofs of the same optimum", async () => {
    const { objective } = await runSolve(model, { threads: 1, bound: "low-rank" });
    expect(await runSolve(model, { ...options, threads: 2, proof })).toMatchObject({ status: "optimal", objective });
    expect((await verifyProof(model, proof)).status).toBe("optimal");
    const checkpoint = join(folder, name);
    const resumed = { ...options, proof, checkpoint, resume: checkpoint };
    expect((await runSolve(model, { ...resumed, nodeLimit: 1 })).status).toBe("node-limit");
    expect((await verifyProof(model, proof)).status).toBe("node-limit");
    expect(await runSolve(model, resumed)).toMatchObject({ status: "optimal", objective });
    expect((await verifyProof(model, proof)).status).toBe("optimal");
  });
});
