import { expect, test } from "vitest";
import { WRITER_NAMES } from "../../src/formats/common/names.js";
import { writeModel } from "../../src/formats/write.js";
import { binary, spin } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";
import { forAll, models } from "../support/random-models.js";
import { GRAPH } from "./samples.js";
import { messageOf, optimum, optimumOf, read, refusal, rowOf, termsOf } from "./support.js";

const weights = ["mixed", "ties", "decimals", "wide", "long"];

async function write(model, format) {
  const notices = [];
  const text = [...(await writeModel(model, format, { onNotice: (notice) => notices.push(notice) }))].join("");
  return { text, notices: notices.join("\n") };
}

function modelOf(variables) {
  const objective = polynomial();
  for (const i of variables.keys()) addTerm(objective, i + 1, i);
  const constraints = variables.map(({ name }, i) => {
    const body = polynomial();
    addTerm(body, 1, i);
    return { name, body, lower: null, upper: i % 2 };
  });
  return { sense: "max", variables, objective, constraints };
}

test.each(WRITER_NAMES)("%s reads back to the same sense and optimum, with no format named", async (format) => {
  for (const rows of format === "rudy" || format === "qbsolv" ? [0] : [0, 3]) {
    await forAll(models({ bits: 6, rows, weights }), 80, async (model) => {
      const back = await read((await write(model, format)).text);
      expect([back.format, back.model.sense, optimumOf(back.model)]).toEqual([format, model.sense, optimumOf(model)]);
    });
  }
});

test("json gives back the same model, and is JSON that any parser keeps exact", async () => {
  const shown = ({ variables, objective, constraints }) => {
    const names = variables.map(({ name }) => name);
    return [variables, termsOf(objective, names), constraints.map((row) => row.name + rowOf(row, names))];
  };
  await forAll(models({ bits: 8, rows: 3, weights }), 60, async (model) => {
    const { text } = await write(model, "json");
    expect(shown((await read(JSON.stringify(JSON.parse(text)))).model)).toEqual(shown(model));
  });
});

const AWKWARD = ["1", "x1", "a b", "a_b", "end", "st", "free", "obj", "x[0]", "é", "a\nEnd", "", "p\u2028q", "2: z"];

test("json keeps any name", async () => {
  expect((await read((await write(modelOf(AWKWARD.map(binary)), "json")).text)).names).toEqual(AWKWARD);
});

test.each(["lp", "bc"])("awkward names do not break %s", async (format) => {
  const model = modelOf(AWKWARD.map(binary));
  expect(await optimum((await write(model, format)).text)).toBe(optimumOf(model));
});

test("lp keeps the order and the names that it can, and tells of the rest", async () => {
  const { text, notices } = await write(modelOf(AWKWARD.slice(0, 10).map(binary)), "lp");
  expect((await read(text)).names).toEqual(["x1_2", "x1", "a_b_2", "a_b", "xend", "xst", "xfree", "obj", "x[0]", "é"]);
  expect(notices).toContain("5 names changed");
  expect(text).toContain("\\ a_b_2 stands for a b\n");
});

test("spins and integers become bits, with a legend", async () => {
  const { text, notices } = await write(modelOf([spin("s"), { name: "k", lower: -1, upper: 4, spin: false }]), "bc");
  expect(text).toContain("s = -1 + 2 s_bit0\n");
  expect(text).toContain("k = -1 + 1 k_bit0 + 2 k_bit1 + 2 k_bit2\n");
  expect((await read(text)).names).toEqual(["s_bit0", "k_bit0", "k_bit1", "k_bit2"]);
  expect(notices).toContain("2 variables written as 0/1 bits");
});

test("bc has whole numbers on the right, since BiqCrunch cuts them", async () => {
  const { model } = await read("max\n x + y\nst\n x + 0.5 y <= 1.25\nbin\n x y\nend\n");
  expect((await write(model, "bc")).text).toContain("\n125\n");
});

test("a graph is written as itself, and a QUBO with one more vertex and a note at the end", async () => {
  expect(await write((await read("3 2\n1 2 3\n2 3 -1\n")).model, "rudy")).toEqual({
    text: "3 2\n1 2 3\n2 3 -1\n",
    notices: "",
  });
  const { text, notices } = await write((await read("min\n 5 - 3 x\nbin\n x\nend\n")).model, "rudy");
  expect(text).toBe("2 1\n1 2 3\n# biqsolve-objective 1: 5 - value\n");
  expect(notices).toMatch(/no names[\s\S]*vertex 2 is added[\s\S]*only biqsolve obeys/);
});

test("the note on the objective is versioned", async () => {
  expect(await optimum(`${GRAPH}# biqsolve-objective 1: 10 - value\n`)).toBe("4.5");
  expect(await refusal(`${GRAPH}# biqsolve-objective 2: twice the value\n`)).toContain(
    "line 7: this biqsolve-objective comment",
  );
});

test("a writer refuses what it cannot hold, before any text", async () => {
  const model = modelOf([binary("a")]);
  for (const format of ["rudy", "qbsolv"])
    expect(await messageOf(writeModel(model, format))).toContain("holds no constraints");
  expect(await messageOf(writeModel(model, "mps"))).toContain("the choices are json, lp, bc, rudy, qbsolv");
});
