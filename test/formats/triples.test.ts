import { describe, expect, test } from "vitest";
import { BC, GRAPH } from "./samples.js";
import { objective, optimum, read, refusal, rows } from "./support.js";

describe("graphs", () => {
  test.each([
    ["0 0\n", "0", 0],
    ["1 0", "0", 1],
    ["2 0\n", "0", 2],
    ["2 1\n2 1 7\n", "7", 2],
    ["5 1\n1 2 0\n", "0", 5],
    ["# one\nc two\n% three\n3 2 # four\n\n1 2 3.0\n// five\n+2 3 .5e1  \n", "8", 3],
    ["MAX-CUT 3 2\nc comment\n1 2 1\n2 3 1\n", "2", 3],
    ["4 3\n1 2\n2 3\n3 4\n", "3", 4],
    ["3 2\n1 2 0.1\n2 3 0.2\n", "0.3", 3],
    ["2 1\n1.0e+00 2.0e+00 12345678901234567890.5\n", "12345678901234567890.5", 2],
    ["3\xa02\n1 2 \u22124\n2 3 1\n", "1", 3],
    ["3,2,\n1,2,1.5\n2,3,1\n,,\n", "2.5", 3],
    ['My graph;;\n3;2;\n"1";"2";"1,5"\n2;3;1\n', "2.5", 3],
    ["3 2\n1 2 1,5\n2 3 1\n", "2.5", 3],
  ])("%j just works", async (text, best, vertices) => {
    expect([await optimum(text), (await read(text)).names.length]).toEqual([best, vertices]);
  });

  test("the weight is the third number, and vertices keep their numbers", async () => {
    expect(await objective("3 1\n3 2 7\n")).toBe("7 2, -14 2*3, 7 3");
  });

  test("long runs of plain lines read as single lines do, and faults in them keep their line", async () => {
    const weights = ["-0", "007", "-123456789012345", "3 ", "9007199254740993"];
    const edges = Array.from(
      { length: 5000 },
      (_, e) => ` ${(e % 70) + 1}\t${(e % 29) + 71} ${e % 1000 ? weights[e % 5] : 0.5}`,
    );
    const graph = (lines, count = 5000) => `99 ${count}\n${lines.join("\n")}\n`;
    expect((await read(graph(edges))).model).toEqual((await read(graph(edges.map((edge) => `${edge} # slow`)))).model);
    expect(await refusal(graph(edges.with(4500, "1 100 1")))).toContain("line 4502: expected a vertex from 1 to 99");
    for (const line of ["1 2 - 3", "1 2 --3", "1 2 3-", "1 2-3", "1 -2 3", "1 2 3 4", "1 2 3 -", "1 2 -"]) {
      expect(await refusal(graph(edges.with(7, line)))).toContain("line 9: expected");
    }
    expect(await refusal(graph(edges, 4990))).toContain("line 4992: the file goes on");
    expect(await refusal(graph(edges, 5001))).toContain("line 5001: the file ends after 5000");
  });

  test("repeated edges add up, with a notice", async () => {
    const text = "3 3\n1 2 1\n2 3 1\n2 1 4\n";
    expect([await optimum(text), (await read(text)).notices]).toEqual([
      "6",
      "1 repeated edge, such as 1 2; their weights add up",
    ]);
  });

  test("when the format is named, loops are dropped and a line may hold several edges", async () => {
    const text = "3 3 1 1 9 1 2 1\n2 3 1\n";
    expect(await optimum(text, { format: "rudy" })).toBe("2");
    expect((await read(text, { format: "rudy" })).notices).toContain("never cut");
  });

  test.each([
    ["4 3\n1 2 1\n2 3 1\n", "g, line 3: the file ends after 2 of its 3 edges"],
    ["4 2\n1 2 1\n2 3", "g, line 3: expected a weight, found the end of the file"],
    ["4 3\n1 2 1\n2 3\n3 4 1\n", "g, line 3: expected a weight, found the end of the line"],
    ["4 1\n1 2 1\n2 3 1\n", "g, line 3: the file goes on after the 1 edge of its header"],
    ["4 1\n\n1 5 1\n", "g, line 3: expected a vertex from 1 to 4, found 5"],
    ["4 2\n0 1 1\n1 4 1\n", "g, line 3: expected a vertex from 0 to 3, found 4; the file counts from 0, as line 2"],
    ["4 1\n1.5 2 1\n", "g, line 2: expected a vertex from 1 to 4, found 1.5"],
    ["4 1\n1 2 NaN\n", 'g, line 2: expected a weight, found "NaN"'],
    ["4 1\n1 2 Infinity\n", 'found "Infinity"'],
    ["4 1\n1 2 0x10\n", 'found "0x10"'],
    ["4 1\n1 2 1e999999\n", "past the limit of 400 digits"],
    ["4 1\n1 2 1,234\n", 'line 2: "1,234" may have a decimal mark or a thousands separator'],
    ["4,2,\n1,2,1\n2,3,1 200\n", 'line 3: expected a number, found "1 200"'],
    ["4,2,\n1,2,1\n2,,1\n", "line 3: cell 2 is empty"],
    ["1000000000 1\n1 2 1\n", "g, line 1: expected the number of vertices from 0 to 5000000, found 1000000000"],
    ["4 1000000000000\n1 2 1\n", "g, line 1: expected the number of edges"],
    ["four 1\n1 2 1\n", "g, line 1: "],
  ])("%j is refused with its line and cause", async (text, message) => {
    expect(await refusal(text, { file: "g" })).toContain(message);
    expect(await refusal(text, { file: "g", format: "rudy" })).toContain(message);
  });

  test("an edge list keeps its names, and needs no heading or weights", async () => {
    const { names, description } = await read("c a\nb c\n", { format: "edge-list" });
    expect([names, description]).toEqual([["c", "a", "b"], "Max-Cut graph, 3 vertices, 2 edges, maximise"]);
    expect(await refusal("a b 1\nb c\n", { format: "edge-list" })).toContain(
      "line 2: expected two vertices and a weight",
    );
  });
});

describe("the same triples in each dialect", () => {
  const triples = "2 2\n1 1 3\n1 2 5\n";
  test.each([
    ["biqmac", triples, "min", "3 1, 10 1*2"],
    ["orlib", `1\n${triples}`, "max", "3 1, 10 1*2"],
    ["biqbin-ew", triples, "max", "3 1, 5 1*2"],
    ["biqmac", `# ObjectiveOffset -7.5\n${triples}`, "min", "3 1, 10 1*2, -7.5"],
    ["biqmac", "2 2 4\n1 1 3\n1 2 5\n", "min", "3 1, 10 1*2, 4"],
    ["qbsolv", "p qubo 0 2 1 1\n0 0 3\n0 1 5\n", "min", "3 0, 5 0*1"],
    ["qbsolv", "p qubo unconstrained 2 1 1\nc nodes\n0 0 3\n0 1 5\n", "min", "3 0, 5 0*1"],
    ["qbsolv", "p qubo 0 0 0 0\n", "min", ""],
    ["dimod", "# vartype: BINARY\nc \np qubo 0 9 1 1\n8 8 3\n8 10 1e-05\n10 8 5\n", "min", "3 8, 5.00001 8*10"],
    ["biqbin", "2 0\nA\nb\nF\n1 1 3\n1 2 9\n2 1 5\nc\n2 1\n", "min", "3 1, 10 1*2, 1 2"],
    ["k-cluster", "2 1 1\n1 2 0.5\n", "max", "1 1*2"],
  ])("%s: %j", async (format, text, sense, terms) => {
    expect([(await read(text, { format })).model.sense, await objective(text, { format })]).toEqual([sense, terms]);
  });

  test("a constant in a comment marks a QUBO of QOBLIB", async () => {
    expect((await read(`# ObjectiveOffset 2\n${GRAPH}`)).description).toContain("Biq Mac QUBO");
  });

  test("an OR-Library file holds several problems", async () => {
    const text = " 2\n 2 1\n 1 2 3\n 1 1\n 1 1 4\n";
    expect([await optimum(text), await optimum(text, { problem: 2 })]).toEqual(["6", "4"]);
    expect((await read(text)).notices).toContain("--problem");
    expect(await refusal(text, { problem: 3 })).toContain("there is no problem 3");
  });
});

describe("BiqCrunch and BiqBin", () => {
  test("entries count by their place, and a slack's sign gives the direction", async () => {
    expect(await objective(`${BC}0 1 4 4 7\n0 1 2 1 0.5\n`)).toBe("-3 1, 5 1*2, -2 2, -1 2*3, 7");
    expect(await rows(BC)).toEqual(["2 <= 1 1, 1 3"]);
    expect(await rows(BC.replace("1 2 1 1 -1", "1 2 1 1 1"))).toEqual(["1 1, 1 3 <= 2"]);
    expect(await rows("1\n1\n1\n3\n0\n1 1 1 2 0.5\n")).toEqual(["0 <= 1 1*2 <= 0"]);
  });

  test("names come from the comments of lp2bc, and a fraction on the right is kept", async () => {
    const { names, notices } = await read(`* list\n;\n#  1: a\n#  2: b\n#  3: c\n${BC.replace("2.0", "1.5")}`);
    expect(names).toEqual(["a", "b", "c"]);
    expect(notices).toContain("BiqCrunch would cut them off");
  });

  test("a BiqCrunch file that stops before its last equality draws a notice", async () => {
    const begun = "1\n1\n1\n3\n1\n0 1 1 2 1\n";
    expect((await read(begun, { format: "bc" })).notices).toContain("cut short");
    expect((await read(`${begun}1 1 1 3 0.5\n`, { format: "bc" })).notices).toBe("");
  });

  test("a BiqBin row with no entries is 0 = 0", async () => {
    expect(await rows("2 2\nA\n1 1 1\nb\n1 1\nF\nc\n")).toEqual(["1 <= 1 1 <= 1", "0 <=  <= 0"]);
  });

  test.each([
    [BC.replace("1 2 1 1 -1\n", ""), "the header counts 1 inequalities, but the file has 0"],
    [BC.replace("0 1 2 3", "0 1 2 5"), "line 10: expected an index from 1 to 4, found 5"],
    ["2 1\nA\n1 1 1\nb\n1 1\n", "the file ends where section F should be"],
    ["2 1\nA\n2 1 1\n", "line 3: expected an index of A from 1 to 1"],
  ])("%j is refused", async (text, message) => {
    expect(await refusal(text)).toContain(message);
  });
});

describe("named problems", () => {
  test("DIMACS vertices may have weights, and edges may be listed both ways", async () => {
    const text = "p col 3 1\nn 3 5\ne 1 2\ne 2 1\n";
    expect([await optimum(text, { format: "dimacs-clique" }), await optimum(text, { format: "dimacs-mis" })]).toEqual([
      "5",
      "6",
    ]);
  });

  test("an assignment's matrices need not be symmetric, and their rows may wrap", async () => {
    expect(await optimum("2 99\n0 1 3\n0\n0 5 7 0\n", { format: "qaplib" })).toBe("22");
  });

  test.each([
    ["dimacs-mis", "p edge 3 2\ne 1 2\n", "counts 2 edges, but the file has 1"],
    ["qaplib", "2\n0 1\n1 0\n0 5\n", "an entry of the second matrix"],
    ["qkp", "a\n2\n1 2\n3\n1\n5\n1 1\n", "line 5: expected 0"],
    ["jobshop", "1 2\n1 4 2 4\n", "line 2: expected a machine from 0 to 1, found 2"],
    ["jobshop", "2 2\n0 1 1 1\n0 4", "cut short"],
    ["k-cluster", "3 4 0\n", "the cluster's size from 0 to 3"],
    ["dimod", "# vartype=INTEGER\n0 1 1\n", "line 1: expected the vartype BINARY or SPIN"],
  ])("%s: %j is refused", async (format, text, message) => {
    expect(await refusal(text, { format })).toContain(message);
  });
});
