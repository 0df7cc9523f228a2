import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { binary } from "../../src/model/data.js";
import { fromNumber } from "../../src/model/exact.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { scratch } from "../support/command.js";
import { solveAndVerify } from "../support/sound.js";

const proof = join(scratch(), "proof");

/** The sum of two squares, in floats, in which the first two variables cancel but for `dip`. */
function variance(dip: number, sense: "min" | "max") {
  const random = new Random(1);
  const factors = [0, 1].map(() => Array.from({ length: 12 }, () => random.fraction() - 0.5));
  for (const factor of factors) factor[1] = -factor[0];
  const objective = polynomial();
  for (let i = 0; i < 12; i++) {
    for (let j = 0; j < 12; j++) {
      const entry = factors.reduce((sum, factor) => sum + factor[i] * factor[j], i === 0 && j === 1 ? -dip : 0);
      addTerm(objective, fromNumber(sense === "min" ? entry : -entry), i, j);
    }
  }
  return { sense, variables: Array.from({ length: 12 }, (_, i) => binary(`x${i}`)), objective, constraints: [] };
}

test.each(["min", "max"])("a convex %s is proven at the origin by one certificate", async (sense) => {
  for (const result of await solveAndVerify(proof, variance(1e-12, sense), { recovery: false }))
    expect(result).toMatchObject({ status: "optimal", objective: 0, nodes: 1, toleranceIsAbsolute: true });
});

test("a point that is better by more than noise is still found, though the tolerance would cover it", async () => {
  for (const { objective } of await solveAndVerify(proof, variance(5e-7, "min"), { recovery: false }))
    expect(objective).toBeCloseTo(-5e-7, 10);
});
