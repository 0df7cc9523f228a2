import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BOUND_NAMES, BRANCHING_NAMES } from "../../src/engines/common/options.js";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { add, type Exact, formatExact, parseExact } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { runBound } from "../../src/solve/bound.js";
import type { RunOptions } from "../../src/solve/options.js";
import { solutionOf } from "../../src/solve/result.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { scratchInMemory } from "../support/command.js";
import { buildModel, forAll, models } from "../support/random-models.js";
import { beats, checkSound, exactly, solveAndVerify } from "../support/sound.js";

const proof = join(scratchInMemory(), "proof");
const BARE = { heuristics: false, enumeration: false, presolve: false };
const switches = fc.record({
  heuristics: fc.boolean(),
  enumeration: fc.boolean(),
  presolve: fc.boolean(),
  cuts: fc.boolean(),
  branching: fc.constantFrom(...BRANCHING_NAMES),
  seed: fc.nat(),
});
const anyModel = fc.oneof(models(), models({ rows: 3 }));

const solveChecked = solveAndVerify.bind(null, proof);

async function expectProven(model: ModelData, options: RunOptions) {
  const optimum = bruteForce(model);
  for (const { status } of await solveChecked(model, options, optimum))
    expect(status).toBe(optimum === null ? "infeasible" : "optimal");
}

describe.each([...BOUND_NAMES, "linear"])("the %s bound", (bound) => {
  const runs = bound === "low-rank" || bound === "linear" ? 200 : 60;

  test("alone proves unconstrained optima", () =>
    forAll(fc.tuple(models({ bits: 11 }), switches), runs, ([model, options]) =>
      expectProven(model, { ...options, ...BARE, bound }),
    ));

  test("alone proves constrained optima, and infeasibility", () =>
    forAll(fc.tuple(models({ bits: 9, rows: 4 }), switches), runs, ([model, options]) =>
      expectProven(model, { ...options, ...BARE, bound }),
    ));

  test("is rigorous under a node limit", () =>
    forAll(fc.tuple(anyModel, switches, fc.nat(4)), runs / 2, async ([model, options, nodeLimit]) => {
      for (const { status, nodes } of await solveChecked(model, { ...options, enumeration: false, bound, nodeLimit })) {
        expect(["optimal", "infeasible", "node-limit"]).toContain(status);
        expect(nodes).toBeLessThanOrEqual(nodeLimit);
      }
    }));

  test("proves long decimals within the tolerance", () =>
    forAll(
      fc.tuple(
        fc.oneof(models({ bits: 8, weights: ["long"] }), models({ bits: 8, rows: 2, weights: ["long"] })),
        switches,
      ),
      runs / 4,
      ([model, options]) => expectProven(model, { ...options, bound }),
    ));
});

test("any mix of heuristics, enumeration, presolve and cuts proves the optimum", () =>
  forAll(fc.tuple(anyModel, switches), 250, ([model, options]) => expectProven(model, options)));

test("a cutoff is reported exactly when nothing beats it", () =>
  forAll(
    fc.tuple(anyModel, switches, fc.constantFrom("-50", "-1", "-0.001", "0", "0.001", "1", "50")),
    120,
    async ([model, options, shift]) => {
      const optimum = bruteForce(model);
      const cutoff = add(optimum ?? 0, parseExact(shift) as Exact);
      for (const { status } of await solveChecked(model, { ...options, cutoff: formatExact(cutoff) }, optimum)) {
        expect(
          optimum === null ? ["infeasible", "cutoff"] : [beats(model, optimum, cutoff) ? "optimal" : "cutoff"],
        ).toContain(status);
      }
    },
  ));

test("a gap is met, over several parts too", () =>
  forAll(fc.tuple(anyModel, switches, fc.constantFrom(0.01, 0.2, 3)), 120, async ([model, options, gap]) => {
    for (const result of await solveChecked(model, { ...options, enumeration: false, gap })) {
      expect(["optimal", "infeasible", "gap-limit"]).toContain(result.status);
      if (result.status === "gap-limit")
        expect(result.gap ?? Infinity).toBeLessThanOrEqual(Math.min(1, gap) * (1 + 1e-12));
    }
  }));

test("a run with no time still has a rigorous bound, and a solution if there are no constraints", () =>
  forAll(fc.tuple(anyModel, switches), 60, async ([model, options]) => {
    for (const { status, solution } of await solveChecked(model, { ...options, timeLimit: 0 })) {
      expect(["optimal", "infeasible", "time-limit"]).toContain(status);
      if (model.constraints.length === 0) expect(solution).not.toBeNull();
    }
  }));

test("the result is never worse than a feasible start", () =>
  forAll(
    fc.tuple(anyModel, switches, fc.nat(), fc.constantFrom(0, undefined)),
    80,
    async ([model, options, pick, nodeLimit]) => {
      const feasible = [...pointsOf(model)].filter((values) => isFeasible(model, values));
      const values = feasible[pick % feasible.length];
      if (!values) return;
      for (const result of await solveChecked(model, { ...options, nodeLimit, start: solutionOf(model, values) })) {
        expect(beats(model, valueAt(model.objective, values), exactly(result, "objective"))).toBe(false);
        if (nodeLimit === undefined) expect(result.status).toBe("optimal");
      }
    },
  ));

test("the root bound alone is on the right side of the optimum", () =>
  forAll(
    fc.tuple(anyModel, fc.constantFrom(...BOUND_NAMES, "linear", "roof"), fc.boolean()),
    80,
    async ([model, bound, cuts]) =>
      checkSound(
        model,
        bruteForce(model),
        await runBound(model, { bound, cuts, presolve: true, heuristics: true, seed: 0 }, {}),
      ),
  ));

test("the same seed gives the same run", async () => {
  const model = buildModel({ seed: 3, bits: 45, weights: "mixed", shape: "graph", density: 1, components: 1, rows: 0 });
  const run = async () => ({ ...(await runSolve(model, { threads: 1, seed: 5, cuts: false })), seconds: 0 });
  const first = await run();
  expect(first.nodes).toBeGreaterThan(1);
  expect(await run()).toEqual(first);
});
