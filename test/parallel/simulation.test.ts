import fc from "fast-check";
import { expect, test } from "vitest";
import { type Cluster, simulate } from "../../bench/cluster/simulated.js";
import { sumAt } from "../../core/terms.js";
import { bruteForceMaxCut, spinsOf } from "../support/brute-force.js";
import { forAll } from "../support/random-models.js";
import { ProofCounter, randomJob } from "./support.js";
import { toySolver } from "./toy-solver.mjs";

const cases = fc.record({
  seed: fc.nat(),
  size: fc.constantFrom(1, 2, 4, 7, 8, 9, 10),
  workers: fc.constantFrom(1, 2, 3, 5, 8, 20, 60),
  dedicated: fc.boolean(),
  latency: fc.constantFrom(0, 0.1, 5, 100),
  queueBytes: fc.constantFrom(0, 8000, undefined),
});

/** Most messages are quick, and some take as long as many nodes, so children's reports overtake their parents'. */
function clusterOf({ seed, workers, dedicated, latency, queueBytes }, begun: string[] = []): Cluster {
  const onBegin = ({ merges }) => begun.push(merges.map(({ literal }) => literal).join(""));
  return {
    seed,
    workers,
    queueBytes,
    dedicated: dedicated && workers > 1,
    delay: (_, random) => latency * random.fraction() ** 4,
    handling: () => 0.01,
    solver: (spend) => toySolver({ spend, onBegin }),
  };
}

test("under any delays the search ends, and no node is lost or solved twice", () =>
  forAll(cases, 250, async (setting) => {
    const job = randomJob(setting.size, setting.seed);
    const [begun, proof, optimum] = [[], new ProofCounter(), bruteForceMaxCut(job.problem)];
    let last = Infinity;
    const watch = (coordinator) => {
      const { bound } = coordinator.progress();
      if (bound < optimum || bound > last) expect.fail(`the bound went from ${last} to ${bound}, for ${optimum}`);
      last = bound;
    };
    const { result } = await simulate(job, { proof }, { ...clusterOf(setting, begun), watch });
    expect(result).toMatchObject({ stop: "complete", open: 0, bound: optimum, best: { value: optimum } });
    expect(proof.open.size).toBe(0);
    expect(new Set(begun).size).toBe(begun.length);
    expect(result.nodes).toBe(begun.length);
    expect(result.work.reduce((sum, { nodes }) => sum + nodes, 0)).toBe(begun.length);
  }));

test("given the optimum, every schedule makes the same tree", () =>
  forAll(cases, 60, async (setting) => {
    const job = randomJob(setting.size, setting.seed);
    const optimum = bruteForceMaxCut(job.problem);
    const start = [...spinsOf(setting.size)].find((spins) => sumAt(job.problem.objective, spins) === optimum);
    const [alone, together] = [[], []];
    await simulate(job, { start }, clusterOf({ ...setting, workers: 1 }, alone));
    await simulate(job, { start }, clusterOf(setting, together));
    expect(together.sort()).toEqual(alone.sort());
  }));

test("every worker of a large team gets nodes, and reports them in batches", async () => {
  let batches = 0;
  const delay = ({ message }) => {
    if (message.kind === "reports") batches++;
    return 0.1;
  };
  const cluster = { ...clusterOf({ seed: 1, workers: 257, dedicated: true }), delay };
  const { result } = await simulate(randomJob(15, 5), {}, cluster);
  expect(result.stop).toBe("complete");
  expect(result.work.filter(({ nodes }) => nodes > 0).length).toBe(257);
  expect(batches).toBeLessThan(result.nodes / 2);
});

test("a peer's call for nodes is answered though it came before the start", async () => {
  let donations = 0;
  const delay = ({ from, to, message }) => {
    if (message.kind === "tasks" && from === 1 && to === 2) donations++;
    // The second worker starts late, and the third's calls to the first come too late.
    return message.kind === "start" && to === 1 ? 20 : from === 2 && to === 0 ? 1e6 : 0.1;
  };
  const { result } = await simulate(randomJob(11, 5), {}, { ...clusterOf({ seed: 1, workers: 3 }), delay });
  expect(result.stop).toBe("complete");
  expect(donations).toBeGreaterThan(0);
});

test("crashes at any moment lose no node", () =>
  forAll(fc.tuple(cases, fc.array(fc.nat(150), { minLength: 1, maxLength: 3 })), 120, async ([setting, times]) => {
    const job = randomJob(Math.max(8, setting.size), setting.seed);
    const [proof, optimum, due] = [new ProofCounter(), bruteForceMaxCut(job.problem), times.toSorted((a, b) => a - b)];
    const watch = (coordinator, now, crash) => {
      if (!(now >= due[0]) || coordinator.demand === 1) return;
      crash(due.length);
      due.shift();
    };
    const cluster = clusterOf({ ...setting, workers: 4 + setting.workers });
    const { result } = await simulate(job, { proof }, { ...cluster, watch });
    expect(result).toMatchObject({ stop: "complete", bound: optimum, best: { value: optimum } });
    expect(proof.open.size).toBe(0);
  }));

test("a search that is stopped again and again goes on from its state, with other numbers of workers", () =>
  forAll(fc.tuple(cases, fc.constantFrom("nodes", "time", "signal")), 90, async ([setting, by]) => {
    const job = randomJob(setting.size, setting.seed);
    const [proof, optimum] = [new ProofCounter(), bruteForceMaxCut(job.problem)];
    for (let run = 1, resume: undefined; ; run++) {
      const limit = { nodes: { nodeLimit: 7 * run }, time: { deadline: 20 * run }, signal: {} }[by];
      const watch = (coordinator, now) => by === "signal" && now > 20 * run && coordinator.stop("interrupted");
      const cluster = clusterOf({ ...setting, workers: run % 2 ? setting.workers : 3 });
      const { result, coordinator } = await simulate(job, { proof, resume, ...limit }, { ...cluster, watch });
      expect(result.bound).toBeGreaterThanOrEqual(optimum);
      expect(result.open).toBe(proof.open.size);
      if (result.stop === "complete") return expect([result.best?.value, result.bound]).toEqual([optimum, optimum]);
      expect(result.stop).toBe({ nodes: "node-limit", time: "time-limit", signal: "interrupted" }[by]);
      if (by === "nodes") expect(result.nodes).toBe(7 * run);
      resume = structuredClone(coordinator.state());
    }
  }));

test("a node that is closed above the incumbent ends the search with an error", async () => {
  const solver = () => async () => ({
    runHeuristics() {},
    *solve({ bound }) {
      yield;
      return { kind: "closed", forced: [], bound };
    },
  });
  const cluster = { ...clusterOf({ seed: 1, workers: 1, latency: 0 }), solver };
  await expect(simulate(randomJob(5, 1), {}, cluster)).rejects.toThrow(/closed with a bound above/);
});
