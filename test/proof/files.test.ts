import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { LEAF_FORMAT } from "../../src/engines/semidefinite/leaves.js";
import { readModelFile } from "../../src/formats/read.js";
import { InputError } from "../../src/model/errors.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { ProofWriter } from "../../src/proof/writer.js";
import { encode } from "../../src/reformulate/encode.js";
import { bruteForce } from "../support/brute-force.js";
import { commandIn, scratch } from "../support/command.js";
import { buildModel } from "../support/random-models.js";

const folder = scratch();
const model = buildModel({ seed: 1, bits: 6, weights: "mixed", shape: "qubo", density: 1, components: 1, rows: 0 });
const ENUMERATION = { kind: "enumeration" } as const;
const claim = { status: "cutoff", values: null, bound: bruteForce(model) };
const loose = { status: "node-limit", values: null, bound: model.sense === "max" ? 1e6 : -1e6 };

/** The root is split, and its first child closed. */
function begun(path: string) {
  const writer = ProofWriter.create(path, encode(model), LEAF_FORMAT);
  writer.leaf(writer.branch(0, [], { vertex: 1, literal: 4 })[0], [], ENUMERATION);
  return writer;
}

describe("the writer", () => {
  test("leaves an earlier file alone until it finishes, and nothing behind if it fails", () => {
    const path = join(folder, "earlier");
    writeFileSync(path, "precious");
    begun(path).close();
    expect([readFileSync(path, "utf8"), existsSync(`${path}.partial`)]).toEqual(["precious", false]);
  });

  test("goes on from a mark after a kill, dropping what came later", async () => {
    const path = join(folder, "killed");
    const first = begun(path);
    const mark = JSON.parse(JSON.stringify(first.mark()));
    first.branch(2, [], { vertex: 3, literal: 0 });
    first.mark();
    first.close();
    await expect(verifyProof(model, `${path}.partial`)).rejects.toThrow(/did not finish/);
    const second = ProofWriter.reopen(path, mark, LEAF_FORMAT);
    for (const child of second.branch(2, [], { vertex: 4, literal: 0 })) second.leaf(child, [], ENUMERATION);
    expect(second.finish(claim).leaves).toBe(3);
    expect(await verifyProof(model, path)).toMatchObject({ bound: claim.bound, nodes: 5, leaves: 3 });
  });

  test("goes on from the finished proof of a stopped run, which stays valid meanwhile", async () => {
    const path = join(folder, "stopped");
    const first = begun(path);
    const mark = first.mark();
    first.cite(2);
    first.finish(loose);
    const second = ProofWriter.reopen(path, mark, LEAF_FORMAT);
    second.leaf(2, [], ENUMERATION);
    expect((await verifyProof(model, path)).status).toBe("node-limit");
    second.finish(claim);
    expect((await verifyProof(model, path)).bound).toEqual(claim.bound);
    expect(() => ProofWriter.reopen(path, { ...mark, checksum: "0".repeat(32) }, LEAF_FORMAT)).toThrow(
      /missing or has changed/,
    );
  });

  test("refuses a path that cannot hold a proof", () => {
    expect(() => begun(folder)).toThrow(InputError);
    expect(begun(join(folder, "missing", "proof")).failure?.message).toMatch(/no such file or folder/);
  });
});

describe("proofs of version 1", () => {
  const fixture = (name: string) => join(PACKAGE_FOLDER, "test", "fixtures", "proofs", name);

  test.each(["certificates", "search", "enumeration", "stopped"])("still verify: %s", async (name) => {
    const { model } = await readModelFile(fixture(name === "enumeration" ? "free.json" : "constrained.json"));
    const { status, bound } = await verifyProof(model, fixture(`${name}.proof`));
    if (name === "stopped") expect(status).toBe("node-limit");
    else expect([status, bound]).toEqual(["optimal", bruteForce(model)]);
  });
});

test("a long check reports progress, and stops when it is told to", async () => {
  const path = join(folder, "long");
  const large = buildModel({ seed: 1, bits: 31, weights: "ties", shape: "graph", density: 1, components: 1, rows: 0 });
  const writer = ProofWriter.create(path, encode(large), LEAF_FORMAT);
  let open = [0];
  for (let vertex = 1; vertex <= 10; vertex++)
    open = open.flatMap((node) => writer.branch(node, [], { vertex, literal: 0 }));
  for (const node of open) writer.leaf(node, [], ENUMERATION);
  writer.finish(loose);
  const controller = new AbortController();
  const onProgress = ({ leaves, fraction }) => {
    if (leaves > 0) controller.abort(new Error(0 < fraction && fraction < 1 ? "enough" : `at ${fraction}`));
  };
  await expect(verifyProof(large, path, { onProgress, signal: controller.signal })).rejects.toThrow("enough");
});

test("the command says what was proven, or why not", () => {
  const { run, json } = commandIn(folder);
  writeFileSync(join(folder, "graph"), "4 3\n1 2 2\n2 3 -1.5\n1 3 1\n");
  expect(json("solve", "graph", "--minimize", "--proof", "least").objective).toBe(-0.5);
  expect(run(["verify", "graph", "least", "--minimize"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Verified: the minimum is -0.5\./),
  });
  expect(json("verify", "graph", "least", "--minimize")).toMatchObject({
    status: "optimal",
    sense: "min",
    bound: -0.5,
  });
  expect(run(["verify", "graph", "least"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/rejected.*--minimize/),
  });
  expect(run(["verify", "graph", "graph"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not a biqsolve proof/),
  });
  expect(run(["verify", "graph", "nowhere"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/nowhere: cannot read/),
  });
});
