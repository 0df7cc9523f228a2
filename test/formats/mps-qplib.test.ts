import { describe, expect, test } from "vitest";
import { MPS, QPLIB } from "./samples.js";
import { objective, optimum, read, refusal, rows } from "./support.js";

const ranges = async (text) =>
  (await read(text)).model.variables.map(({ lower, upper }) => `${lower}..${upper}`).join(" ");

describe("MPS", () => {
  const withQuadratic = (section) => MPS.replace("QUADOBJ\n    x y -4\n", section);
  const withBounds = (bounds) => MPS.replace(" BV bnd x\n UP bnd y 4\n", bounds);

  test.each(["QUADOBJ\n y y 6\n y x -4\n", "QMATRIX\n y x -4\n y y 6\n x y -4\n", "QSECTION cost\n x y -4\n y y 6\n"])(
    "%j means x'Qx/2, and the constant is minus the right-hand side, also when maximising",
    async (section) => {
      expect(await objective(withQuadratic(section))).toBe("3 x, -4 x*y, 2 y, 3 y*y, 10");
    },
  );

  test("QCMATRIX is not halved", async () => {
    expect(await rows(withQuadratic("QCMATRIX cap\n x y 1.5\n y x 1.5\n y y 2\n"))).toEqual([
      "1 x, 3 x*y, 1 y, 2 y*y <= 3",
    ]);
  });

  test.each([
    ["L", "-2", "1 <= 1 x, 1 y <= 3"],
    ["G", "-2", "3 <= 1 x, 1 y <= 5"],
    ["E", "2", "3 <= 1 x, 1 y <= 5"],
    ["E", "-2", "1 <= 1 x, 1 y <= 3"],
  ])("a row of type %s with the range %s", async (type, range, row) => {
    const text = MPS.replace("L cap", `${type} cap`).replace("BOUNDS", `RANGES\n cap ${range}\nBOUNDS`);
    expect(await rows(text)).toEqual([row]);
  });

  test("the sense comes from OBJSENSE, or from PuLP's comment", async () => {
    const plain = MPS.replace("OBJSENSE\n    MAX\n", "");
    const texts = [plain, `*SENSE:Maximize\n${plain}`, MPS.replace("\n    MAX", " MAXIMIZE")];
    expect(await Promise.all(texts.map((text) => optimum(text)))).toEqual(["9", "16", "16"]);
  });

  test("bounds of every type", async () => {
    expect(await ranges(withBounds(" LI b x -2\n UI b x 2.5\n FX b y 3\n"))).toBe("-2..2 3..3");
    expect(await ranges(withBounds(" BV x\n UP y -1\n LO y -3\n"))).toBe("0..1 -3..-1");
    expect(await ranges(withBounds(""))).toBe("0..1 0..1");
    expect((await read(withBounds(""))).notices).toContain("are binary");
  });

  test.each([
    [withQuadratic("QUADOBJ\n x y 1\n y x 1\n"), 'line 17: QUADOBJ must list one triangle, but has "x" and "y" twice'],
    [withQuadratic("QMATRIX\n x y 1\n"), "QMATRIX must be symmetric"],
    [withQuadratic("QMATRIX\n x y 1\n y x 2\n"), "QMATRIX must be symmetric"],
    [withQuadratic("QUADOBJ\n x z 1\n"), 'line 18: the column "z" is not in COLUMNS'],
    [withQuadratic("PWLOBJ\n x 0 1\n"), "PWLOBJ is not supported"],
    [withBounds(" BV bnd x\n FR bnd y\n"), '"y" is an unbounded integer'],
    [withBounds(" BV bnd x\n UP bnd y -1\n"), '"y" is an unbounded integer'],
    [withBounds(" SC bnd x 4\n"), '"SC" is not supported'],
    [MPS.replace("    m1 'MARKER' 'INTORG'\n", ""), '"y" is continuous'],
    [MPS.replace("ENDATA\n", ""), "the file ends where ENDATA should be"],
    [MPS.replace("x cost 3", "x price 3"), 'line 9: the row "price" is not in ROWS'],
  ])("%#: a faulty file is refused", async (text, message) => {
    expect(await refusal(text)).toContain(message);
  });
});

describe("QPLIB", () => {
  const lines = (text) => text.replaceAll("|", "\n");

  test("a quadratic entry adds half its value, once, and an overflowing infinity frees a side", async () => {
    expect([await objective(QPLIB), await rows(QPLIB)]).toEqual([
      "1 1, 4 1*2, 1 2, -2 2*3, 2.5 3, 10",
      ["1 1, 1 2, 1 3 <= 2"],
    ]);
  });

  test("the draft of 2018 has bare comments, and no count of constraints for bounds alone", async () => {
    const text =
      "! a\n% b\nold  a name|QBB  binary|Minimize|2  variables||1 # H|1 2 6|0.0 default g|0|0.0 value of f|1.0E19|0|0|0|0|0";
    expect(await objective(lines(text))).toBe("3 1*2");
  });

  test("the type says which sections there are", async () => {
    const start = "n|LGQ|minimize|2|1|1|0|0|1|1 2 1 4|1|1 1 1|1e19|3|0|1e20|0|-1|0|2|1|2 1|1|1|2 2";
    const text = lines(`${start}|0|0|0|0|0|0|2|1 k|2 b|1|1 row`);
    expect([await ranges(text), await rows(text)]).toEqual(["-1..2 0..1", ["3 <= 1 k, 2 k*b"]]);
    expect(await refusal(lines(`${start.replace(/1\|1\|2 2$/, "0|0")}|0|0|0|0|0|0|0|0`))).toContain(
      '"1" is continuous',
    );
    expect(await refusal(QPLIB.replace("QBL", "QBN"))).toContain("line 6");
    expect(await refusal(QPLIB.slice(0, 140))).toContain("cut short");
  });
});
