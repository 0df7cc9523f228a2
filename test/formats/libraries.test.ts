/** Files that NumPy, SciPy, pandas, NetworkX, dimod and bqpjson really wrote; see make.py beside them. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gradeSamples } from "../../src/evaluate/grade.js";
import { readModelFile } from "../../src/formats/read.js";
import { readSolutions } from "../../src/formats/solutions/index.js";
import { commandIn, scratch } from "../support/command.js";
import { fixturesIn, messageOf, optimumOf } from "./support.js";

const folder = scratch();
const { rows, pathOf } = fixturesIn("libraries");
const namesIn = async (file) => (await readModelFile(pathOf(file))).model.variables.map(({ name }) => name);

test.each(rows.filter(({ min }) => min))("$file has its library's values", async ({ file, format, min, max }) => {
  const packed = join(folder, `${file}.gz`);
  writeFileSync(packed, gzipSync(readFileSync(pathOf(file))));
  if (format) expect(await messageOf(readModelFile(pathOf(file)))).toContain(`--format ${format}:`);
  for (const [path, sense, value] of [
    [pathOf(file), "min", min],
    [packed, "max", max],
  ]) {
    const { model } = await readModelFile(path, { sense, format: format || undefined });
    expect(Number(optimumOf(model))).toBeCloseTo(Number(value), 10);
  }
});

test.each(rows.filter(({ mean }) => mean))("$file has its library's mean", async ({ file, model: of, mean }) => {
  const { model } = await readModelFile(pathOf(of));
  const { samples } = await readSolutions(pathOf(file), model);
  expect((await gradeSamples(model, samples, {})).summary.mean).toBeCloseTo(Number(mean), 6);
});

test("variables keep their labels", async () => {
  for (const file of ["labelled.bqm", "version-1.bqm", "to-ising.txt", "bqm-repr.txt"]) {
    expect(await namesIn(file)).toEqual(["a", "(b,1)", "7", "zoë"]);
  }
  expect(await namesIn("named.npz")).toEqual([..."abcd"]);
  expect(await namesIn("bqpjson.qh")).toEqual([..."2358"]);
  expect(await namesIn("savetxt.txt")).toEqual([..."5670"]);
  expect((await namesIn("grid.txt"))[0]).toBe("(0, 0)");
  const { constraints } = (await readModelFile(pathOf("stored.cqm"))).model;
  expect(constraints.map(({ name }) => name)).toEqual(["room", "(pair,2)", "one", "same"]);
});

test.each(["float64.npy", "fortran-big.npy", "csr.npz", "csc.npz", "coo.npz", "dia.npz", "bsr.npz"])(
  "%s keeps its rows apart from its columns",
  async (file) => {
    const { first, second } = (await readModelFile(pathOf(file))).model.objective;
    const pairs = first.map((i, t) => `${i}${second[t]}`).filter((pair) => !pair.includes("-"));
    expect(pairs.sort()).toEqual(["01", "03", "12", "20", "23"]);
  },
);

test.each(["csr.npz", "deflated.cqm", "dict-scalars.txt"])("%s comes gzipped from standard input", (file) => {
  const { stdout } = commandIn(folder).run(["solve", "-", "--json"], { input: gzipSync(readFileSync(pathOf(file))) });
  expect(JSON.parse(stdout).objective).toBe(Number(rows.find((row) => row.file === file).min));
});
