import { describe, expect, onTestFinished, test } from "vitest";
import { now } from "../../core/clock.js";
import { sumAt } from "../../core/terms.js";
import { openPool } from "../../src/parallel/pool.js";
import { bruteForceMaxCut, spinsOf } from "../support/brute-force.js";
import { ProofCounter, randomJob, TOY_SOLVER } from "./support.js";

async function toyPool(threads: number) {
  const pool = await openPool({ threads, solver: TOY_SOLVER });
  onTestFinished(() => pool.close());
  return pool;
}

/** Searches until as many threads as it has take part, however slowly they start. */
async function warmPool(threads: number) {
  const pool = await toyPool(threads);
  for (let seed = 0; ; seed++) {
    const { work } = await pool.search(randomJob(9, seed, { tuning: { sleep: 0.2 } }));
    if (work.filter(({ nodes }) => nodes > 0).length === threads) return pool;
  }
}

describe("one thread", () => {
  test("repeats its run exactly, under a node limit too", async () => {
    const pool = await toyPool(1);
    const run = async (nodeLimit: number) => ({ ...(await pool.search(randomJob(11, 3), { nodeLimit })), work: [] });
    for (const nodeLimit of [0, 1, 50]) {
      const result = await run(nodeLimit);
      expect(result).toMatchObject({ stop: "node-limit", nodes: nodeLimit });
      expect(await run(nodeLimit)).toEqual(result);
    }
  });

  test("lets the event loop turn, so a signal stops it", async () => {
    const job = randomJob(22, 1);
    const proof = new ProofCounter();
    const saved = [];
    const checkpoint = { isDue: () => false, save: ({ open }) => void saved.push([open.length, proof.open.size]) };
    const result = await (await toyPool(1)).search(job, { signal: AbortSignal.timeout(20), proof, checkpoint });
    expect(result.stop).toBe("interrupted");
    expect(saved).toEqual([[result.open, result.open]]);
    expect(proof.open.size).toBe(0);
  });

  test("checks the start", async () => {
    const [pool, job] = [await toyPool(1), randomJob(5, 1)];
    for (const start of [new Int8Array(5), new Int8Array(4).fill(1), new Int8Array(5).fill(9)]) {
      expect((await pool.search(job, { start, nodeLimit: 0 })).best).toBeUndefined();
    }
    expect((await pool.search(job, { start: new Int8Array(5).fill(1), nodeLimit: 0 })).best).toBeDefined();
  });
});

describe("threads", () => {
  test("serve many searches in a row, some of them stopped", async () => {
    const pool = await warmPool(3);
    for (let seed = 0; seed < 60; seed++) {
      const [job, proof] = [randomJob(1 + (seed % 11), seed), new ProofCounter()];
      const limit = [{}, {}, { nodeLimit: 20 }, { deadline: now() + 1 }][seed % 4];
      const { stop, best, bound } = await pool.search(job, { proof, ...limit });
      const optimum = bruteForceMaxCut(job.problem);
      expect(bound).toBeGreaterThanOrEqual(optimum);
      expect(proof.open.size).toBe(0);
      if (seed % 4 < 2 || stop === "complete")
        expect([stop, best?.value, bound]).toEqual(["complete", optimum, optimum]);
    }
  });

  test("put their questions to the user's heuristic, whose failure ends the search", async () => {
    const [pool, job] = [await warmPool(2), randomJob(9, 4, { userHeuristic: true })];
    const optimum = bruteForceMaxCut(job.problem);
    const spins = [...spinsOf(9)].find((point) => sumAt(job.problem.objective, point) === optimum);
    let asked = 0;
    const result = await pool.search(job, { askUser: async () => (asked++ === 0 ? spins : undefined) });
    expect([asked, result.best?.spins]).toEqual([result.nodes, spins]);
    await expect(pool.search(job, { askUser: () => Promise.reject(new Error("no idea")) })).rejects.toThrow("no idea");
    expect((await pool.search(job)).bound).toBe(optimum);
  });

  test("solve a crashed thread's nodes again", async () => {
    const pool = await toyPool(3);
    const notices = [];
    for (let seed = 0; notices.length < 2; seed++) {
      const [job, proof] = [
        randomJob(10, seed, { tuning: { sleep: 0.2, crashAt: 9, crashers: 2 } }),
        new ProofCounter(),
      ];
      const optimum = bruteForceMaxCut(job.problem);
      const result = await pool.search(job, { proof, onNotice: (text) => notices.push(text) });
      expect(result).toMatchObject({ stop: "complete", bound: optimum, best: { value: optimum } });
      expect(proof.open.size).toBe(0);
    }
    expect(notices[0]).toMatch(/crashed \(thread \d+ fell over\); its nodes are solved again/);
  });

  test("that keep crashing end the search with an error", async () => {
    const job = randomJob(24, 1, { tuning: { sleep: 1, crashAt: 2, crashers: 99 } });
    await expect((await toyPool(3)).search(job)).rejects.toThrow(/keep crashing/);
  });
});

describe("several searches at once", () => {
  test("each get a worker, share the rest, and end at their own optima", async () => {
    const pool = await warmPool(3);
    const jobs = Array.from({ length: 30 }, (_, seed) => randomJob(2 + (seed % 9), seed, { tuning: { sleep: 0.05 } }));
    const proofs = jobs.map(() => new ProofCounter());
    const results = await Promise.all(jobs.map((job, at) => pool.search(job, { proof: proofs[at] })));
    const optima = jobs.map(({ problem }) => bruteForceMaxCut(problem));
    expect(results.map(({ stop, best, bound }) => [stop, best?.value, bound])).toEqual(
      optima.map((optimum) => ["complete", optimum, optimum]),
    );
    expect(proofs.every(({ open }) => open.size === 0)).toBe(true);
    expect(results.some(({ work }) => work.every(({ thread }) => thread > 0))).toBe(true);
  });

  test("all stop at a signal, also those that never had a worker", async () => {
    const [pool, signal] = [await toyPool(2), AbortSignal.timeout(30)];
    const results = await Promise.all([1, 2, 3, 4].map((seed) => pool.search(randomJob(24, seed), { signal })));
    expect(results.map(({ stop }) => stop)).toEqual(Array(4).fill("interrupted"));
  });

  test("one whose only worker crashes waits for another", async () => {
    const pool = await toyPool(2);
    const notices = [];
    for (let seed = 0; notices.length === 0; seed += 2) {
      const jobs = [0, 1].map((k) => randomJob(9, seed + k, { tuning: { sleep: 0.2, crashAt: 3, crashers: 1 } }));
      const results = await Promise.all(
        jobs.map((job) => pool.search(job, { onNotice: (text) => notices.push(text) })),
      );
      expect(results.map(({ bound }) => bound)).toEqual(jobs.map(({ problem }) => bruteForceMaxCut(problem)));
    }
  });
});
