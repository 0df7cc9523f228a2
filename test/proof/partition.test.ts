import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { PARAMETERS } from "../../src/engines/decomposition/node-solver.js";
import { readModelFile } from "../../src/formats/read.js";
import { add } from "../../src/model/exact.js";
import { ProofError, verifyProof } from "../../src/proof/checker/index.js";
import { blockModel, blockRecipes } from "../support/block-models.js";
import { bruteForce } from "../support/brute-force.js";
import { scratchInMemory } from "../support/command.js";
import { forAll } from "../support/random-models.js";
import { type Call, recorded, written } from "./support.js";

const path = join(scratchInMemory(), "partition.proof");
const { budget } = PARAMETERS;
beforeAll(() => void Object.assign(PARAMETERS, { budget: { before: 1e6, after: 1e6 } }));
afterAll(() => void Object.assign(PARAMETERS, { budget }));

const leafOf = (calls) => calls.find(([method]) => method === "leaf")?.[3];
const isPartition = (calls) => leafOf(calls)?.decomposition !== undefined;
const claiming = (calls, bound): Call[] => calls.with(-1, ["finish", { status: "cutoff", values: null, bound }]);

test("a partition leaf proves the optimum, and nothing better whatever its target", () =>
  forAll(blockRecipes, 40, async (recipe) => {
    const model = blockModel(recipe);
    const calls = await recorded(model, path, { heuristics: false });
    fc.pre(isPartition(calls));
    const optimum = bruteForce(model);
    const status = optimum === null ? "infeasible" : "optimal";
    expect(await verifyProof(model, path)).toMatchObject({ status, bound: optimum, leaves: 1 });
    if (optimum === null) return;
    // The checker must now find the optimum by its own search.
    leafOf(calls).target -= 100 * recipe.largest;
    await verifyProof(model, written(model, path, calls));
    const lie = claiming(calls, add(optimum, model.sense === "max" ? -1 : 1));
    await expect(verifyProof(model, written(model, path, lie))).rejects.toThrow(/partition leaf proves only/);
  }));

describe("the checker rejects", () => {
  const model = blockModel({ seed: 3, kind: "bins", largest: 100 });
  let calls: Call[];
  beforeAll(async () => {
    calls = await recorded(model, path);
  });

  test.each([
    ["prices that are too low", ({ prices }) => prices.fill(-1e6), /worth more than its prices/],
    ["an item that may stay uncovered", ({ decomposition }) => (decomposition.optional = []), /do not imply/],
    ["an item that two literals may cover", ({ decomposition: d }) => d.blocks[0].items.fill(3), /do not imply/],
    ["a bit that is in no block", ({ decomposition: d }) => d.blocks[0].vertices.fill(5, 0, 1), /exactly the model's/],
    [
      "a product across blocks",
      ({
        decomposition: {
          blocks: [a, b],
        },
      }) => ([a.vertices[0], b.vertices[0]] = [b.vertices[0], a.vertices[0]]),
      /within no block/,
    ],
  ])("%s", async (_, edit, reason) => {
    const edited = structuredClone(calls);
    edit(leafOf(edited));
    await expect(verifyProof(model, written(model, path, edited))).rejects.toThrow(reason);
  });
});

test("no change to a leaf's blocks, items or prices passes a false claim", () =>
  forAll(fc.tuple(blockRecipes, fc.array(fc.nat(), { minLength: 4, maxLength: 4 })), 40, async ([recipe, picks]) => {
    const model = blockModel(recipe);
    const [calls, optimum] = [await recorded(model, path), bruteForce(model)];
    fc.pre(isPartition(calls) && optimum !== null);
    const leaf = leafOf(calls);
    const block = leaf.decomposition.blocks[picks[0] % leaf.decomposition.blocks.length];
    const list = [block.vertices, block.items, leaf.prices][picks[1] % 3];
    list[picks[2] % list.length] = picks[3] % 13;
    leaf.target -= 100 * recipe.largest;
    const lie = claiming(calls, add(optimum, model.sense === "max" ? -1 : 1));
    await expect(verifyProof(model, written(model, path, lie))).rejects.toThrow(ProofError);
  }));

test("a stored proof by set partitioning still verifies", async () => {
  const fixture = (name: string) => join(PACKAGE_FOLDER, "test", "fixtures", "partition", name);
  const { model } = await readModelFile(fixture("model.json"));
  expect(await verifyProof(model, fixture("leaf.proof"))).toMatchObject({
    status: "optimal",
    bound: bruteForce(model),
  });
});
