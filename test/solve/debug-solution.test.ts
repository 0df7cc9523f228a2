import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { isFeasible } from "../../src/model/data.js";
import { compare } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { buildModel, forAll, models } from "../support/random-models.js";

/** Faults to plant in the solver, each in one step. */
const planted = vi.hoisted(() => ({ fault: "" }));
afterEach(() => {
  planted.fault = "";
});

vi.mock("../../src/enumeration/propagate.js", async (original) => {
  const { propagate } = await original();
  const wrongly = (problem) => (problem.size > 2 ? [3] : []);
  return { propagate: (problem) => (planted.fault === "fixing" ? wrongly : propagate)(problem) };
});
vi.mock("../../bounds/certify.js", async (original) => {
  const real = await original();
  const lowering = (certify) =>
    function* (...args) {
      const certificate = yield* certify(...args);
      return certificate && planted.fault === "bound" ? { ...certificate, bound: 0 } : certificate;
    };
  return { ...real, certifyBelow: lowering(real.certifyBelow), certifyAt: lowering(real.certifyAt) };
});
vi.mock("../../bounds/low-rank/index.js", async (original) => {
  const real = await original();
  // An even set of literals, s_1 - s_1, is no cut.
  const cuts = { literals: Uint16Array.of(2, 2, 3, ...Array(9).fill(0)), multipliers: Float64Array.of(1) };
  const bound = (...args) => {
    const relaxation = real.bound(...args);
    const multipliers = relaxation.multipliers.bind(relaxation);
    if (planted.fault === "cut") relaxation.multipliers = () => ({ ...multipliers(), cuts });
    return relaxation;
  };
  return { ...real, bound, heuristics: undefined };
});
vi.mock("../../src/presolve/undo.js", async (original) => {
  const real = await original();
  class UndoStack extends real.UndoStack {
    define(vertex, anchors, table) {
      super.define(vertex, anchors, planted.fault === "reduction" ? ~table & 0xff : table);
    }
  }
  return { ...real, UndoStack };
});

function optimaOf(model) {
  const optimum = bruteForce(model);
  const isOptimal = (values) => isFeasible(model, values) && compare(valueAt(model.objective, values), optimum) === 0;
  return optimum === null ? [] : Array.from(pointsOf(model), (values) => [...values]).filter(isOptimal);
}

test("no step cuts off an optimum, and no reduction a unique one", () =>
  forAll(
    fc.tuple(fc.oneof(models(), models({ rows: 3 })), fc.boolean(), fc.boolean()),
    400,
    async ([model, heuristics, enumeration]) => {
      const optima = optimaOf(model);
      if (optima.length === 0) return;
      const options = { threads: 1, heuristics, enumeration, presolve: optima.length === 1 };
      expect((await runSolve(model, options, { debugSolution: optima.at(-1) })).status).toBe("optimal");
    },
  ));

test.each([
  ["fixing", /cut off by the fixing of vertex \d+ in a node at depth 0/],
  ["bound", /cut off by the bound -?\d+ of a node at depth \d/],
  ["cut", /cut off by cut 0/],
  ["reduction", /cut off by reduction 1 of presolve/],
])("a wrong %s fails at its own step, though the incumbent is optimal", async (fault, message) => {
  const model = buildModel({
    seed: 2,
    bits: 10,
    weights: "decimals",
    shape: "qubo",
    density: 0.3,
    components: 1,
    rows: 0,
  });
  const [optimum, ...others] = optimaOf(model);
  expect([optimum[0], others]).toEqual([0, []]);
  planted.fault = fault;
  const start = Object.fromEntries(model.variables.map(({ name }, i) => [name, optimum[i]]));
  const options = { threads: 1, enumeration: false, presolve: fault === "reduction", start };
  await expect(runSolve(model, options, { debugSolution: optimum })).rejects.toThrow(message);
});
