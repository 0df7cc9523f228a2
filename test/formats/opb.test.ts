import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { parseSolutions } from "../../src/formats/solutions/index.js";
import { modelFrom } from "../../src/library/model.js";
import { isFeasible } from "../../src/model/data.js";
import { valueAt } from "../../src/model/polynomial.js";
import { runSolve } from "../../src/solve/run.js";
import { optimum, optimumOf, read, refusal, rows } from "./support.js";

test("variables go by their numbers, with all that the header counts", async () => {
  expect((await read("* #variable= 3 #constraint= 0\nmin: +1 x3 +1 x1;\n")).names).toEqual(["x1", "x2", "x3"]);
  expect((await read("min: +1 x10 +1 x9 ;\n")).names).toEqual(["x9", "x10"]);
  expect((await read("+1 x2 +1 x1 >= 1 ;\n")).notices).toContain("no objective");
});

test("the looser forms that writers use", async () => {
  const text = "max: 2 a - 3*b\n + -1 a * b + 4; * so\n@cap a + 2b<=2;\nlow: +1 ~a > 0 ;\n1 a 1 b = +1;";
  expect(await rows(text, { file: "a.opb" })).toEqual(["1 a, 2 b <= 2", "1 <= -1 a, 1", "1 <= 1 a, 1 b <= 1"]);
  expect(await optimum(text, { file: "a.opb" })).toBe("1");
});

test("products of literals have the value that their definition gives, and are solved", async () => {
  const random = new Random(Number(process.env.TEST_SEED ?? 1));
  for (let run = 0; run < 40; run++) {
    const size = random.between(2, 6);
    const sum = () =>
      Array.from({ length: random.between(1, 4) }, () => ({
        factor: random.between(-5, 5),
        literals: Array.from({ length: random.between(1, 5) }, () => [random.below(size), random.below(2)]),
      }));
    const [goal, row, least] = [sum(), sum(), random.between(-3, 1)];
    const written = (terms) =>
      terms.map(
        ({ factor, literals }) => `${factor} ${literals.map(([v, on]) => `${on ? "" : "~"}x${v + 1}`).join(" ")}`,
      );
    const at = (terms, point) =>
      terms.reduce(
        (total, { factor, literals }) => total + (literals.every(([v, on]) => ((point >> v) & 1) === on) ? factor : 0),
        0,
      );
    const values = [...new Array(2 ** size).keys()]
      .filter((point) => at(row, point) >= least)
      .map((point) => at(goal, point));
    const { model } = await read(`min: ${written(goal).join(" ")} ;\n${written(row).join(" ")} >= ${least} ;\n`);
    expect(optimumOf(model)).toBe(values.length > 0 ? String(Math.min(...values)) : "infeasible");
    expect((await runSolve(model, { threads: 1 }, {})).objective).toBe(values.length > 0 ? Math.min(...values) : null);
  }
});

test("a product of many negations is not multiplied out", async () => {
  const all = Array.from({ length: 40 }, (_, v) => `x${v + 1}`);
  const { model, notices } = await read(`min: -50 ~${all.join(" ~")} -1 ${all.join(" -1 ")} ;\n`);
  expect([model.objective.higher.length, notices]).toEqual([1, expect.stringMatching(/^it has no header[^~]*$/)]);
  const zeros = Object.fromEntries(all.map((name) => [name, 0]));
  const { objective, solution } = await runSolve(model, { threads: 1, start: { ...zeros, x1: 1 } });
  expect([objective, solution]).toEqual([-50, zeros]);
  const [{ values }] = parseSolutions("0".repeat(40), model).samples;
  expect([isFeasible(model, values), valueAt(model.objective, values)]).toEqual([true, -50]);
  expect(modelFrom(model).variables).toEqual(all);
  expect(modelFrom(model).evaluate(zeros)).toEqual({ objective: -50, feasible: true, violated: [] });
});

test.each([
  ["min: +1 x1 ;\n+1 x1 >= 1\n+1 x2 >= 1 ;", 'line 3: expected ";", found "+1"'],
  ["min: +1 x1 ;\n+1 x1 +1 x2 ;", 'line 2: expected a term, or ">=", "=" or "<=", found ";"'],
  ["min: +1 x1 ;\n+1 x1 >= x2 ;", "line 2: expected a number"],
  ["max: 3 x + 2 y;\nc1: x + y <= 4;", "may be lp_solve's"],
  ["min: +1 x1", "cut short"],
  ["* #variable= 1 #constraint= 2\n+1 x1 >= 1 ;", "the header counts 2 constraints, but the file has 1"],
  ["* #variable= 9999999999 #constraint= 1\n+1 x1 >= 1 ;", "the limit is"],
  ["* #variable= 1 #constraint= 1\nsoft: 5 ;\n[2] +1 x1 >= 1 ;", "line 2: soft constraints (WBO) are not read"],
])("%j is refused", async (text, message) => expect(await refusal(text)).toContain(message));
