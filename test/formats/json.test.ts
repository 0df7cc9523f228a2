import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeModel } from "../../src/formats/write.js";
import { bisection } from "../../src/problems/bisection.js";
import { SAMPLES } from "./samples.js";
import { objective, optimum, optimumOf, read, refusal, rows } from "./support.js";

const FIXTURE = readFileSync(new URL("../fixtures/model-v1.json", import.meta.url), "utf8");
const written = async (model) => [...(await writeModel(model, "json"))].join("");

describe("our own JSON", () => {
  test("version 1 opens", async () => {
    expect(await objective(FIXTURE)).toBe("3 a, -2 a*b, 1 s*k, 1.5 k, 0.10000000000000000001");
    expect(await rows(FIXTURE)).toEqual(["1 <= 1 a, 1 b, 1 k <= 3", "1 k*k, 1 <= 5"]);
    expect(await optimum(FIXTURE)).toBe("8.10000000000000000001");
  });

  test("a bare numeral keeps every digit, and a name full of digits is left alone", async () => {
    const name = "x 12345678901234567890";
    const text = FIXTURE.replace('"a"', `"${name}"`)
      .replace("[0, 3]", "[0, 9007199254740993]")
      .replace("1.5", "1e-400");
    expect(await objective(text)).toContain(`9007199254740993 ${name}, -2 ${name}*b, 1 s*k, 0.${"0".repeat(399)}1 k`);
  });

  test.each([
    ['"version": 1', '"version": 3', "version 3, which needs a newer biqsolve"],
    ['"constraints"', '"constrains"', 'unknown key "constrains"'],
    ['"max"', '"up"', 'sense: expected "min" or "max", found "up"'],
    ["[0, 3]", "[4, 3]", "objective.linear[0][0]: expected a whole number from 0 to 3, found 4"],
    ["[0, 3]", "[0, null]", "objective.linear[0][1]: expected a number, found null"],
    ["[0, 3]", "[0, 1, 3]", "expected a list of 2"],
    ['["k", 1.5]', '["z", 1.5]', 'there is no variable "z"'],
    ['"name": "b"', '"name": "a"', 'the name "a" is used twice'],
    ['"spin"', '"continuous"', '"s" is continuous'],
    [', "upper": 3}]', "}]", "variables[3].upper: expected a number, found nothing"],
    ['"sense": "max",', '"sense": "max"', "line 6: not valid JSON"],
  ])("%s changed to %s is refused", async (from, to, message) => {
    expect(await refusal(FIXTURE.replace(from, to))).toContain(message);
  });

  test("every kind of problem is kept, and refused once the model no longer fits it", async () => {
    const models = await Promise.all(SAMPLES.map(async ({ text, format }) => (await read(text, { format })).model));
    const named = [...models.filter(({ problem }) => problem), bisection(3, { from: [0, 1], to: [1, 2] })];
    expect(new Set(named.map(({ problem }) => problem.kind)).size).toBe(8);
    for (const model of named) {
      const text = await written(model);
      expect((await read(text)).model.problem).toEqual(model.problem);
      const edited = JSON.parse(text);
      edited.constraints.push({ linear: [[0, 1]], lower: 1 });
      expect(await refusal(JSON.stringify(edited))).toContain(`is not this ${model.problem.kind} problem`);
    }
  });

  test("a job shop's durations must be those of its rows", async () => {
    const text = await written((await read("2 2\n0 1 1 2\n1 1 0 1\n")).model);
    expect(await refusal(text.replace('"duration":2', '"duration":1'))).toContain("is not this job-shop problem");
  });
});

describe("the JSON of others", () => {
  const dimod = SAMPLES.find(({ text }) => text.includes("bqm_schema")).text;
  const matrix = '{"shape": [2, 2], "nnz": 3, "row": [0, 0, 1], "col": [0, 1, 0], "data": [7, 3, 3]}';

  test("dimod's labels and spins are kept", async () => {
    const { names, model } = await read(dimod.replace("BINARY", "SPIN"));
    expect([names, optimumOf(model)]).toEqual([["a", "4", "(b,1)"], "-4.5"]);
    expect(await refusal(dimod.replace("{", '{"use_bytes": true, '))).toContain("use_bytes=False");
  });

  test.each(["adjacency", "maxcut"])("BiqBin's %s lists each edge twice", async (key) => {
    expect(await optimum(`{"name": "g", "${key}": ${matrix}}`)).toBe("3");
  });

  test("BiqBin's QUBO is literal, and has a sense", async () => {
    expect(await optimum(`{"qubo": ${matrix}, "is_minimization": false, "offset": 0.5}`)).toBe("13.5");
    expect(await refusal(`{"qubo": ${matrix.replace('"nnz": 3', '"nnz": 4')}}`)).toContain(
      "qubo.data: expected a list of 4",
    );
    expect(await refusal('{"QBO": {"Q": []}}')).toContain("scale Q differently");
  });
});

test("the example of docs/model-files.md reads as the page says", async () => {
  const page = readFileSync(new URL("../../docs/model-files.md", import.meta.url), "utf8");
  expect(await optimum(/```json\n([^`]*)```/.exec(page)[1])).toBe("6.1");
});
