import { join } from "node:path";
import { expect, test } from "vitest";
import { LEAF_FORMAT } from "../../src/engines/semidefinite/leaves.js";
import { gradeSamples } from "../../src/evaluate/grade.js";
import { add, compare, type Exact, parseExact } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { ProofWriter } from "../../src/proof/writer.js";
import { encode } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import { buildModel } from "../support/random-models.js";

const proof = join(scratch(), "proof");
const zeros = new Float64Array(10);
const model = buildModel({ seed: 3, bits: 10, weights: "long", shape: "qubo", density: 1, components: 1, rows: 0 });
model.objective.constant = parseExact("1e40") as Exact;

test("a large constant beside long decimals does not make every point optimal", async () => {
  const optimum = bruteForce(model) as Exact;
  expect(compare(valueAt(model.objective, zeros), optimum)).not.toBe(0);
  for (const options of [{}, { proof, enumeration: false }]) {
    const { status, tolerance, exact } = await runSolve(model, { threads: 1, ...options });
    expect([status, tolerance, parseExact(exact.objective)]).toEqual(["optimal", 1e-9, optimum]);
  }
  expect((await verifyProof(model, proof)).objective).toEqual(optimum);
  expect((await runSolve(model, { threads: 1, presolve: false, nodeLimit: 0 })).status).toBe("node-limit");
});

test("nor for the checker", async () => {
  const writer = ProofWriter.create(proof, encode(model), LEAF_FORMAT);
  writer.cite(0);
  const bound = add(model.objective.constant, parseExact(model.sense === "max" ? "1e30" : "-1e30") as Exact);
  writer.finish({ status: "optimal", values: zeros, bound });
  await expect(verifyProof(model, proof)).rejects.toThrow(/claims an optimum, but/);
});

test("nor for a grade", async () => {
  const solve = () => runSolve(model, { threads: 1 });
  const { samples } = await gradeSamples(model, [{ values: zeros, count: 1 }], { solve });
  expect(samples[0].verdict).toBe("suboptimal");
});
