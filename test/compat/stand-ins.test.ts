import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { biqBinLines, biqCrunchLines, fixed } from "../../src/compat/closing-lines.js";
import { readParameters } from "../../src/compat/parameters.js";
import { writeModel } from "../../src/formats/write.js";
import { generate } from "../../src/problems/generators/index.js";
import { commandIn, scratch } from "../support/command.js";
import { hasShared, sharedOptima, sharedPath } from "../support/shared.js";

const folder = scratch();

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
const run = (...args) => commandIn(folder).run(args);
const EMPTY = file("empty.param", "");

/** Maximise z1 z2 + 2 z1 z3 with at most two of the three: section 2.2 of Krislock, Malick and Roupin (2017). */
const KNAPSACK = "1\n1\n2\n4, -1\n2\n0 1 1 2 0.5\n0 1 1 3 1\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n1 2 1 1 1\n";
/** The graph of their section 2.3, whose largest cut has nine edges. */
const EDGES = Object.entries({ 1: [2, 3, 5], 2: [5, 6], 3: [4, 5, 6], 4: [6, 7], 5: [6], 6: [7] }).flatMap(
  ([u, ends]) => ends.map((v) => [Number(u), v]),
);
const GRAPH = `7 12\n${EDGES.map(([u, v]) => `${u} ${v} 1\n`).join("")}`;
const cutOf = (side) => EDGES.filter(([u, v]) => side.includes(u) !== side.includes(v)).length;
const listIn = (stdout) => /Solution = [({] (.*) [)}]/.exec(stdout)[1].split(" ").map(Number);

describe("biqsolve biqcrunch", () => {
  it("prints the original's lines, and never overwrites an output file", () => {
    const model = file("example.bc", KNAPSACK);
    const { stdout, stderr, status } = run("biqcrunch", model, EMPTY);
    const [head, rest] = [stdout.split("\n").slice(0, 3), stdout.split("\n").slice(3).join("\n")];
    expect([status, stderr]).toEqual([0, ""]);
    expect(head).toEqual([`Output file: ${model}.output`, `Input file:  ${model}`, `Parameter file: ${EMPTY}`]);
    expect(rest).toMatch(
      /^(Node \d+ Feasible solution \d+\n)+Nodes = 1\nRoot node bound = 2\.\d{5}\nMaximum value = 2\nSolution = \{ 1 3 \}\nCPU time = \d+\.\d{4} s\n$/,
    );
    const first = readFileSync(`${model}.output`, "utf8");
    expect(first).toContain("Solution = { 1 3 }");
    expect(run("biqcrunch", "-v", "1", model, EMPTY).stdout).toContain(`Output file: ${model}.output_1\n`);
    expect(readFileSync(`${model}.output_1`, "utf8")).toContain("Incumbent");
    expect(readFileSync(`${model}.output`, "utf8")).toBe(first);
  });

  it("solves the Max-Cut example, with the last vertex fixed, on its own bound", () => {
    const entries = EDGES.flatMap(([u, v]) => [`${u} ${u} 1`, ...(v < 7 ? [`${v} ${v} 1`, `${u} ${v} -1`] : [])]);
    const model = file("maxcut.bc", `1\n0\n1\n7\n${entries.map((entry) => `0 1 ${entry}\n`).join("")}`);
    const { stdout, stderr } = run("biqcrunch", "--bound", "quasi-newton", model, file("own.param", "alpha0 = 0.2\n"));
    expect([stdout.includes("Maximum value = 9\n"), cutOf(listIn(stdout))]).toEqual([true, 9]);
    expect(stderr).not.toMatch(/alpha0/);
  });

  it("reports an infeasible model, and leaves nothing behind for bad input", () => {
    const model = file("none.bc", "-1\n1\n1\n3\n3\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 1\n");
    expect(run("biqcrunch", model, file("bad.param", "\nroot = yes\n"))).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/line 2: root must be/),
    });
    expect(existsSync(`${model}.output`)).toBe(false);
    expect(run("biqcrunch", model, EMPTY).stdout).toMatch(/Root node bound = \d+\.\d{5}\nProblem is infeasible\.\nCPU/);
  });

  it("finds the same optimum whatever value is promised", async () => {
    const model = file("hard.bc", [...(await writeModel(generate("g05", { size: 70 }), "bc"))].join(""));
    const solved = (text) =>
      /Maximum value = (\d+)\nSolution = \{ \d/.exec(
        run("biqcrunch", "--threads", "1", model, file("p", text)).stdout,
      )[1];
    const optimum = Number(solved(""));
    for (const value of [optimum, optimum + 3]) {
      expect(solved(`soln_value_provided = 1\nsoln_value = ${value}\n`)).toBe(`${optimum}`);
    }
  });

  const quick = /^biqcrunch\/.*(example|randprob_prod|k10_1|g05_60.4|bqp100-1)\.bc$/;
  it.skipIf(!hasShared)("gives the known values of the files that come with BiqCrunch", { timeout: 120_000 }, () => {
    for (const { name, path, sense, value } of sharedOptima().filter(({ name }) => quick.test(name))) {
      copyFileSync(path, join(folder, "shared.bc"));
      const { stdout } = run("biqcrunch", "--threads", "1", "shared.bc", join(path, "..", "biq_crunch.param"));
      expect(stdout, name).toContain(`\n${sense === "max" ? "Maximum" : "Minimum"} value = ${value}\nSolution = {`);
    }
    copyFileSync(sharedPath("instances", "biqcrunch", "max-cut", "g05_60.4.bc"), join(folder, "shared.bc"));
    const { stdout } = run(
      "biqcrunch",
      "--bound",
      "quasi-newton",
      "shared.bc",
      sharedPath("instances", "biqcrunch", "generic", "bound.param"),
    );
    expect(stdout).toMatch(/Nodes = 1\nRoot node bound = 5[34]\d\.\d{5}\nBest value = \d+\nGap = \d+\.\d\d%\nCPU/);
  });
});

describe("biqsolve biqbin", () => {
  const CLOSING =
    /\nNodes = \d+\nRoot node bound = 9\.\d\d\nMaximum value = 9\nSolution = \( [\d ]+\)\nTime = \d+\.\d\d s\n\nMaximum number of workers used: 1\n$/;

  it("prints the side without the last vertex, and one notice for the tuning keys", () => {
    const parameters = file("params", "init_bundle_iter = 5\nPent_Trials = 60\ntime_limit = 0\nroot = 0\n");
    const { stdout, stderr } = run("biqbin", file("graph", GRAPH), parameters);
    expect(stdout).toContain("Graph has 7 vertices and 12 edges.\n");
    expect(stdout).toMatch(CLOSING);
    expect([cutOf(listIn(stdout)), listIn(stdout).includes(7)]).toEqual([9, false]);
    expect(stderr).toMatch(/^note: .*init_bundle_iter, Pent_Trials; --bound bundle.*\n$/);
    expect(readFileSync(join(folder, "graph.output"), "utf8")).toMatch(CLOSING);
  });

  it("solves models with equalities", () => {
    const model = (side) => file("bqp", `3 1\nA\n1 1 1\n1 2 1\n1 3 1\nb\n1 ${side}\nF\n1 2 3\n1 3 1\n2 3 2\nc\n1 -1\n`);
    expect(run("biqbin", model(2), EMPTY).stdout).toContain(
      "Minimum value of the original problem is const_val - Maximum value: 1\nSolution = ( 1 0 1 )\n",
    );
    expect(run("biqbin", model(4), EMPTY).stdout).toMatch(/^Original problem is INFEASIBLE/m);
  });
});

describe("parameter files", () => {
  const dialect = { bound: "quasi-newton", skipsIndented: true, idle: [] };
  const text =
    "# a comment\r\nalpha0=0.5 # why\r\n root = 1\r\nseed = 7\r\ntime_limit = 9\r\nbranchingStrategy = 2\r\nlocal_serach = 0\r\n";

  it("passes the tuning keys to their own bound alone", async () => {
    const notices = [];
    const read = (bound) => readParameters(file("keys", text), dialect, bound, (notice) => notices.push(notice));
    expect(await read("quasi-newton")).toEqual({
      options: { bound: "quasi-newton", tuning: { alpha0: 0.5 }, seed: 7, timeLimit: 9, branching: "closest-to-one" },
      rootOnly: false,
    });
    expect(notices).toEqual([expect.stringMatching(/line 3: root is skipped/), expect.stringMatching(/local_serach/)]);
    expect((await read("low-rank")).options).toEqual({ bound: "low-rank", tuning: {}, seed: 7, timeLimit: 9 });
  });
});

describe("the lines of a stopped run", () => {
  const model = generate("g05", { size: 3 });
  const result = {
    status: "time-limit",
    sense: "max",
    objective: 8,
    bound: 10,
    nodes: 5,
    seconds: 1,
    solution: { 1: 1, 2: 0, 3: 1 },
  };
  const stopped = { result, rootBound: 11, rootOnly: false, workers: 2 };

  it("never call the best value the maximum", () => {
    expect(biqCrunchLines(model, stopped, 2).join("\n")).toBe(
      "Nodes = 5\nRoot node bound = 11.00000\nBest value = 8\nCurrent bound = 10.00000\nGap = 25.00%\nCPU time = 2.0000 s",
    );
    expect(biqBinLines(model, stopped).join("\n")).toContain(
      "Nodes = 5\nTIME LIMIT REACHED.\nRoot node bound = 11.00\nBest value = 8\nSolution = ( 2 )\nTime = 1.00 s",
    );
  });

  it("round bounds outwards", () => {
    expect([fixed(1.231, 2, "max"), fixed(1.239, 2, "min"), fixed(-0, 2, "max")]).toEqual(["1.24", "1.23", "0.00"]);
  });
});
