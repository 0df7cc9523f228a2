/** Readings of a model, and the new kinds of model, through the command and the library. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readModelFile } from "../../src/formats/read.js";
import { verificationOf } from "../../src/library/verification.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { commandIn, scratch } from "../support/command.js";

const { evaluate, heuristic, Model, readModel, solve, verify } = await import("../../dist/src/index.js");

const folder = scratch();
const { run, json } = commandIn(folder);
const fixture = (name: string) => join(PACKAGE_FOLDER, "test", "fixtures", name);
const [THIRDS, LOOSE, LOGIC] = ["earlier/thirds.lp", "earlier/loose.lp", "writers/gurobi.lp"].map(fixture);

function file(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return name;
}

test("a proof says which reading it proves, and a flag can insist on one", () => {
  expect(run(["solve", THIRDS, "--proof", "usual"]).stderr).toContain("0.333333333333 as 1/3");
  expect(run(["solve", THIRDS, "--exact", "--proof", "exact"]).stderr).toContain("--feasibility-tolerance");
  json("solve", THIRDS, "--exact", "--feasibility-tolerance", "1e-9", "--proof", "tolerant");
  expect(["usual", "exact", "tolerant"].map((proof) => json("verify", THIRDS, proof).message)).toEqual([
    "the maximum is 3, with rounded numbers read as what they stand for",
    "the model is infeasible, with every digit as written",
    "the maximum is 3, with every digit as written, within a feasibility tolerance of 1e-9",
  ]);
  expect(run(["verify", THIRDS, "usual", "--exact"]).status).toBe(1);
  expect(run(["verify", THIRDS, "tolerant", "--feasibility-tolerance", "0"]).status).toBe(1);
});

describe("what earlier runs stored", () => {
  test.each([
    [LOOSE, "loose-1", 275, true],
    [LOOSE, "loose-2", 277, false],
    [THIRDS, "thirds-1", null, true],
    [LOGIC, "logic-2", 9.5, true],
    [fixture("model-v2.json"), "logic-2", 9.5, true],
    [fixture("writers/gurobi-nl2.lp"), "cubic-2", -1, true],
  ])("%#: a proof still verifies", async (path, proof, objective, exact) => {
    const { model } = await readModelFile(path);
    const verdict = await verifyProof(model, fixture(`earlier/${proof}.proof`));
    expect(verificationOf(model, verdict)).toMatchObject({ objective, reading: { exact, feasibilityTolerance: 0 } });
  });

  test("a checkpoint of version 1 goes on in its own reading, and with its proof", () => {
    copyFileSync(fixture("earlier/stopped-1.proof"), join(folder, "resumed"));
    const resume = ["solve", LOOSE, "--resume", fixture("earlier/loose-1.ckpt"), "--threads", "1"];
    const { stdout, stderr } = run([...resume, "--proof", "resumed", "--json"]);
    expect(stderr).toContain("the checkpoint was made with every digit");
    for (const result of [JSON.parse(stdout), json("verify", LOOSE, "resumed")]) {
      expect(result).toMatchObject({ status: "optimal", objective: 275 });
    }
    expect(run([...resume, "--feasibility-tolerance", "0.1"]).stderr).toContain("another --exact or --feas");
  });
});

test("samples and starts are judged by the user's own bounds and constraints", () => {
  const model = file(
    "own.lp",
    "max\n n + z + 2 a*b*c\nst\n cap: 2 n + s = 7\n if: a = 1 -> n <= 1\n z - b <= 0\nbin\n a b c\ngen\n n\nend\n",
  );
  const solved = json("solve", model, "--output", "best.sol", "--report", "page.html");
  expect(solved).toMatchObject({ objective: 4, solution: { z: 1, b: 1 } });
  expect(readFileSync(join(folder, "page.html"), "utf8")).toContain("z = 1");
  const samples = [file("far.sol", "n 100\na 1\nb 0\nc 0\n"), file("low.sol", "n 1\na 1\nb 1\nc 0\n"), "best.sol"];
  expect(json("evaluate", model, ...samples).samples).toMatchObject([
    { verdict: "infeasible", objective: 100, violated: ["cap", "if"] },
    { verdict: "suboptimal", objective: 2 },
    { verdict: "optimal", objective: 4 },
  ]);
  expect(run(["solve", model, "--start", "far.sol"]).stderr).toContain('breaks the constraint "cap"');
  expect(json("heuristic", model, "--start", "best.sol", "--move-limit", "1").objective).toBe(4);
  expect(json("evaluate", LOGIC, fixture("writers/gurobi.sol")).summary).toMatchObject({ optimal: 1, best: 9.5 });
});

describe("the library", () => {
  const thirds = () =>
    new Model()
      .binary("a", "b", "c")
      .integer("n", 0, 0.3 / 0.1)
      .maximize("a + n")
      .constrain(
        ["a", "b", "c"].map((name) => [1 / 3, name]),
        { equals: 1 },
      );

  test("reads roundings in code, unless it is told not to", async () => {
    const notices: string[] = [];
    const onNotice = (notice: string) => notices.push(notice);
    const proof = join(folder, "library");
    expect((await solve(thirds(), { onNotice, proof })).objective).toBe(4);
    expect((await verify(thirds(), proof)).reading).toEqual({ exact: false, feasibilityTolerance: 0 });
    expect((await heuristic(thirds(), { exact: true, onNotice })).status).toBe("infeasible");
    expect(notices).toEqual([expect.stringContaining("as 3"), expect.stringContaining("tolerance")]);
    const point = { a: 1, b: 1, c: 1, n: 2 };
    const readings = [{}, { exact: true }, { exact: true, feasibilityTolerance: 1e-9 }];
    expect(readings.map((options) => thirds().evaluate(point, options).feasible)).toEqual([true, false, true]);
  });

  test("takes two Unicode forms of a name for one", async () => {
    const [one, other] = ["zo\u00eb", "zoe\u0308"];
    const model = new Model().binary(other).maximize([[2, one]]);
    expect(() => model.binary(one)).toThrow("already a variable");
    expect(model.evaluate({ [one]: 1 }).objective).toBe(2);
    expect((await solve(model, { start: { [one]: 0 } })).solution).toEqual({ [other]: 1 });
    const edges: [string, string][] = [
      ["a", other],
      [one, "b"],
    ];
    expect((await solve(Model.independentSet(edges, { weights: { [one]: 5 } }))).solution).toEqual({
      a: 0,
      [other]: 1,
      b: 0,
    });
  });

  test("keeps the reading that a file was read with", async () => {
    const model = await readModel(THIRDS, { exact: true });
    expect((await solve(model)).status).toBe("infeasible");
    expect((await solve(model, { exact: false })).objective).toBe(3);
    expect((await evaluate(model, [[1, 1, 1]], { solve: false })).summary.feasible).toBe(0);
    expect((await evaluate(model, [[1, 1, 1]], { solve: false, exact: false })).summary.feasible).toBe(1);
  });

  test("refuses a logical constraint on an integer, and an integer that nothing bounds", async () => {
    expect(() => thirds().and("a", ["b", "n"])).toThrow('"n" must be binary');
    expect(() => thirds().constrain("a <= 0", { when: ["b", 2] })).toThrow("from 0 to 1");
    await expect(solve(thirds().integer("k", 0, Infinity))).rejects.toThrow('"k" is an unbounded integer');
  });
});
