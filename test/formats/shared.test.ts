import { readdirSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readModelFile } from "../../src/formats/read.js";
import { InputError } from "../../src/model/errors.js";
import { hasShared, sharedOptima, sharedPath } from "../support/shared.js";
import { optimumOf, termsOf } from "./support.js";

describe.skipIf(!hasShared)("the public instances", () => {
  const listed = new Set(sharedOptima().map(({ path }) => path));

  test("each is detected, and the small ones have their published optimum", async () => {
    let enumerated = 0;
    for (const { name, path, problem, format, sense, value } of sharedOptima().filter(
      ({ problem }) => !(problem > 2),
    )) {
      const { model, format: detected } = await readModelFile(path, { problem });
      // These two formats always minimise, but hold copies of problems that are to be maximised.
      const ownSense = format === "qbsolv" || format === "dimod" ? "min" : sense;
      expect([name, detected, model.sense]).toEqual([name, format, ownSense]);
      if (model.variables.reduce((points, { lower, upper }) => points * (upper - lower + 1), 1) > 2 ** 12) continue;
      const best = optimumOf(model);
      if (value === "infeasible") expect(best, name).toBe(value);
      else expect(Number(best), name).toBeCloseTo(Number(value), 4);
      enumerated++;
    }
    expect(enumerated).toBeGreaterThan(15);
  });

  test("every other file is read, or refused with a message", async () => {
    const paths = readdirSync(sharedPath("instances"), { recursive: true }).map((name) =>
      sharedPath("instances", name),
    );
    for (const path of paths.filter((path) => !listed.has(path) && statSync(path).isFile())) {
      const isModel = !/\.(md|tsv|ans|sln|param.*)$|tools.(kcw|qp)_/.test(path);
      if (isModel) expect((await readModelFile(path)).description, path).toMatch(/imise$/);
      else await expect(readModelFile(path), path).rejects.toBeInstanceOf(InputError);
    }
  });

  test.each([
    ["qplib_2018draft/QPLIB_3852.qplib", "lp/qplib/QPLIB_3852.rebuilt.lp"],
    ["qplib_2018draft/QPLIB_0067.qplib", "qplib/QPLIB_0067.qplib"],
    ["orlib/bqp100.txt", "qbsolv/bqp100_1.qubo"],
    ["dimod/bqp100_01.coo.qubo", "qbsolv/bqp100_1.qubo"],
    ["biqcrunch/max-cut/bqp100-1.bc", "beasley/bqp100-1.sparse"],
  ])("%s and %s have the same objective", async (...names) => {
    const readings = await Promise.all(names.map((name) => readModelFile(sharedPath("instances", name))));
    const [one, other] = readings.map(({ model }) => termsOf(model.objective, [...model.variables.keys()]));
    expect(one).toBe(other);
  });
});
