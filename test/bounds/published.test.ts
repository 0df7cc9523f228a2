import { describe, expect, test } from "vitest";
import { readModelFile } from "../../src/formats/read.js";
import { runBound } from "../../src/solve/bound.js";
import { hasShared, sharedPath } from "../support/shared.js";

/** The basic semidefinite bounds in Boros, Hammer, Sun and Tavares (2008). */
const PUBLISHED = [
  ["gka/gka1d", 6592.77],
  ["gka/gka8d", 17353.3],
  ["beasley/bqp100-1", 8721.11],
  ["beasley/bqp100-6", 11073.07],
  ["beasley/bqp250-8", 40005.6],
] as const;

describe.skipIf(!hasShared).each([
  ["low-rank", 1e-4],
  ["bundle", 1e-5],
  ["quasi-newton", 1e-5],
] as const)("the %s bound without cuts", (bound, tolerance) => {
  test.each(PUBLISHED)("gives %s its published value", async (name, published) => {
    const { model } = await readModelFile(sharedPath("instances", `${name}.sparse`));
    const result = await runBound(model, { bound, cuts: false, heuristics: false }, {});
    expect(Math.abs(result.bound / -published - 1)).toBeLessThan(tolerance);
  });
});
