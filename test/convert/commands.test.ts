import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readMap } from "../../src/formats/json/map.js";
import { readModelFile } from "../../src/formats/read.js";
import { valueAt } from "../../src/model/polynomial.js";
import { mapBack } from "../../src/reformulate/export-map.js";
import { bruteForce, pointsOf } from "../support/brute-force.js";
import { commandIn, scratch } from "../support/command.js";

const folder = scratch();
const { run, json } = commandIn(folder);
const fixture = (name) => join(PACKAGE_FOLDER, "test", "fixtures", "convert", name);
const read = (name) => readFileSync(join(folder, name), "utf8");
const write = (name, text) => writeFileSync(join(folder, name), text);
const command = (line, options) => run(line.split(" "), options);
copyFileSync(fixture("mixed.lp"), join(folder, "mixed.lp"));
copyFileSync(fixture("map-1.json"), join(folder, "map-1.json"));

test.each([
  ["out.qubo", 7],
  ["out.rudy --scale 2", 14],
  ["out.lp --as max-cut --penalty posiform", 7],
  ["out.bc --as qubo", 7],
])("the optimum of convert mixed.lp %s maps back to that of the model", async (rest, optimum) => {
  const [file] = rest.split(" ");
  expect(command(`convert mixed.lp ${rest}`).stderr).toContain("): proven exact");
  const { model } = await readModelFile(join(folder, file));
  const map = await readMap(join(folder, `${file}.map.json`));
  expect([bruteForce(model), model.variables.map(({ name }) => name)]).toEqual([optimum, map.bits]);
  const best = [...pointsOf(model)].find((point) => valueAt(model.objective, point) === optimum);
  expect(mapBack(map, best)).toEqual([1, 0, 2]);
});

test("a map of version 1 turns an annealer's samples into a table that evaluate grades", () => {
  write("samples.txt", "1 -1 1 1 -1 -1 -1 -1 -1 -1 -1 -1\n-1 1 -1 -1 1 1 1 1 1 1 1 1\n1 1 1 1 1 1 1 1 1 1 1 1\n");
  expect(command("convert samples.txt back.csv --back map-1.json").status).toBe(0);
  expect(read("back.csv")).toBe("a,b,n,num_occurrences\n1,0,2,1\n1,0,2,1\n0,0,-1,1\n");
  const { samples } = json("evaluate", "mixed.lp", "back.csv", "--optimum", "7");
  expect(samples.map(({ verdict }) => verdict)).toEqual(["optimal", "optimal", "infeasible"]);
});

test.each([
  [['"version": 1', '"version": 2'], /newer biqsolve/],
  [['"biqsolve-map"', '"other"'], /bad.json: format: expected/],
  [["[[0,1]]", "[[99,1]]"], /variables\[0\].terms\[0\]\[0\]/],
])("a map with the change %j is refused", async ([from, to], message) => {
  write("bad.json", read("map-1.json").replace(from, to));
  await expect(readMap(join(folder, "bad.json"))).rejects.toThrow(message);
});

test("a start lowers the weight, and a small weight is not called exact", () => {
  write("start.json", '{"a": 1, "b": 0, "n": 2}');
  const penalty = (flags) =>
    JSON.parse(command(`convert mixed.lp w.qubo --map - --no-heuristics ${flags}`).stdout).penalty;
  expect(penalty("--start start.json")).toEqual({ method: "expedis", weight: "5", exact: true, threshold: "7" });
  expect(penalty("--penalty 5")).toEqual({ method: "given", weight: "5", exact: false, threshold: null });
});

test("a generated graph passes through a pipe to another format, with no map", async () => {
  const input = command("generate w --size 8 --seed 3").stdout;
  write("w.rudy", input);
  expect(command("convert - plain.qubo.gz", { input }).status).toBe(0);
  const optimumOf = async (file) => bruteForce((await readModelFile(join(folder, file))).model);
  expect(await optimumOf("plain.qubo.gz")).toBe(await optimumOf("w.rudy"));
  expect(existsSync(join(folder, "plain.qubo.gz.map.json"))).toBe(false);
});

test.each(["lp", "json"])("special ordered sets written as %s with a tolerance still hold", async (ending) => {
  const sets = "SOS\n s: S1 :: a:1 b:2\n t: S2 :: c:1 d:2 e:3\nEnd\n";
  write("sets.lp", `Maximize\n a + 2 b + 4 c + 8 d + 16 e\nSubject To\nBinary\n a b c d e\n${sets}`);
  expect(command(`convert sets.lp widened.${ending} --feasibility-tolerance 1e-6`).status).toBe(0);
  const { model } = await readModelFile(join(folder, `widened.${ending}`));
  expect(bruteForce(model)).toBe(26);
});

test.each([
  ["convert mixed.lp mixed.lp", /would overwrite the model/],
  ["convert mixed.lp kept", /names no format/],
  ["convert mixed.lp kept --to lp --penalty sum", /--penalty has no effect/],
  ["convert mixed.lp kept --to rudy --penalty 0", /or a positive number/],
  ["convert mixed.lp kept --to rudy --horizon 9", /for job shops/],
  ["generate g05 --output out.mps", /read but not written/],
  ["generate g05 --output out.qs", /read but not written/],
  ["generate g05 --size 1e9 --output kept", /size must be/],
  ["generate g06", /unknown command 'g06'/],
])("%s is refused, and overwrites nothing", (line, message) => {
  write("kept", "precious");
  const { status, stderr } = command(line);
  expect([status, read("kept")]).toEqual([2, "precious"]);
  expect(stderr).toMatch(message);
});
