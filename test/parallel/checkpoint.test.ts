import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { readCheckpoint } from "../../src/checkpoint/checkpoint.js";
import { readCheckpointFile, writeCheckpointFile } from "../../src/checkpoint/file.js";
import { readModelFile } from "../../src/formats/read.js";
import { toNumber } from "../../src/model/exact.js";
import { generate } from "../../src/problems/generators/index.js";
import { maxCut } from "../../src/problems/max-cut.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import { forAll, models } from "../support/random-models.js";

const folder = scratch();
let files = 0;
const fresh = () => join(folder, `${files++}`);
const fixture = (name: string) => new URL(`../fixtures/checkpoint/${name}`, import.meta.url).pathname;
const WEAK = { threads: 1, cuts: false, enumeration: false, heuristics: false };
const graph = generate("g05", { size: 40 });

async function stopped(options = {}, model = graph) {
  const checkpoint = fresh();
  expect((await runSolve(model, { ...WEAK, checkpoint, nodeLimit: 3, ...options })).status).toBe("node-limit");
  return checkpoint;
}

/** Runs the same options until the job is done. */
async function requeued(model, options, check = async (_) => {}) {
  const checkpoint = fresh();
  for (let runs = 1; ; runs++) {
    const result = await runSolve(model, { ...WEAK, checkpoint, resume: checkpoint, ...options });
    await check(result);
    if (result.status !== "node-limit") return { ...result, runs };
  }
}

test("resumed after every few nodes, any model ends at its optimum, with bounds and proofs that hold", () =>
  forAll(fc.tuple(fc.oneof(models({ bits: 11 }), models({ rows: 2 })), fc.boolean()), 40, async ([model, proves]) => {
    const [proof, exact] = [proves ? fresh() : undefined, bruteForce(model)];
    const optimum = exact === null ? null : toNumber(exact);
    const result = await requeued(model, { nodeLimit: 3, proof }, async ({ status, bound }) => {
      if (optimum !== null) expect((bound - optimum) * (model.sense === "max" ? 1 : -1)).toBeGreaterThanOrEqual(0);
      if (proof) expect((await verifyProof(model, proof)).status).toBe(status);
    });
    expect(result).toMatchObject({ status: optimum === null ? "infeasible" : "optimal", objective: optimum });
  }));

test.each([0, 0.01])("a model of several parts goes on in the part where it stopped, with a gap of %f", async (gap) => {
  const random = new Random(1);
  const edges = { from: [], to: [], weight: [] };
  for (let u = 0; u < 72; u++) {
    for (let v = u + 3; v < 72; v += 3) {
      edges.from.push(u);
      edges.to.push(v);
      edges.weight.push(random.between(1, 9));
    }
  }
  const model = maxCut(72, edges);
  const { objective } = await runSolve(model, { threads: 1 });
  const result = await requeued(model, { nodeLimit: 5, gap });
  expect(result.runs).toBeGreaterThan(1);
  expect(result.bound).toBeGreaterThanOrEqual(objective);
  expect(result.gap).toBeLessThanOrEqual(gap);
});

test("a finished run's checkpoint gives the result and the proof again, with no more nodes", async () => {
  const [checkpoint, proof] = [fresh(), fresh()];
  const first = await runSolve(graph, { threads: 1, checkpoint, proof });
  const second = await runSolve(graph, { threads: 1, resume: checkpoint, proof });
  expect({ ...second, seconds: 0 }).toEqual({ ...first, seconds: 0 });
  expect((await verifyProof(graph, proof)).status).toBe("optimal");
});

test("a start is kept for later runs, and a run with no time leaves a checkpoint too", async () => {
  const { solution: start, objective } = await runSolve(graph, { threads: 1 });
  const checkpoint = fresh();
  await runSolve(graph, { ...WEAK, checkpoint, start, timeLimit: 0 });
  expect(await runSolve(graph, { ...WEAK, resume: checkpoint, nodeLimit: 0 })).toMatchObject({ objective });
});

test("a checkpoint that does not fit is refused, and left as it was", async () => {
  const [plain, loose, cut] = [await stopped(), await stopped({ gap: 1e-3 }), await stopped({ cutoff: 10 })];
  const before = readFileSync(plain);
  const refusal = (resume: string, options = {}, model = graph) =>
    runSolve(model, { ...WEAK, resume, checkpoint: plain, ...options }).catch((error) => `${error}`);
  expect(await refusal(plain, {}, generate("g05", { size: 40, seed: 2 }))).toMatch(/^InputError.*another model/);
  expect(await refusal(plain, {}, { ...graph, sense: "min" })).toMatch(/another model/);
  expect(await refusal(plain, { proof: fresh() })).toMatch(/without a proof/);
  expect(await refusal(loose)).toMatch(/gap of 0.001/);
  expect(await refusal(cut)).toMatch(/cutoff of 10/);
  expect(await refusal(fresh())).toMatch(/^InputError.*no such file/);
  expect(await refusal(folder)).toMatch(/not a checkpoint/);
  expect(await refusal(await stopped({ proof: fresh() }), { proof: fresh() })).toMatch(/missing or has changed/);
  expect(await refusal(plain, { checkpoint: "/dev/null" })).toMatch(/regular file/);
  expect(readFileSync(plain)).toEqual(before);
});

test("any change or cut in the file is noticed", async () => {
  const [whole, path, random] = [readFileSync(await stopped()), fresh(), new Random(1)];
  const read = (bytes: Uint8Array) => {
    writeFileSync(path, bytes);
    return () => readCheckpoint(path);
  };
  for (let trial = 0; trial < 100; trial++) {
    const at = trial < 30 ? trial : random.below(whole.length);
    const changed = Uint8Array.from(whole);
    changed[at] ^= 1 << random.below(8);
    expect(read(changed)).toThrow(/not a checkpoint|damaged|newer/);
    expect(read(whole.subarray(0, at))).toThrow(/not a checkpoint|damaged/);
  }
  expect(read(Buffer.from("biqsolve checkpoint 3\n"))).toThrow(/version 3, and needs a newer/);
});

test("the file keeps what JSON alone would lose", () => {
  const [path, shared] = [fresh(), Float64Array.of(0.1, -Infinity)];
  const data = {
    shared,
    again: shared,
    view: Int8Array.of(1, 2, 3).subarray(1),
    far: -Infinity,
    long: 10n ** 30n,
    no: null,
  };
  writeCheckpointFile(path, data);
  const read = readCheckpointFile(path) as typeof data;
  expect(read).toEqual(data);
  expect(read.again).toBe(read.shared);
});

test("a checkpoint that cannot be written costs neither the run nor the last one", async () => {
  const checkpoint = await stopped();
  const [before, notices] = [readFileSync(checkpoint), []];
  mkdirSync(`${checkpoint}.partial`);
  const options = { ...WEAK, checkpoint, resume: checkpoint };
  expect((await runSolve(graph, options, { onNotice: (text) => notices.push(text) })).status).toBe("optimal");
  expect(notices).toEqual([expect.stringMatching(/could not be written/)]);
  expect(readFileSync(checkpoint)).toEqual(before);
});

test("checkpoints of version 1 go on, with presolved parts and with a proof", async () => {
  for (const name of readdirSync(fixture(""))) copyFileSync(fixture(name), join(folder, name));
  const { model } = await readModelFile(fixture("graph.rudy"));
  const { objective } = await runSolve(model, { threads: 1 });
  const [parts, proving, proof] = ["parts-1.ckpt", "proving-1.ckpt", "proving-1.proof"].map((name) =>
    join(folder, name),
  );
  expect(readCheckpoint(parts).reduced?.parts).toHaveLength(2);
  for (const options of [{ resume: parts }, { resume: proving, proof }]) {
    expect(readCheckpoint(options.resume).searches.some(([, { open }]) => open.length > 0)).toBe(true);
    expect(await runSolve(model, { threads: 1, ...options })).toMatchObject({ status: "optimal", objective });
  }
  expect(await verifyProof(model, proof)).toMatchObject({ status: "optimal", objective });
});
