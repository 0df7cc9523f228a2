import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import * as api from "../../src/index.js";
import { type HeuristicQuestion, InputError, Model, ProofError, readModel, solve, verify } from "../../src/index.js";
import { scratch } from "../support/command.js";

const folder = scratch();
const small = () => new Model().binary("a", "b", "c").maximize("3 a + 2 b + c - 4 a*b").constrain("a + b + c <= 2");

function graph(size: number) {
  const random = new Random(size);
  const edges: [number, number][] = [];
  for (let i = 1; i <= size; i++) for (let j = 1; j < i; j++) if (random.below(2)) edges.push([j, i]);
  return Model.maxCut(edges);
}

test("two solves run at once, while the caller's loop turns, and a signal stops one", async () => {
  const controller = new AbortController();
  const long = solve(graph(200), { threads: 1, signal: controller.signal });
  expect(await solve(small())).toMatchObject({ status: "optimal", objective: 4, solution: { a: 1, b: 0, c: 1 } });
  controller.abort();
  expect(await long).toMatchObject({ status: "interrupted", solution: expect.any(Object) });
  expect((await solve(graph(200), { signal: controller.signal })).status).toBe("interrupted");
});

test("a file is read, solved with progress and a proof, and verified", async () => {
  const [model, proof] = [await readModel(join(PACKAGE_FOLDER, "instances", "g05_60.rudy")), join(folder, "proof")];
  const seen: unknown[] = [];
  const { solution } = await solve(model, { proof, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toMatchObject({ objective: 535, bound: 535, gap: 0, open: 0 });
  expect(await verify(model, proof)).toMatchObject({ status: "optimal", objective: 535, bound: 535, solution });
  await expect(verify(small(), proof)).rejects.toBeInstanceOf(ProofError);
  await expect(verify(model, proof, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
});

test("errors keep their types and fields, from either thread", async () => {
  await expect(solve(small(), { timelimit: 1 } as never)).rejects.toThrow(/unknown option "timelimit"/);
  await expect(solve(small(), { gap: Number.NaN })).rejects.toThrow("gap must be a number");
  await expect(solve("file" as never)).rejects.toBeInstanceOf(InputError);
  await expect(readModel(7 as never)).rejects.toBeInstanceOf(InputError);
  const error = await solve(small(), { resume: join(folder, "absent") }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.file).toBe(join(folder, "absent"));
});

test("a callback that throws stops the solve, which rejects with its error", async () => {
  const mine = new RangeError("mine");
  const fail = () => {
    throw mine;
  };
  await expect(solve(graph(200), { onProgress: fail })).rejects.toBe(mine);
  await expect(solve(graph(200), { userHeuristic: fail })).rejects.toBe(mine);
});

test("the user's heuristic is asked at every stage, and its proposals are used", async () => {
  const model = graph(40);
  const best = await solve(model);
  const questions: HeuristicQuestion[] = [];
  const bare = { heuristics: false, enumeration: false, cuts: false };
  const userHeuristic = async (question: HeuristicQuestion) =>
    questions.push(question) === 1 ? best.solution : undefined;
  expect(await solve(model, { ...bare, userHeuristic })).toMatchObject({
    status: "optimal",
    objective: best.objective,
  });
  expect(new Set(questions.map(({ stage }) => stage))).toEqual(new Set(["root", "bounding", "node"]));
  for (const { fractional } of questions) {
    expect(Object.keys(fractional).sort()).toEqual(model.variables.sort());
    expect(Object.values(fractional).every((value) => value >= 0 && value <= 1)).toBe(true);
  }
  const first = await solve(model, { ...bare, nodeLimit: 1, userHeuristic: () => best.solution });
  expect(first.objective).toBe(best.objective);
});

test("proposals that are infeasible or malformed are not used", async () => {
  const model = new Model().binary("a", "b").maximize("a + b").constrain("a + b <= 1");
  expect((await solve(model, { userHeuristic: () => ({ a: 1, b: 1 }) })).objective).toBe(1);
  const notices: string[] = [];
  await solve(model, { userHeuristic: () => ({ a: 0.5, b: 1 }), onNotice: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringContaining('gives "a" the value "0.5"')]);
});

test("the package works from node -e, exports what src/index.ts does, and lets the process end", () => {
  const code = `import * as api from "biqsolve";
    const { objective } = await api.solve(api.Model.maxCut([[1, 2], [2, 3], [3, 1]]));
    console.log(JSON.stringify([objective, Object.keys(api).filter((name) => api[name])]));`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", code], { cwd: PACKAGE_FOLDER });
  expect(JSON.parse(`${stdout}`)).toEqual([2, Object.keys(api).sort()]);
});

test("evaluate grades values by name, vectors and files against the proven optimum", async () => {
  const file = join(folder, "samples.csv");
  writeFileSync(file, "a,b,c\n0,1,1\n1,1,1\n");
  const { optimum, samples } = await api.evaluate(small(), [{ a: 1, b: 0, c: 1 }, Int8Array.of(1, 0, 0), file]);
  expect(optimum).toBe(4);
  expect(samples.map(({ verdict }) => verdict)).toEqual(["optimal", "suboptimal", "suboptimal", "infeasible"]);
  expect(await api.evaluate(small(), [[1, 0, 1]], { solve: false })).toMatchObject({ status: "skipped" });
  await expect(api.evaluate(small(), [[1, 0]])).rejects.toThrow("samples[0]: there are 2 values");
});

test("heuristic finds a solution, and says that it is not proven", async () => {
  const result = await api.heuristic(graph(20), { moveLimit: 5000, threads: 1 });
  expect(result).toMatchObject({ status: "feasible", objective: (await solve(graph(20))).objective });
});
