import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gradeSamples } from "../../src/evaluate/grade.js";
import { isFeasible } from "../../src/model/data.js";
import { compare, formatExact } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { generate } from "../../src/problems/generators/index.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { commandIn, scratch } from "../support/command.js";
import { forAll, models } from "../support/random-models.js";

const entriesOf = (points) => points.map((point) => ({ values: Float64Array.from(point), count: 1 }));

describe("grading", () => {
  it("calls exactly the optimal points optimal", () =>
    forAll(models({ bits: 5, rows: 2, weights: ["ties", "decimals", "wide", "long"] }), 80, async (model) => {
      const [points, optimum] = [[...pointsOf(model)], bruteForce(model)];
      const { samples, summary } = await gradeSamples(model, entriesOf(points), { optimum: formatExact(optimum ?? 0) });
      const verdicts = points.map((point) =>
        !isFeasible(model, point)
          ? "infeasible"
          : compare(valueAt(model.objective, point), optimum)
            ? "suboptimal"
            : "optimal",
      );
      expect(samples.map(({ verdict }) => verdict)).toEqual(verdicts);
      expect(summary.optimalShare).toBe(verdicts.filter((verdict) => verdict === "optimal").length / points.length);
    }));

  it("claims nothing that a stopped solve has not proven", async () => {
    const model = generate("independent-set", { size: 3, density: 0 });
    const solve = async () => ({ status: "time-limit", objective: 2, bound: 3 });
    const { samples, summary, optimum, bound } = await gradeSamples(
      model,
      entriesOf([
        [1, 0, 0],
        [1, 1, 0],
      ]),
      { solve },
    );
    expect(samples.map(({ verdict, gap }) => [verdict, gap])).toEqual([
      ["suboptimal", null],
      ["unknown", null],
    ]);
    expect([optimum, bound, summary.optimal]).toEqual([null, 3, null]);
  });
});

describe("biqsolve evaluate", () => {
  const folder = scratch();
  const files = {
    "model.lp":
      "maximize\n obj: 3 a + 2 b + 4 c + [ 2 a * c ]/2\nsubject to\n two: a + b + c <= 2\nbinary\n a b c\nend\n",
    "samples.csv": "a,b,c,count\n1,0,1,6\n0,1,1,3\n1,1,1,1\n",
    "one.sol": "a 1\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const evaluate = (...args) => commandIn(folder).run(["evaluate", "model.lp", ...args]);

  it("proves the optimum and weighs the samples", () => {
    const { status, optimum, samples, summary } = JSON.parse(evaluate("samples.csv", "--json").stdout);
    expect([status, optimum]).toEqual(["optimal", 8]);
    expect(samples[1]).toMatchObject({ file: "samples.csv", line: 3, objective: 6, difference: 2, gap: 0.25 });
    expect(samples[2]).toMatchObject({ feasible: false, verdict: "infeasible", violated: ["two"], gap: null });
    expect(summary).toEqual({ samples: 10, feasible: 9, optimal: 6, optimalShare: 0.6, best: 8, mean: 66 / 9 });
  });

  it("says when a given optimum is beaten", () => {
    const { stdout, stderr } = evaluate("one.sol", "samples.csv", "--optimum", "6");
    expect(stdout).toMatch(/one.sol +1 +3 +50.00% +suboptimal\nsamples.csv:2 +6 +8 +-33.33% +better/);
    expect(stderr).toMatch(/6 is not the optimum/);
  });

  it("refuses bad input, and overwrites none", () => {
    expect(evaluate("missing.sol")).toMatchObject({ status: 2, stdout: "" });
    expect(evaluate("one.sol", "--output", "one.sol").status).toBe(2);
    expect(readFileSync(join(folder, "one.sol"), "utf8")).toBe(files["one.sol"]);
  });
});
