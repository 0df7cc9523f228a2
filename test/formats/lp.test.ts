import { describe, expect, test } from "vitest";
import { parseExpression, parseRelation } from "../../src/formats/lp/expression.js";
import { InputError } from "../../src/model/errors.js";
import { objective, optimum, read, refusal, rowOf, rows, termsOf } from "./support.js";

const lp = (goal, constraints = "", rest = "Binary\n x y") =>
  `Minimize\n ${goal}\nSubject To\n ${constraints}\n${rest}\nEnd\n`;
const ranges = async (text) =>
  (await read(text)).model.variables.map(({ name, lower, upper }) => `${lower} ${name} ${upper}`);

describe("LP files", () => {
  test.each([
    ["obj: x + [ 6 x * y + 4 y ^ 2 ] / 2", "1 x, 3 x*y, 2 y*y"],
    ["[ 6 x * y ]\n/2", "3 x*y"],
    ["- [ x^2 ]/2", "-0.5 x*x"],
    ["[2x*y]/2", "1 x*y"],
    ["20 x * y - - 3x + -y", "3 x, 20 x*y, -1 y"],
    ["0 + [ -3 x * x ]/2 + 2.5", "-1.5 x*x, 2.5"],
    ["1e-05 x + 2E+1y \\ 7 x\n + .5", "0.00001 x, 20 y, 0.5"],
    ["obj:", ""],
  ])("the objective %j", async (goal, terms) => {
    expect(await objective(lp(goal))).toBe(terms);
  });

  test("a line may break between any two tokens", async () => {
    const goal = "- 2 x - [ 6 x * y - y ^ 2 ] / 2 + 1".replaceAll(" ", "\n");
    const text = lp(goal, "c: 2 x + [ x * y ] >= - 1".replaceAll(" ", "\n"));
    expect([await objective(text), await rows(text)]).toEqual(["-2 x, -3 x*y, 0.5 y*y, 1", ["-1 <= 2 x, 1 x*y"]]);
  });

  test("a line may be very long", async () => {
    expect(await objective(lp(`${"+ 1 x ".repeat(50_000)}+ 0 y`))).toBe("50000 x");
  });

  test("brackets with no /2 are not halved, and in the objective that draws a notice", async () => {
    const text = lp("- [ 4 x * y ]", "c: [ 4 x * y ] <= 3");
    expect([await objective(text), await rows(text)]).toEqual(["-4 x*y", ["4 x*y <= 3"]]);
    expect((await read(text)).notices).toContain("not halved");
    expect((await read(lp("x", "c: [ 4 x * y ] <= 3"))).notices).toBe("");
  });

  test.each([
    ["x + y < 1\n -x => -2\n c: x =< 3 d: y == 1", ["1 x, 1 y <= 1", "-2 <= -1 x", "1 x <= 3", "1 <= 1 y <= 1"]],
    ["-1 <= x - y <= 2\n r: 3 >= x >= 1\n 1 <= y", ["-1 <= 1 x, -1 y <= 2", "1 <= 1 x <= 3", "1 <= 1 y"]],
    ["0 x >= 1\n - y <= 0", ["1 <= ", "-1 y <= 0"]],
    ["bounds: x + 2 <= 1e30\n 7: y >= -inf", ["1 x, 2", "1 y"]],
  ])("the rows %j", async (constraints, expected) => {
    expect(await rows(lp("x + y", constraints))).toEqual(expected);
  });

  test.each(["Maximize", "MAXIMISE", "max", "maximum", "max:"])("%s is obeyed", async (word) => {
    expect(await optimum(`${word}\n 2 x\nbin\n x\nend`)).toBe("2");
  });

  test("names are kept, whatever their program", async () => {
    const names = ["x[0]", "y[a,1]", "z#1#2", "__Off@a", "w(1,2)", "e1", "größe", "binx", "a.b"];
    const text = lp(`${names.join(" + ")} + [ 2 x[0]*y[a,1]]/2`, "", `Binaries\n${names.join("\n")}`);
    expect((await read(text)).names).toEqual(names);
    expect(await objective(text)).toContain("1 x[0]*y[a,1]");
  });

  test("bounds are rounded inwards, and narrow a binary", async () => {
    const bounds = "Bounds\n -2.5 <= a <= 3.5\n b <= 4\n 5 >= c\n c >= 2\n d = 1\n -inf <= e <= 7\n f free";
    const text = lp("a + b + c + d + e + f", "", `${bounds}\nGenerals\n a b c\nBinaries\n d e f\nsemi\nSOS`);
    expect(await ranges(text)).toEqual(["-2 a 3", "0 b 4", "2 c 5", "1 d 1", "0 e 1", "0 f 1"]);
  });

  test("a continuous variable is fine when it is fixed", async () => {
    expect(await optimum(lp("14 k - x", "", "Bounds\n k = 1\nBinary\n x"))).toBe("13");
    expect(await optimum(lp("14 k - x", "one: k = 1.0", "Binary\n x"))).toBe("13");
    const text = lp("4 k + [ 2 k * x + 8 k^2 ]/2", "k + x >= 1", "Bounds\n k = 0.5\nBinary\n x");
    expect([await objective(text), await rows(text)]).toEqual(["0.5 x, 3", ["1 <= 1 x, 0.5"]]);
  });

  test.each([
    [lp("x + flow + y"), 'line 2: the variable "flow" is continuous'],
    [lp("x + n", "", "Binary\n x\nGeneral\n n"), 'the variable "n" is an unbounded integer'],
    [lp("n", "", "Bounds\n n <= 1e30\nGeneral\n n"), 'the variable "n" is an unbounded integer'],
    [lp("n", "", "Bounds\n n <= 1e15\nGeneral\n n"), '"n" has too large a bound'],
    [lp("n", "", "Bounds\n 0.2 <= n <= 0.8\nGeneral\n n"), '"n" has no whole value'],
    [lp("x y"), 'line 2: expected a sign, or a section such as "Subject To", found "y"'],
    [lp("[ x^1.5 ]/2"), "an exponent must be a whole number"],
    [lp("[ x * y"), 'expected a sign or "]"'],
    [lp("NaN x"), 'found "NaN"'],
    [lp("1,5 x"), "decimal point"],
    [lp(`${"[".repeat(9999)}x`), "nested too deeply"],
    [lp("x", "x <= 3 y\n - x >= 0"), "line 4: expected the row to end"],
    [lp("x", "x = 2 -> y = 0"), "line 4: an indicator's variable must be compared with 0 or 1"],
    [lp("x", "", "SOS\n s1: S3:: x:1 y:2"), 'of type S1 or S2, not "S3"'],
    ["Minimize\n x\nSubject To\n x >= 1\n", "expected End, found the end of the file"],
    [`${lp("x + y")}x >= 1\n`, 'goes on after "End"'],
  ])("%#: a faulty file is refused", async (text, message) => {
    expect(await refusal(text)).toContain(message);
  });
});

describe("expressions in code", () => {
  const names = ["a", "b", "x[1, 2]", "max"];
  const indexOf = (name) => {
    if (!names.includes(name)) throw new InputError(`no variable ${name}`);
    return names.indexOf(name);
  };

  test.each([
    ["3 a*b - 2*a + 0.1", "-2 a, 3 a*b, 0.1"],
    ["(a + b - 1)^2", "-2 a, 1 a*a, 2 a*b, -2 b, 1 b*b, 1"],
    ["2(a - 1) * -(b + 3)/4", "-1.5 a, -0.5 a*b, 0.5 b, 1.5"],
    ["max + x[1, 2]**2", "1 x[1, 2]*x[1, 2], 1 max"],
    ["-2^2 + 1/8 a + b/0.5", "0.125 a, 2 b, -4"],
  ])("%s", (text, terms) => {
    expect(termsOf(parseExpression(text, indexOf), names)).toBe(terms);
  });

  test.each([
    ["a + 1 <= 2 b - 3", "1 a, -2 b <= -4"],
    ["2 >= a + b + 1", "1 a, 1 b <= 1"],
    ["a*b == 0", "0 <= 1 a*b <= 0"],
    ["3 >= a - 1 >= -1", "0 <= 1 a <= 4"],
  ])("%s", (text, row) => {
    expect(rowOf(parseRelation(text, indexOf), names)).toBe(row);
  });

  test.each([
    ["a + c <= 1", "no variable c"],
    ["a b <= 1", 'found "b", in "a b <= 1"'],
    ["a", "found the end"],
    ["a < 1", 'found "<"'],
    ["a != b", 'found "!="'],
    ["a/3 <= 1", "no exact decimal result"],
    [`${"(".repeat(60)}9${")^2".repeat(60)} <= a`, "too many digits"],
    ["a/0 <= 1", "division by zero"],
    ["0 <= a >= 1", "a range must"],
    ["b <= a <= 1", "a range must"],
  ])("%s is refused", (text, message) => {
    expect(() => parseRelation(text, indexOf)).toThrow(message);
  });
});
