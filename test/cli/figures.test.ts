import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resultAsJson } from "../../src/cli/common/render.js";
import { decimal, ratio } from "../../src/model/exact.js";
import { commandIn, scratch } from "../support/command.js";

const folder = scratch();
const { run, json } = commandIn(folder);
const saved = (name: string, text: string) => {
  writeFileSync(join(folder, name), text);
  return name;
};

test.each([
  ["Maximize", 1],
  ["Minimize", -1],
])("%s: a figure beyond a double's range is never null", (sense, sign) => {
  const model = saved("huge.lp", `${sense}\n obj: ${sign * 9}e400 a + ${sign * 9}e400 b\nBinary\n a b\nEnd\n`);
  const digits = `${sign * 18}${"0".repeat(400)}`;
  const { stdout } = run(["solve", model, "--json"]);
  expect(stdout).toContain(`"objective": ${digits}e0,`);
  expect(JSON.parse(stdout)).toMatchObject({
    ...{ status: "optimal", objective: sign * Infinity, bound: sign * Infinity, rootBound: sign * Infinity, gap: 0 },
    exact: { objective: digits, bound: digits },
  });
  expect(json("evaluate", model, saved("half.sol", "a 1\nb 0\n"))).toMatchObject({
    optimum: sign * Infinity,
    exact: { optimum: digits },
    samples: [{ verdict: "suboptimal", gap: 0.5 }],
  });
});

test("a name is never taken for such a figure", () => {
  const result = { gap: null, objective: -Infinity, names: ["number:1", "number::2"] };
  expect(JSON.parse(resultAsJson(result))).toEqual(result);
});

test.each([400, -400])("numbers near 1e%i have a ratio", (exponent) => {
  expect(ratio(decimal(-3n, -exponent), decimal(4n, -exponent))).toBeCloseTo(-0.75, 14);
});

test("the tolerance of an objective of 0 is called absolute", () => {
  const model = saved(
    "zero.lp",
    "Minimize\n obj: 0.1234567890123456789 a + 0.9876543210987654321 b + 1.1e-19 c + [ - 0.1 a * b ] / 2\nBinary\n a b c\nEnd\n",
  );
  expect(run(["solve", model]).stdout).toContain("optimal, within an absolute 1e-9");
  expect(run(["solve", model, "--maximize"]).stdout).toContain("optimal, within a relative 1e-9");
  expect(run(["evaluate", model, "-"], { input: "0 0 0" }).stdout).toContain("proven within an absolute 1e-9");
});
