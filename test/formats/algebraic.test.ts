/** LP and MPS files as modelling tools write them, with logical constraints, continuous variables and loose bounds. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { quadraticForm } from "../../src/model/quadratic-form.js";
import { runSolve } from "../../src/solve/run.js";
import { objective, read, refusal } from "./support.js";

const WRITERS = join(PACKAGE_FOLDER, "test", "fixtures", "writers");
const written = (file: string) => readFileSync(join(WRITERS, file), "utf8");
const solved = async (text: string, options = {}) => runSolve((await read(text, options)).model, { threads: 1 });

/** GLPK writes no sense into an MPS file, and PuLP no constant into either kind. */
const OPTIMA = {
  dimod: -6.5,
  glpk: 3.5,
  "glpk.mps": 3,
  "glpk-constant": 1,
  gurobi: 9.5,
  "gurobi-cubic": 1,
  "gurobi-nl": -3,
  "gurobi-nl2": -1,
  highs: 13,
  pulp: 13,
  scip: 9,
  "scip.pip": 4,
};

test.each(readdirSync(WRITERS).filter((file) => /\.(lp|mps|pip)$/.test(file)))(
  "%s, as it was written",
  async (file) => {
    const objective = OPTIMA[file] ?? OPTIMA[file.split(".")[0]];
    expect(await solved(written(file), { file })).toMatchObject({ status: "optimal", objective });
  },
);

describe("LP files", () => {
  const lp = (text: string) => `${text.replaceAll("|", "\n")}\n`;

  test.each([
    ["max| 2 bin + gen|st| bin + gen <= 3|bounds| bin <= 2|gen| bin| gen|end", 5],
    ["max| 2 bin + x|st|bin + x <= 3|gen|x|bin|bin|end", 4],
    ["max| 2 max +| min + st|Subject To| max + min <= 1|Binaries|max min|st|End", 3],
    ["max| end + 2 int|st| end + int <= 4|Bounds|int <= 1|Generals|end|int|End", 5],
    ["max| x + gen|st| x + gen <= 1.5| n <= 0|bin| x|gen| n|end", 1.5],
    ["max| x|st| 1st-row[a,b]: x + y <= 1| a+b: y >= 1|bin| x y|end", 0],
    ["max| x + y|st|Lazy Constraints 3| x + y <= 1|bin| x y|end", 1],
    ["max| a + b + c|st|bin| a b c|General Constraints| a = OR(b,c)| g: b = AND (a,b)|sos| S1:: b:1 c:2|end", 2],
  ])("%s", async (text, optimum) => {
    expect((await solved(lp(text))).objective).toBe(optimum);
  });

  test("2e1 is a number, unless it can only be meant as a coefficient and a variable", async () => {
    const withGoal = (goal: string, names: string) => lp(`min| ${goal}|st| e3: x <= 1e2|bin| x ${names}|end`);
    expect(await objective(withGoal("2e1 x + 3e1 + 4e2a*x + 1e3", "e1 e2a"))).toBe("20 x, 4 x*e2a, 3 e1, 1000");
    expect(await objective(withGoal("x + 3e1 \\ e1", ""))).toBe("1 x, 30");
  });

  test.each([
    ["min| z|st| z - 2 a >= 1| z + 3 a >= 2.5|bin| a|end", { z: 2.5, a: 0 }],
    ["min| 2 up + 3 down|st| 4 n - up + down = 9|bounds| n <= 5|gen| n|end", { up: 0, down: 1, n: 2 }],
    ["max| z|st| z - 2 t = 1| t - 0.25 a = 0|bin| a|end", { z: 1.5, t: 0.25, a: 1 }],
    ["max| z|st| 3 z - a - b = 0|bin| a b|end", { z: 2 / 3, a: 1, b: 1 }],
  ])("the continuous variables of %s", async (text, solution) => {
    expect(await solved(lp(text))).toMatchObject({ status: "optimal", solution });
  });

  test.each([
    ["x^2 + y^2 <= 30", "-5..5 -5..5"],
    ["x^2 - 6 x <= 0| y - 2 x = 1", "0..6 1..13"],
    ["x * y <= 12| x >= 2| y >= 3", "2..4 3..6"],
    ["x - y <= 0| y <= 7.5| x + y >= 10", "3..7 3..7"],
    ["6 x + 6 y + 2 a + 3 b = 1|bin| a b", "infeasible"],
    ["2 x + 2 y <= 5| -2 y - 2 x <= -5", "infeasible"],
    ["x - 2 y = 0| x - 2 k = 1|gen| k", "infeasible"],
    ["6 x + 9 y = 4", "infeasible"],
    ["0.2 x + 0.4 y = 0.5", "infeasible"],
    ["1 <= 4 x + 8 x * y <= 3", "infeasible"],
    ["3 x + 5 y = 2| x >= 0| y >= 0", "infeasible"],
  ])("free integers under %s are %s", async (rows, ranges) => {
    const { model, isInfeasible } = quadraticForm(
      (await read(lp(`min| x + y|st| ${rows}|bounds| x free| y free|gen| x y|end`))).model,
    );
    expect(
      isInfeasible ? "infeasible" : model.variables.map(({ lower, upper }) => `${lower}..${upper}`).join(" "),
    ).toBe(ranges);
  });

  test.each([
    [
      "max| z|st| z - a >= 0|bin| a|end",
      'line 2: the variable "z" is continuous, and improves the objective without end',
    ],
    ["max| a|st| z * a <= 1|bin| a|end", '"z" is continuous and occurs in a product'],
    ["max| x + y|st| x + y <= 1|end", '"x" is continuous'],
    ["max| x + y|st| x + y <= 1|bin| x", "is it cut short?"],
    ["max| a|st| n = 1 -> a <= 0|bounds| n <= 3|gen| n|bin| a|end", 'line 4: "n" must be binary'],
    ["max| a|st| b = 1 <-> a <= 0|bin| a b|end", 'only "->" is supported'],
    ["max| a|st|bin| a b|General Constraints| a = MAX ( b , 0 )|end", 'line 7: the general constraint "MAX"'],
    ["max| a|st|bin| a|Nonlinear Objective|( SIN , -1 , -1 ) ( VARIABLE , a , 0 )|end", '"SIN" is not a polynomial'],
    ["max| a|st|bin| a|semi-continuous| a|end", "semi-continuous variables are not supported"],
  ])("%s is refused", async (text, message) => {
    expect(await refusal(lp(text))).toContain(message);
  });
});

test("in an MPS file, $ opens a comment unless it starts a name", async () => {
  const text =
    "ROWS\n N $obj $goal\nCOLUMNS\n $x $obj -2 $note\n y $obj -1 $ note\nBOUNDS\n BV b $x $bit\n UI b y 3 $3\nENDATA\n";
  expect(await objective(text)).toBe("-2 $x, -1 y");
});
