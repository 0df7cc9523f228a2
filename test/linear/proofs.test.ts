import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readModelFile } from "../../src/formats/read.js";
import { binary } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { written } from "../proof/support.js";
import { bruteForce } from "../support/brute-force.js";
import { scratch } from "../support/command.js";

const path = join(scratch(), "proof");

/** Maximise a + b + c subject to 2a + 2b + 3c <= 3. The relaxation has 1.5, and halving the row gives 1. */
const [objective, body] = [polynomial(), polynomial()];
for (const [i, size] of [2, 2, 3].entries()) {
  addTerm(objective, 1, i);
  addTerm(body, size, i);
}
const constraints = [{ name: "room", body, lower: null, upper: 3 }];
const model = { sense: "max", variables: ["a", "b", "c"].map(binary), objective, constraints };
const ROW = [0, 0, 1, -3];
const halved = ({ divisor = 2, part = 0, complemented = [0] } = {}) => [2, divisor, 1, 1, part, 1, ...complemented];

function check(derivations: number[], multipliers: number[]) {
  const leaf = { derivations: Float64Array.from(derivations), multipliers: Float64Array.from(multipliers) };
  const claim = { status: "optimal", values: [1, 0, 0], bound: 1 };
  const calls = [
    ["leaf", 0, [], leaf],
    ["finish", claim],
  ];
  return verifyProof(model, written(model, path, calls));
}

test("a leaf written by hand verifies", async () => {
  expect((await check([...ROW, ...halved()], [0, 2])).bound).toBe(1);
});

test.each([
  ["a side that the row does not have", [0, 0, 0, -3], [1], /no such side/],
  ["a side that is too tight", [0, 0, 1, -2], [1], /does not imply/],
  ["a row that is not there", [0, 1, 1, -3], [1], /out of range/],
  ["a negative multiplier", [...ROW, ...halved()], [-1, 2], /negative/],
  ["multipliers that prove too little", [...ROW, ...halved()], [0, 0.5], /proves only the bound 2/],
  ["a cycle with two negated literals", [1, 3, 1, 3, 4], [1], /even number/],
  ["an empty cycle", [1, 0], [1], /even number/],
  ["a cycle of one vertex", [1, 1, 3], [1], /with itself/],
  ["a rounding of itself", [...ROW, ...halved({ part: 1 })], [0, 2], /out of range/],
  ["a negative divisor", [...ROW, ...halved({ divisor: -2 })], [0, 2], /not positive/],
  ["a complement of no pair", [...ROW, ...halved({ complemented: [1, 2, 2] })], [0, 2], /with itself/],
  ["an unknown kind of inequality", [7], [1], /unknown kind/],
])("the checker rejects %s", (_, derivations, multipliers, reason) =>
  expect(check(derivations, multipliers)).rejects.toThrow(reason),
);

test("a stored proof with rows, cycles and roundings still verifies", async () => {
  const fixture = (name: string) => join(PACKAGE_FOLDER, "test", "fixtures", "linear", name);
  const { model } = await readModelFile(fixture("model.json"));
  expect(await verifyProof(model, fixture("leaves.proof"))).toMatchObject({
    status: "optimal",
    bound: bruteForce(model),
  });
});
