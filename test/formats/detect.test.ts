import { expect, test } from "vitest";
import { FORMAT_NAMES } from "../../src/formats/common/names.js";
import { GRAPH, SAMPLES } from "./samples.js";
import { optimum, optimumOf, read, refusal } from "./support.js";

test("every format of text has a sample", () => {
  expect(new Set([...SAMPLES.map(({ format }) => format), "numpy"])).toEqual(new Set(FORMAT_NAMES));
});

test.each(SAMPLES)(
  "$format is read, by name and by detection",
  async ({ format, file, text, named, optimum: best }) => {
    expect(await optimum(text, { format })).toBe(best);
    if (named) return expect(await refusal(text)).toContain(`--format ${format}:`);
    const reading = await read(text, { file });
    expect([reading.format, optimumOf(reading.model), reading.notices]).toEqual([format, best, ""]);
  },
);

test.each(SAMPLES)(
  "$format reads the same however its lines are dressed",
  async ({ format, file, text, named, optimum: best }) => {
    const options = named ? { format } : { file };
    for (const end of ["\r\n", "\r", " \t\n", "\n\n"])
      expect(await optimum(text.replaceAll("\n", end), options)).toBe(best);
    for (const other of [`\ufeff${text}`, `\n\n${text}`, text.trimEnd(), `${text}\x1a`, text.replaceAll(" ", "\t")]) {
      expect(await optimum(other, options)).toBe(best);
    }
  },
);

test.each([
  ["3 2\n1 1 5\n1 2 3\n", ["biqmac", "biqbin-ew", "rudy"]],
  ["p edge 2 1\ne 1 2\n", ["dimacs-clique", "dimacs-mis"]],
  ["0 1 2\n0 2 1\n1 2 3\n2 3 1\n", ["edge-list", "dimod", "k-cluster"]],
  ["2 1\n1 2\n", ["matrix", "rudy"]],
  ["3 2 2\n1 2 0.5\n2 3 0.5\n", ["matrix", "k-cluster"]],
  ["3 2 4\n1 2 0.5\n2 1 0.5\n1 3 0.5\n3 1 0.5\n", ["k-cluster"]],
  ["%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", ["adjacency", "mtx"]],
  ["source,target,weight\n1,1,4\n1,2,3\n", ["edge-list", "dimod"]],
])("%j is refused with the formats that fit", async (text, formats) => {
  const message = await refusal(text);
  for (const format of formats) expect(message).toContain(`--format ${format}:`);
});

test.each([
  ["3 3\n1 2 1\n1 3 1\n2 3 1\n", "rudy"],
  ["2 2\n0 1 1 2\n1 1 0 1\n", "jobshop"],
  ["2 10\n0 1\n1 0\n0 5\n5 0\n", "qaplib"],
  ["3 56\n0 1 2\n1 0 3\n2 3 0\n0 4 5\n4 0 6\n5 6 0\n", "qaplib"],
  ["2\n0 1\n1 0\n0 5\n5 0\n", "qaplib"],
  ["2\n-1 2\n0 -1\n", "matrix"],
  ["-1 2\n0 -1\n", "matrix"],
  ["1 2 3\n4 5 6\n7 8 9\n", "matrix"],
  ["2\n2 1\n1 2 3\n2 1\n1 1 4\n", "orlib"],
  ["1\n0\n1\n3\n0 1 1 2 1\n", "bc"],
  ["Max cut of a pair\n2 1\n1 2 1\n", "rudy"],
])("the shape of %j shows %s", async (text, format) => {
  expect((await read(text)).format).toBe(format);
});

test("the name decides between a graph and a QUBO, also behind .gz", async () => {
  expect((await read(GRAPH, { file: "G.SPARSE.gz" })).format).toBe("biqmac");
  expect((await read(GRAPH, { file: "g.sparse.mc" })).format).toBe("rudy");
  expect(await refusal("0 1 2\n0 2 1\n1 2 3\n", { file: "a.coo" })).toContain("vartype");
});

test("the reading is stated, with the sense that is used", async () => {
  expect((await read(GRAPH)).description).toBe("Max-Cut graph, 4 vertices, 5 edges, maximise");
  const { description, model } = await read(GRAPH, { sense: "min" });
  expect([description, optimumOf(model)]).toEqual(["Max-Cut graph, 4 vertices, 5 edges, minimise", "0"]);
});

test.each([
  ["", {}, "the file is empty"],
  ["# nothing\n", {}, "nothing but comments"],
  ["Dear reader,\nhello\n", {}, "line 1: this is in no known format"],
  ['{"status": "optimal"}', {}, "this JSON is not a model"],
  [GRAPH, { format: "toString" }, 'unknown format "toString"; the formats are rudy'],
  [GRAPH, { problem: 2 }, "holds one problem"],
  [GRAPH, { problem: 0.5 }, "whole number"],
  [GRAPH, { sense: "up" }, '"min" or "max"'],
  ["2 2\n0 1 1 2\n1 1 0 1\n", { sense: "max" }, "makespan cannot be maximised"],
])("%j with %j is refused", async (text, options, message) => {
  expect(await refusal(text, options)).toContain(message);
});

test("control characters from a file never reach a terminal", async () => {
  const message = await refusal("2 1\n1 2 x\x7f\x9b31m\n", { file: "a\x1b[2J" });
  expect(message).toBe('a\\u001b[2J, line 2: expected a weight, found "x\\u007f\\u009b31m" (read as rudy)');
});
