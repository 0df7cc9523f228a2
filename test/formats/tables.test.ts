/** Tables of pairs: columns by name, what is ambiguous, and what only looks like a matrix. */
import { describe, expect, test } from "vitest";
import { objective, optimum, read, refusal } from "./support.js";

describe("columns go by their names", () => {
  test.each([
    ",source,target,weight\n0,5,6,3\n1,6,7,2\n2,5,7,4\n",
    "id,u,v,w\n9,5,6,3\n8,6,7,2\n7,5,7,4\n",
    "Unnamed: 0,from,to,cost\n0,5,6,3\n1,6,7,2\n2,5,7,4\n",
    "weight,source,key,target\n3,5,0,6\n2,6,0,7\n4,5,0,7\n",
    "Source;Target;Type;Id;Label;timeset;Weight\n5;6;Undirected;0;;;3,0\n6;7;Undirected;1;;;2\n5;7;Undirected;2;x;;4\n",
    '"from" "to" "weight"\n"1" "5" "6" 3\n"2" "6" "7" 2\n"3" "5" "7" 4\n',
    "Roads\nsource_id,target_id,Edge Weight\n5,6,3\n6.0,7.0,2\n5,7,4\n",
    ",city1,city2,distance\n0,5,6,3\n1,6,7,2\n2,5,7,4\n",
    "source,target\n5,6,3\n6,7,2\n5,7,4\n",
    "source,target,weight,\n5,6,3,0\n6,7,2,1\n5,7,4,2\n",
    "i,j,w\n5,6,3\n6,7,2\n5,7,4\n",
    "5 6 {'weight': 3, 'id': 9}\n6 7 {'label': 'a) b', 'weight': 2} # two\n5 7 {\"weight\": 4}\n",
  ])("%j", async (text) => {
    expect([(await read(text)).names, await optimum(text)]).toEqual([["5", "6", "7"], "7"]);
  });

  test.each([
    "source,target,id\n5,6,10\n6,7,11\n5,7,12\n",
    "source,target,type\n5,6,road\n6,7,\n5,7,rail\n",
    "   source  target\n0       5       6\n1       6       7\n2       5       7\n",
    ",a,b\n0,5,6\n1,6,7\n2,5,7\n",
    "# FromNodeId\tToNodeId\n5\t6\n6\t7\n5\t7\n",
    "5 6 {}\n6 7 {'colour': 'red'}\n5 7 {}\n",
  ])("%j has no weights", async (text) => {
    expect([(await read(text)).names, await optimum(text)]).toEqual([["5", "6", "7"], "2"]);
  });

  test("a value that is passed over, or missing, draws a notice", async () => {
    expect((await read("source,target,year,weight\na,b,2020,3\n")).notices).toContain('"weight", and not "year"');
    expect((await read("a b {'weight': 3}\nb c {}\n")).notices).toContain("weigh 1: 1 of 2");
  });

  test("labels of a matrix are not headings of pairs", async () => {
    expect(await objective(",i,j\ni,1,2\nj,0,3\n")).toBe("1 i, 2 i*j, 3 j");
    expect(await objective("u,v\n1,-2\n0,3\n")).toBe("1 u, -2 u*v, 3 v");
  });

  test.each([
    ["source,target,distance,cost\na,b,1,2\n", 'line 1: the values may be in the column "distance" or in "cost"'],
    ["source,target,weight\na,b,1\nb,c,\n", "line 3: expected two vertices and a weight"],
    ["source,target,weight\n5,6,3,9\n", "line 2: expected two vertices and a weight, found 4 cells"],
    ["source,target,weight\n", "no rows of data"],
    ["New York Boston {'weight': 2}\n", "if names have spaces, put commas"],
    ["0 1 {'weight': 2}\n1 2 {'weight': nan}\n", 'line 2: expected a weight, found "nan"'],
  ])("%j is refused", async (text, message) => expect(await refusal(text)).toContain(message));
});

describe("what is ambiguous is refused, with the choices", () => {
  const [triples, all] = ["0,1,3\n0,2,-4\n1,2,2\n", ["edge-list", "dimod", "ising"]];

  test.each([
    "u,v,bias",
    "i,j,J",
    "source,target,coupling",
    "I,J,Q",
    "row,col,value",
    "spin1,spin2,weight",
    "a,b,c",
    "source,target,year",
    "# i,j,J",
    "",
  ])("triples under %j", async (heading) => {
    const text = `${heading}\n${triples}`;
    for (const format of all) expect(await refusal(text)).toContain(`--format ${format}:`);
    expect(await Promise.all(all.map((format) => optimum(text, { format })))).toEqual(["5", "-4", "-9"]);
  });

  test.each([
    ["a b 1\nb c 2\n", all],
    [",a,b,c\n0,5,6,1\n1,6,7,2\n2,5,7,3\n3,7,8,1\n", all],
    [",0,1,2\n0,5,6,1\n1,6,7,2\n2,5,7,3\n", [...all, "matrix"]],
    ["0 1 {'bias': 3}\n", all],
    ["0 1 {'cost': 3}\n", ["edge-list"]],
    ["city,town\na,b\nb,c\n", ["edge-list"]],
    ["i j J\n3 1\n1 2 1\n", ["rudy", "ising"]],
    ["3 2\n0 0 1\n0 1 3\n", ["biqmac", "ising"]],
    ["0 1\n1 2\n", ["edge-list", "matrix"]],
    ["4 5\n1 2\n2 3\n3 4\n", ["edge-list", "rudy"]],
    ["2 3\n0 1\n0 2\n1 2\n1 3\n", ["edge-list", "qaplib"]],
  ])("%j", async (text, formats) => {
    for (const format of formats) expect(await refusal(text)).toContain(`--format ${format}:`);
  });

  test("the name of an edge list decides, unless the file has sizes or couplings", async () => {
    const file = "g.edgelist";
    expect([await optimum(triples, { file }), await optimum("0 1 3\n", { file })]).toEqual(["5", "3"]);
    expect((await read("3 1\n1 2 5\n", { file })).format).toBe("rudy");
    expect(await refusal(`i,j,J\n${triples}`, { file })).toContain("--format ising:");
  });

  test("a triangular matrix of three rows is read as one, with a notice", async () => {
    const { format, notices } = await read("1 2 -3\n0 1 4\n0 0 -2\n");
    expect([format, notices]).toEqual(["matrix", expect.stringContaining("if they are triples")]);
  });
});

test.each([
  ["1 2\n2 3\n3 1\n", "edge-list", "123"],
  ["a b\nb c\nc a\n", "edge-list", "abc"],
  ["3 3\n0 1 1\n1 2 1\n0 2 1\n", "rudy", "012"],
  ["4 2\n2 3\n1 0\n", "rudy", "0123"],
  ["p edge 3 2\ne 2 1\ne 0 1\n", "dimacs-clique", "012"],
  ["3 3 3\n0 1 0.5\n1 2 0.5\n0 2 0\n", "k-cluster", "012"],
])("%j is a graph with the file's own numbers", async (text, format, names) => {
  const reading = await read(text, { file: text[0] === "p" ? "a.clq" : "a" });
  expect([reading.format, reading.names.join(""), await optimum(text, { format })]).toEqual([format, names, "2"]);
});

test("a Qubist file is an Ising model of the sites that occur", async () => {
  const text = "2048 3\n8 8 1\n8 12 -2\n4 12 0.5\n";
  for (const options of [{ file: "a.qh" }, { format: "ising" }, { format: "qubist" }]) {
    expect([await objective(text, options), await optimum(text, options)]).toEqual(["0.5 4*12, 1 8, -2 8*12", "-3.5"]);
  }
  expect(await refusal("3 1\n1 2 1\n", { file: "a.ising" })).toContain("--format ising:");
  expect((await read("4 1\n0 1 1\n")).notices).toContain("--format ising");
});

test.each([
  ["p cnf 3 4\n1 2 3 0\n-1 2 3 0\n1 -2 3 0\n1 2 -3 0\n", {}],
  ["c two\np wcnf 1 3\n1 1 0\n2 -1 0\n3 1 0\n", { format: "matrix" }],
  ["h 1 2 0\n3 1 -2 0\n4 -1 2 0\n", {}],
  ["3 1 0\n2 -1 0\n4 2 0\n", { file: "a.wcnf" }],
  ["3 1 2 0\n2 -1 0\n4 1 -2 0\n1 -1 -2 0\n", {}],
  ["3 1 2 0\n2 -1 2 0\n4 1 -2 0\n1 -1 -2 0\n", {}],
])("the clauses %j are never a matrix", async (text, options) => {
  expect(await refusal(text, options)).toMatch(/clauses of .*CNF/);
});

describe("comments with a scale or an offset", () => {
  test.each([
    ["c scale : 2\nc offset : 5\np qubo 0 2 1 1\n0 0 -1\n0 1 4\n", undefined, "-2 0, 8 0*1, 10"],
    ["p qubo 0 2 1 1\n0 0 -1\n0 1 4\nc offset : -1.5e0\n", undefined, "-1 0, 4 0*1, -1.5"],
    ["# scale : 0.5\n# offset : 1.0\n2 2\n1 1 -1\n1 2 2\n", "biqmac", "-0.5 1, 2 1*2, 0.5"],
    ["# Constant term of objective = 3.5\n0 0 1\n0 1 2\n", "ising", "1 0, 2 0*1, 3.5"],
    ["# vartype=SPIN\n# offset=2\n0 1 1\n", undefined, "1 0*1, 2"],
  ])("%j counts, with a notice", async (text, format, terms) => {
    expect(await objective(text, { format })).toBe(terms);
    expect((await read(text, { format })).notices).toContain("in the comments count");
  });

  test("one that changes nothing is silent, and one that is not used is not", async () => {
    const body = "p qubo 0 1 1 0\n0 0 -1\n";
    expect((await read(`c scale : 1.0\nc offset : 0.0\n${body}`)).notices).toBe("");
    expect((await read(`c offset : unknown\n${body}`)).notices).toContain("gives no number");
    expect((await read("# scale: 10\n2 1\n1 2 3\n")).notices).toContain("no part of a graph");
    expect(await refusal("# scale : 1.0\n# offset : 0.0\n2 1\n1 2 3\n")).toContain("--format biqmac:");
  });
});

describe("names", () => {
  const [whole, apart] = ["zo\u00eb", "zoe\u0308"];

  test.each([
    (a, b) => `source,target\n${a},bob\n${b},bob\n`,
    (a, b) => `min\n obj: ${a} + bob\nst\n ${b} + bob >= 1\nbinary\n ${b} bob\nend\n`,
    (a, b) => `* #variable= 2 #constraint= 1\nmin: +1 ${a} +1 bob;\n+1 ${b} >= 1;\n`,
    (a, b) => `,${a},bob\n${a},1,2\nbob,0,3\n# ${b}\n`,
    (a, b) => `{('${a}', '${b}'): 1, ('${b}', 'bob'): 2}`,
    (a, b) =>
      JSON.stringify({ [`${a},${b}`]: 1, [`${b},bob`]: 2 }).replace(
        /[^ -~]/g,
        (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
      ),
  ])("are one in either Unicode form, and keep their first spelling (%#)", async (textOf) => {
    expect((await read(textOf(whole, apart))).names).toEqual([whole, "bob"]);
    expect((await read(textOf(apart, whole))).names).toEqual([apart, "bob"]);
  });

  test("a stored model keeps both forms, with a notice", async () => {
    const stored = { format: "biqsolve-model", version: 1, sense: "min", variables: [whole, apart], objective: {} };
    const { names, notices } = await read(JSON.stringify(stored));
    expect([names, notices]).toEqual([[whole, apart], expect.stringContaining("only in their Unicode form")]);
  });

  test.each(["source,target\nAnn,ann\n", "min\n Ann + ann\nbinary\n Ann ann\nend\n", "Q = {('Ann', 'ann'): 1}"])(
    "that differ only in case draw a notice: %j",
    async (text) => expect((await read(text)).notices).toContain('"Ann" and "ann" differ only in case'),
  );
});

test("a line break in a quoted cell counts as a space, and later lines keep their numbers", async () => {
  const table = 'source,target,"edge\nweight",note\n"New\nYork",b,2,"a ""long""\n\nnote"\nb,New York,3,\n';
  const { model } = await read(table);
  expect(model.variables.map(({ name }) => name)).toEqual(["New York", "b"]);
  expect(await optimum(table)).toBe("5");
  expect(await refusal(`${table}b,c,x,\n`)).toContain("line 8: expected a weight");
});

test("a Qubist file with no fields is not taken for a graph", async () => {
  const text = "8 3\n0 4 -1\n0 5 1\n1 4 0.5\n";
  expect(await refusal(text)).toMatch(/Qubist.*--format ising/s);
  expect([await optimum(text, { format: "ising" }), await optimum(text, { format: "rudy" })]).toEqual(["-2.5", "1.5"]);
  expect(await optimum(text.replace("0.5", "7"))).toBe("8");
});
