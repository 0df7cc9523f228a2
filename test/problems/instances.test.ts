import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { readModelFile } from "../../src/formats/read.js";
import { writeModel } from "../../src/formats/write.js";
import { generate } from "../../src/problems/generators/index.js";
import { runSolve } from "../../src/solve/run.js";

const folder = join(PACKAGE_FOLDER, "instances");
const lines = readFileSync(join(folder, "optima.tsv"), "utf8").trim().split("\n").slice(1);
const rows = lines.map((line) => line.split("\t"));

test("optima.tsv lists every instance", () => {
  expect([...rows.map(([file]) => file), "optima.tsv"].sort()).toEqual(readdirSync(folder).sort());
});

test.each(rows)("%s comes from its command, and has its optimum", async (file, format, sense, value, _, command) => {
  const [kind, ...flags] = command.split(" --");
  const made = generate(kind, Object.fromEntries(flags.map((flag) => flag.split(" "))));
  expect([...(await writeModel(made, format))].join("")).toBe(readFileSync(join(folder, file), "utf8"));
  const { model } = await readModelFile(join(folder, file));
  expect(await runSolve(model, { threads: 1 }, {})).toMatchObject({
    status: "optimal",
    sense,
    objective: Number(value),
  });
});
