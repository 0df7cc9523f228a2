/** The order of values without names, and how much each sample weighs. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { evaluate, Model } from "../../dist/src/index.js";
import { gradeSamples } from "../../src/evaluate/grade.js";
import { parseModel } from "../../src/formats/read.js";
import { parseSolutions } from "../../src/formats/solutions/index.js";
import { binary } from "../../src/model/data.js";
import { polynomial } from "../../src/model/polynomial.js";
import { commandIn, scratch } from "../support/command.js";

const over = (names) => ({ sense: "min", variables: names.map(binary), objective: polynomial(), constraints: [] });
const [sorted, shuffled] = [over(["x1", "x2", "x10"]), over(["x10", "x1", "x2"])];

function read(text, model = sorted, options = {}) {
  const notices = [];
  const { samples } = parseSolutions(text, model, { ...options, onNotice: (notice) => notices.push(notice) });
  const shown = samples.map(({ values, count, weight }) => `${values.join("")} ${weight ?? count}`);
  return { samples: shown.join(", "), notices: notices.join("\n") };
}

describe("order", () => {
  it.each(["1 1 0", "110", "[1, 1, 0]", '{"110": 1}', "state,count\n110,1", "0 1"])("of %j", (text) => {
    expect(read(text)).toEqual({ samples: "110 1", notices: "" });
    expect(read(text, shuffled)).toEqual({
      samples: "110 1",
      notices: expect.stringMatching(/model's order \(x10, x1, x2\).*natural order of the names \(x1, x2, x10\)/),
    });
    expect(read(text, shuffled, { order: "model" })).toEqual({ samples: "110 1", notices: "" });
    expect(read(text, shuffled, { order: "natural" })).toEqual({ samples: "011 1", notices: "" });
  });

  it("does not matter to values with names", () => {
    for (const text of ["x1 1\nx2 1", "x2,x10,x1\n1,0,1"])
      expect(read(text, shuffled)).toEqual({ samples: "011 1", notices: "" });
    expect(read("0,1,2\n1,1,0", over(["v3", "v1", "v2"])).samples).toBe("011 1");
  });

  it("is reversed for Qiskit's strings, and for them alone", () => {
    const options = { reverseBits: true };
    for (const text of ["011", "{'0 11': 1}", '{"0x3": 1}', "{3: 1.0}"])
      expect(read(text, sorted, options).samples).toBe("110 1");
    expect(read("{1: 0.25, 2: 0.75}", over(["0", "1", "2"]), options).samples).toBe("100 0.25, 010 0.75");
    expect(read("011", shuffled, { ...options, order: "natural" }).samples).toBe("011 1");
    expect(read("0 1 1", sorted, options)).toEqual({
      samples: "011 1",
      notices: expect.stringContaining("nothing is reversed"),
    });
  });
});

describe("frequencies", () => {
  it.each([
    '{"010": 7, "100": 101, "111": 0}',
    "# run 1\n{'010': 7, '100': 101}",
    "Counter({'010': 7, '100': 101})",
    "{(0, 1, 0): 7, (1, 0, 0): np.int64(101)}",
    '{"shots": 108, "counts": {"010": 7, "100": 101}}',
    '[{"010": 7}, {"100": 101}]',
    "[('010', 7), ('100', 101)]",
    '[{"bitstring": "010", "count": 7}, {"bitstring": "100", "count": 101}]',
    '[{"sample": {"x2": 1}, "energy": 3, "num_occurrences": 7}, {"sample": [1, 0, 0], "num_occurrences": 101}]',
    '{"samples": ["010", "100"], "counts": [7, 101]}',
    "probability,count,bits\n0.1,7,010\n0.9,101,100",
    "  x1 x2 x10 energy num_oc.\n1  0  1   0   -2.0       7\n0  1  0   0   -1.0     101",
  ])("%j counts", (text) => expect(read(text).samples).toBe("010 7, 100 101"));

  it.each([
    '{"010": 0.75, "100": 0.25}',
    "bitstring,probability\n010,0.75\n100,0.25\n111,0",
    "x1;x2;x10;Prob\n0;1;0;0,75\n1;0;0;0,25",
    "state,weight,frequency\n010,9,75%\n100,8,25%",
  ])("%j weighs", (text) => expect(read(text)).toEqual({ samples: "010 0.75, 100 0.25", notices: "" }));

  it("a count that looks like a bit string is a count", () => {
    expect(read("shots,outcome\n100,010\n101,001").samples).toBe("010 100, 001 101");
  });

  it.each([
    ["bits,prob\n010,0.5\n100,0.25", "add up to 0.75"],
    ["bits,weight\n010,5\n100,2", "if it is their value, rename it"],
    ["bits,chance\n010,0.5\n100,0.5", '"chance" adds up to 1, but is not used'],
    ["X1,X2,X10\n0,1,0", 'the column "X1" is taken for the variable "x1"'],
  ])("%j draws a notice", (text, notice) => expect(read(text).notices).toContain(notice));

  it.each([
    ['{"0100": 7}', /4 bits in "0100", but the model has 3 variables/],
    ['{"010": -0.1}', /must be a number from 0/],
    ["bits,count\n010,2.5", /line 2: a count must be a whole number/],
    ["bits,count\ntext,number\n010,2", /line 2: there are two rows of headings/],
    ["bits,count\n0100,2", /bit strings of length 3/],
    ['{"samples": ["010", "100", "111"], "counts": [7, 1]}', /3 samples, but "counts" has 2/],
    ["  x1 ... x10 energy num_oc.\n0  1 ...   0   -1.0       1", /left out part of the table/],
    ["  x1 x2 x10 energy num_oc.\n0  1  0  0  -1.0  1\n['BINARY', 2 rows, 2 samples, 3 variables]", /counts 2 rows/],
    ["X1 1", /no variable "X1", but it has "x1"/],
  ])("%j is refused", (text, message) => expect(() => read(text)).toThrow(message));
});

describe("names", () => {
  it("are found in either Unicode form, and tuples however they are spaced", () => {
    const [whole, apart] = ["zo\u00eb", "zoe\u0308"];
    for (const [own, given] of [
      [whole, apart],
      [apart, whole],
      ["(0, 1)", "(0,1)"],
      ["(a,1)", "('a', 1)"],
    ]) {
      for (const text of [`${given} 1\nb 0`, JSON.stringify({ [given]: 1 }), `b,"${given}"\n0,1`]) {
        expect(read(text, over([own, "b"])).samples).toBe("10 1");
      }
    }
    expect(read(`${apart} 1`, over([whole, apart])).samples).toBe("01 1");
  });

  it("may count from 0 where a matrix counts from 1, if all are given", () => {
    const matrix = over(["1", "2", "3"]);
    expect(read("{0: 1, 1: 0, 2: 1}", matrix)).toEqual({
      samples: "101 1",
      notices: expect.stringContaining("moved up by 1"),
    });
    expect(() => read("{0: 1, 2: 1}", matrix)).toThrow(/no variable "0"/);
  });

  it("may be the literals of a pseudo-Boolean solver", () => {
    expect(read("c done\no 3\ns OPTIMUM FOUND\nv x1 -x2\nv x10\n").samples).toBe("101 1");
  });

  it("may include a continuous variable that follows from the others", async () => {
    const { model } = await parseModel("min\n a + t + b\nst\n t - 2.5 a >= 0\nbinary\n a b\nend\n");
    for (const text of [
      "t 2.5\na 1\nb 0",
      "1 2.5 0",
      "1 0",
      "t,a,b\n2.5,1,0",
      '{"solution": {"a": 1, "t": 2.5, "b": 0}}',
    ]) {
      expect((await gradeSamples(model, parseSolutions(text, model).samples, {})).summary.mean).toBe(3.5);
    }
  });
});

describe("the command and the library", () => {
  const folder = scratch();

  it("weigh the mean and the share by probability", () => {
    writeFileSync(join(folder, "m.lp"), "min\n 4 x2 - 2 x1 - x0\nbinary\n x0 x1 x2\nend\n");
    writeFileSync(join(folder, "p.json"), '{"011": 0.75, "001": 0.25}');
    const { run, json } = commandIn(folder);
    const args = ["evaluate", "m.lp", "p.json", "--order", "natural", "--reverse-bits"];
    expect(json(...args).summary).toEqual({
      samples: 2,
      feasible: 2,
      optimal: 1,
      optimalShare: 0.75,
      best: -3,
      mean: -2.5,
    });
    expect(run(args).stdout).toMatch(/Weight.*0\.75.*Optimal +1 \(75.* by weight\)/s);
  });

  it("take the same options, and counts as an object", async () => {
    const model = Model.fromMatrix(
      [
        [1, 0],
        [0, 2],
      ],
      { names: ["b", "a"] },
    );
    const notices = [];
    const meanOf = async (sample, options) =>
      (
        await evaluate(model, [sample, sample], {
          solve: false,
          onNotice: (notice) => notices.push(notice),
          ...options,
        })
      ).summary.mean;
    expect(await meanOf([1, 0], { order: "natural" })).toBe(2);
    expect(await meanOf({ 10: 3, "00": 1 }, { order: "model", reverseBits: true })).toBe(1.5);
    expect(notices).toEqual([]);
    expect([await meanOf([1, 0]), notices]).toEqual([1, [expect.stringContaining("model's order (b, a)")]]);
  });
});
