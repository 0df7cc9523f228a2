import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withoutPauses } from "../../core/pausing.js";
import { Random } from "../../core/random.js";
import { readModelFile } from "../../src/formats/read.js";
import { isFeasible } from "../../src/model/data.js";
import { valueAt } from "../../src/model/polynomial.js";
import { answerOf } from "../../src/problems/answer.js";
import { generate } from "../../src/problems/generators/index.js";
import { branchOnOrders } from "../../src/problems/job-shop/branch.js";
import { jobShop } from "../../src/problems/job-shop/model.js";
import { searchMakespan } from "../../src/problems/job-shop/search.js";
import { propagated, shaved } from "../../src/problems/job-shop/shave.js";
import { makespanOf, shopOf } from "../../src/problems/job-shop/shop.js";
import { timeIndexed } from "../../src/problems/job-shop/time-indexed.js";
import { Windows } from "../../src/problems/job-shop/windows.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { hasShared, sharedPath } from "../support/shared.js";

/** Jobs may be empty, visit a machine twice, or hold operations that take no time. */
function shops(jobs, steps, longest) {
  return fc.nat().map((seed) => {
    const random = new Random(seed);
    const machines = random.between(1, 3);
    const operation = () => ({
      machine: random.below(machines),
      duration: random.below(8) === 0 ? 0 : random.between(1, longest),
    });
    const length = () => (random.below(4) === 0 ? random.below(steps) : steps);
    return Array.from({ length: jobs }, () => Array.from({ length: length() }, operation));
  });
}

/** Tries every order in which the operations could be handed out. */
function shortest(jobs, next = jobs.map(() => 0), jobFree = jobs.map(() => 0), machineFree = [0, 0, 0]) {
  const spans = jobs.flatMap((job, j) => {
    if (next[j] === job.length) return [];
    const { machine, duration } = job[next[j]];
    const end = Math.max(jobFree[j], machineFree[machine]) + duration;
    return shortest(jobs, next.with(j, next[j] + 1), jobFree.with(j, end), machineFree.with(machine, end));
  });
  return spans.length > 0 ? Math.min(...spans) : Math.max(0, ...jobFree);
}

/** Decides a time-indexed model from its rows alone: one bit of each one-hot row, and no forbidden product. */
async function decide(model) {
  const groups = model.constraints.filter(({ upper }) => upper === 1).map(({ body }) => body.first);
  const clashes = new Set(
    model.constraints
      .filter(({ upper }) => upper === 0)
      .flatMap(({ body }) => body.first.map((i, t) => `${i} ${body.second[t]}`)),
  );
  const extend = (chosen) => {
    if (chosen.length === groups.length) return model.variables.map((_, i) => Number(chosen.includes(i)));
    for (const bit of groups[chosen.length]) {
      const found = chosen.every((other) => !clashes.has(`${other} ${bit}`)) && extend([...chosen, bit]);
      if (found) return found;
    }
  };
  return extend([]) ?? "infeasible";
}

const endless = { decide, timeLeft: () => Infinity };

describe("job shop", () => {
  test("the integer model has the least makespan as its optimum", () =>
    forAll(shops(2, 2, 2), 15, (jobs) => expect(bruteForce(jobShop(jobs))).toBe(shortest(jobs))));

  test.each([
    ["with everything on", {}],
    ["by the search over orders", { heuristics: false, decidableBits: 0 }],
    ["by time-indexed models", { heuristics: false, decidableBits: Infinity }],
  ])("the least makespan is proven %s", (_, options) =>
    forAll(fc.oneof(shops(3, 3, 6), shops(4, 2, 6)), 80, async (jobs) => {
      const [model, optimum] = [jobShop(jobs), shortest(jobs)];
      const onProgress = ({ bound, makespan }) => expect(bound <= optimum && optimum <= makespan).toBe(true);
      const { makespan, bound, values } = await searchMakespan(model, { ...endless, ...options, onProgress });
      expect([makespan, bound, valueAt(model.objective, values)]).toEqual([optimum, optimum, optimum]);
      expect(isFeasible(model, values)).toBe(true);
      expect(answerOf(model, values)).toMatchObject({ makespan: optimum });
    }),
  );

  test("solve proves it too, with the real solver behind the time-indexed models", () =>
    forAll(fc.oneof(shops(3, 3, 6), shops(4, 2, 6)), 30, async (jobs) => {
      const result = await runSolve(jobShop(jobs), { threads: 1, heuristics: false }, {});
      const optimum = shortest(jobs);
      expect(result).toMatchObject({ status: "optimal", objective: optimum, answer: { makespan: optimum } });
    }));

  test("shaving keeps the optimum, and branching alone tells it from one less, also with huge durations", () =>
    forAll(fc.oneof(shops(3, 3, 6), shops(4, 2, 1e9)), 150, (jobs) => {
      const [shop, optimum] = [shopOf(jobs), shortest(jobs)];
      const branch = (windows) =>
        windows
          ? withoutPauses(branchOnOrders(windows, { nodes: 0, failures: new Float64Array(3) }, Infinity))
          : "infeasible";
      expect(makespanOf(shop, branch(withoutPauses(shaved(shop, optimum))))).toBe(optimum);
      expect(makespanOf(shop, branch(new Windows(shop, optimum)))).toBe(optimum);
      if (optimum > 0) expect(branch(propagated(shop, optimum - 1))).toBe("infeasible");
    }));

  test("the time-indexed model is feasible from the least makespan on, with no shaving", () =>
    forAll(shops(3, 2, 3), 60, async (jobs) => {
      const [shop, optimum] = [shopOf(jobs), shortest(jobs)];
      expect(await decide(timeIndexed(new Windows(shop, optimum)).model)).not.toBe("infeasible");
      if (optimum > 0) expect(await decide(timeIndexed(new Windows(shop, optimum - 1)).model)).toBe("infeasible");
    }));

  test("branching backtracks to the same optimum that tabu search and shaving give", async () => {
    let nodes = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const model = generate("job-shop", { jobs: 8, machines: 8, longest: 50, seed });
      const { makespan } = await searchMakespan(model, { ...endless, decidableBits: 0 });
      const shop = shopOf(model.problem.jobs);
      const statistics = { nodes: 0, failures: new Float64Array(8) };
      expect(withoutPauses(branchOnOrders(new Windows(shop, makespan - 1), statistics, Infinity))).toBe("infeasible");
      expect(makespanOf(shop, withoutPauses(branchOnOrders(new Windows(shop, makespan), statistics, Infinity)))).toBe(
        makespan,
      );
      nodes += statistics.nodes;
    }
    expect(nodes).toBeGreaterThan(100);
  });

  test("a search that is stopped at any point has a schedule and a valid bound", async () => {
    const model = generate("job-shop", { jobs: 6, machines: 6, seed: 3 });
    const optimum = (await searchMakespan(model, { ...endless, decidableBits: 0 })).makespan;
    for (const polls of [0, 3, 30, 300]) {
      let left = polls;
      const { makespan, bound, values } = await searchMakespan(model, { decide, timeLeft: () => left-- });
      expect(bound <= optimum && optimum <= makespan && isFeasible(model, values)).toBe(true);
    }
  });

  test("a decision that stops at a limit proves nothing", async () => {
    const model = generate("job-shop", { jobs: 6, machines: 6, seed: 3 });
    const options = { ...endless, heuristics: false, decidableBits: Infinity, decide: async () => "unknown" };
    const { makespan, bound } = await searchMakespan(model, options);
    expect(bound).toBeLessThan(makespan);
  });

  test.skipIf(!hasShared).each([
    ["ft06", 55, true],
    ["la01", 666, true],
    ["la02", 655, true],
    ["la05", 593, true],
    ["ft10", 930, false],
  ])("%s agrees with its optimum %i", async (name, optimum, proven) => {
    const { model } = await readModelFile(sharedPath("instances", "jobshop", name), { format: "jobshop" });
    let polls = 30_000;
    const { makespan, bound } = await searchMakespan(model, { decide, timeLeft: () => polls-- });
    expect(bound <= optimum && optimum <= makespan).toBe(true);
    if (proven) expect(bound).toBe(makespan);
  });
});
