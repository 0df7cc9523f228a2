import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { LEAF_FORMAT } from "../../src/engines/leaves.js";
import { readModelFile } from "../../src/formats/read.js";
import type { ModelData } from "../../src/model/data.js";
import { PenaltyForm } from "../../src/model/penalty-form.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { Qubo } from "../../src/model/qubo.js";
import { recoveredModel } from "../../src/penalty/recovered-model.js";
import { generate } from "../../src/problems/generators/index.js";
import { numbered } from "../../src/problems/graph.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { ProofWriter } from "../../src/proof/writer.js";
import { encode } from "../../src/reformulate/encode.js";
import { penaltyQubo, shuffled } from "../../src/reformulate/penalty-qubo.js";
import { checkOptions } from "../../src/solve/option-kinds.js";
import { CLUSTER_OPTIONS, SOLVE_OPTIONS } from "../../src/solve/options.js";
import { lookForPenalties } from "../../src/solve/recovery.js";
import { reformulate } from "../../src/solve/reformulation.js";
import { runSolve } from "../../src/solve/run.js";
import { commandIn, scratch } from "../support/command.js";
import { buildModel } from "../support/random-models.js";
import { penaltyModel } from "./support.js";

const folder = scratch();
const { run, json } = commandIn(folder);
const fixture = (name: string) => new URL(`../fixtures/penalty/${name}`, import.meta.url).pathname;
const look = async (model: ModelData, heuristics = false) =>
  (await lookForPenalties(model, encode(model), { timeLeft: () => Infinity, seed: 0, heuristics }, {}))?.form;

describe("the rows that were squared are found", () => {
  test.each([
    ["assignment", 36, 12],
    ["clustering", 30, 10],
    ["cardinality", 40, 1],
    ["packing", 32, 8],
    ["knapsack", 30, 1],
    ["split", 40, 4],
    ["budget", 40, 2],
  ] as const)("%s, in every form and with any weights", async (family, size, rows) => {
    for (const form of ["qubo", "maximised", "ising", "graph"] as const) {
      for (const weight of [100, 123.45678901234567]) {
        const found = await look(penaltyModel({ family, size, seed: 3, weight, varied: true, form }));
        expect([form, weight, found?.rows.length]).toEqual([form, weight, rows]);
      }
    }
  });

  test.each([
    ["tour", { size: 5 }, 10],
    ["knapsack", { size: 16, rows: 3 }, 3],
    ["quadratic-knapsack", { size: 20 }, 1],
    ["portfolio", { size: 60, k: 5 }, 1],
    ["bisection", { size: 34 }, 1],
    ["colouring", { size: 20 }, 20],
    ["set-partitioning", { size: 60, elements: 15 }, 15],
    ["market-split", { rows: 3, size: 36 }, 3],
  ])("%s, whose QUBO and recovered model have the optimum of the stated one", async (kind, given, rows) => {
    const stated = generate(kind, given);
    const qubo = shuffled(penaltyQubo(stated), new Random(1));
    const { objective } = await runSolve(stated, { threads: 1 });
    const penalties = { rows, conflicts: 0, violated: 0 };
    expect(await runSolve(qubo, { threads: 1 })).toMatchObject({ status: "optimal", objective, penalties });
    const recovered = recoveredModel((await look(qubo, true)) as PenaltyForm);
    expect([recovered.variables.length, recovered.constraints.length]).toEqual([stated.variables.length, rows]);
    expect(await runSolve(recovered, { threads: 1 })).toMatchObject({ status: "optimal", objective });
  });

  test("and each of several knapsacks is its own row, though two items are alike in some", async () => {
    const qubo = shuffled(penaltyQubo(generate("knapsack", { size: 40, rows: 3 }), 179), new Random(1));
    expect((await look(qubo))?.rows.map(({ weight }) => weight)).toEqual([179, 179, 179]);
  });

  test("and a colouring's, though its edges weigh as much, but none in a graph of conflicts", async () => {
    for (const form of ["qubo", "ising", "graph"] as const) {
      const found = await look(penaltyModel({ family: "colouring", size: 90, seed: 1, weight: 1, form }));
      expect(found?.rows.map(({ bits, lower }) => [bits.length, lower])).toEqual(Array(30).fill([3, 1]));
    }
    for (let seed = 0; seed < 10; seed++) {
      const graph = generate("independent-set", { size: 60, density: 0.05 * (1 + seed), seed });
      expect((await look(penaltyQubo(graph, 2)))?.rows ?? []).toEqual([]);
    }
  });

  test("and none in models that have none", async () => {
    const kinds = [["g05"], ["pw", 1], ["w"], ["beasley"], ["billionnet-elloumi"]] as const;
    for (const [kind, density] of kinds) expect(await look(generate(kind, { size: 60, density }))).toBeUndefined();
  });

  test("nor in small random ones", async () => {
    let found = 0;
    for (let seed = 0; seed < 600; seed++) {
      const weights = seed % 2 === 0 ? "mixed" : "decimals";
      const recipe = {
        seed,
        bits: 5 + (seed % 11),
        weights,
        density: seed % 3 === 0 ? 0.4 : 1,
        components: 1,
        rows: 0,
      } as const;
      found += (await look(buildModel({ ...recipe, shape: seed % 5 === 0 ? "ising" : "qubo" })))?.rows.length ?? 0;
    }
    expect(found).toBe(0);
  });
});

test("conflicts are forbidden where they leave few points, and else capped", async () => {
  const treatmentAt = async (density: number) =>
    (await look(penaltyQubo(generate("independent-set", { size: 120, density }), 50)))?.treatment;
  expect([await treatmentAt(0.6), await treatmentAt(0.05)]).toEqual(["forbidden", "capped"]);
});

test("a graph that has no colouring is searched by its conflicts, and its empty rows are reported", async () => {
  const qubo = penaltyModel({ family: "colouring", size: 54, seed: 1, weight: 1 });
  const [result, plain] = [await runSolve(qubo, { threads: 1 }), await runSolve(qubo, { threads: 1, recovery: false })];
  expect(result).toMatchObject({ status: "optimal", objective: plain.objective, penalties: { rows: 18 } });
  expect(result.penalties?.violated).toBe(18 + (plain.objective as number));
  expect(result.penalties?.violated).toBeGreaterThan(0);
});

test.each([
  [4, false],
  [40, true],
])("a colouring whose rows weigh %i edges is searched by its rows: %s", async (weight, isReformulated) => {
  const [vertices, colours] = [14, 3];
  const objective = polynomial();
  for (let bit = 0; bit < vertices * colours; bit++) {
    addTerm(objective, -weight, bit);
    for (let other = bit - (bit % colours); other < bit; other++) addTerm(objective, 2 * weight, other, bit);
    for (const step of [1, 2, 3]) addTerm(objective, 1, bit, (bit + step * colours) % (vertices * colours));
  }
  const model: ModelData = { sense: "min", variables: numbered(vertices * colours), objective, constraints: [] };
  const encoding = encode(model);
  const recovery = await lookForPenalties(model, encoding, { timeLeft: () => Infinity, seed: 0, heuristics: true }, {});
  expect(recovery?.form.rows.length).toBe(vertices);
  expect(!!(recovery && reformulate(recovery, encoding, checkOptions({ ...SOLVE_OPTIONS, ...CLUSTER_OPTIONS })))).toBe(
    isReformulated,
  );
});

test("a market split that no point meets is missed by as little as can be", async () => {
  const qubo = penaltyQubo(generate("market-split", { rows: 5, size: 33 }), 1);
  const [result, plain] = [await runSolve(qubo, { threads: 1 }), await runSolve(qubo, { threads: 1, recovery: false })];
  expect(result).toMatchObject({ status: "optimal", objective: plain.objective });
  expect([result.penalties?.violated, plain.penalties]).toEqual([expect.toSatisfy((count) => count > 0), undefined]);
});

test("the command says what it found, and that a penalty is too small", () => {
  const make = (penalty: string, output: string) =>
    run(["generate", "tour", "--size", "6", "--as", "qubo", "--penalty", penalty, "--shuffle", "--output", output]);
  make("500", "firm.lp");
  const firm = run(["solve", "firm.lp"]);
  expect(firm.stderr).toContain("Found penalties in the objective: 12 one-hot rows");
  expect(firm.stdout).toContain("Penalties  the solution keeps all of the 12 constraints found in the objective");
  expect(json("heuristic", "firm.lp", "--move-limit", "2000").penalties).toEqual({
    rows: 12,
    conflicts: 0,
    violated: 0,
  });
  expect(run(["convert", "firm.lp", "stated.lp", "--recover"]).status).toBe(0);
  expect(readFileSync(join(folder, "stated.lp"), "utf8").match(/= 1$/gm)).toHaveLength(12);
  run(["generate", "knapsack", "--size", "30", "--as", "qubo", "--penalty", "0.1", "--output", "weak.lp"]);
  const weak = run(["solve", "weak.lp"]);
  expect(weak.stderr).toMatch(/note: the optimum breaks the row found in the objective: .* The penalty is too small/);
  expect(weak.stdout).toContain("the solution breaks the constraint found");
  const refused = run(["convert", "stated.lp", "again.lp", "--recover"]);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("--recover needs a QUBO")]);
});

test("a stored checkpoint of a penalty form goes on, and so does its proof", async () => {
  const { model } = await readModelFile(fixture("tour.lp"));
  const [resume, proof] = [join(folder, "tour.ckpt"), join(folder, "tour.proof")];
  copyFileSync(fixture("tour-2.ckpt"), resume);
  copyFileSync(fixture("tour-2.proof"), proof);
  expect(await verifyProof(model, proof)).toMatchObject({ status: "node-limit" });
  const { objective } = await runSolve(generate("tour", { size: 6 }), { threads: 1 });
  expect(await runSolve(model, { resume, threads: 1 })).toMatchObject({ status: "optimal", objective });
  expect(await runSolve(model, { resume, proof, threads: 2 })).toMatchObject({ status: "optimal", objective });
  expect(await verifyProof(model, proof)).toMatchObject({ status: "optimal", objective });
});

test("a proof cannot hide the optimum behind rows with no leeway, or a symmetry that is not there", async () => {
  const model = penaltyModel({ family: "cardinality", size: 6, seed: 1, weight: 0.25 });
  const path = join(folder, "forged.proof");
  const forge = async (reference?: number) => {
    const polarity = { complemented: model.variables.map(() => false), reference };
    // No point meets the row, so its tree is one leaf.
    const rows = [{ bits: [0], coefficients: [1], lower: 2, upper: 2, weight: 1 }];
    const plan = { ...polarity, rows, leeways: [[0, 0] as const], treatment: "kept" as const };
    const writer = ProofWriter.create(path, encode(model), LEAF_FORMAT);
    writer.penalties(plan, encode(new PenaltyForm(new Qubo(model, polarity), rows, "kept").model(plan.leeways)));
    writer.leaf(0, [], { kind: "search", trace: Int32Array.of(0) });
    writer.finish({ status: "optimal", values: model.variables.map(() => 0), bound: 0 });
    return verifyProof(model, path);
  };
  await expect(forge()).rejects.toThrow(/more than its leeway/);
  await expect(forge(1)).rejects.toThrow(/symmetry/);
});
