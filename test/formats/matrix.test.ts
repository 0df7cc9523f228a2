import { expect, test } from "vitest";
import { objective, optimum, read, refusal } from "./support.js";

const termsWith = (a, b, c) => `-3 ${a}, 2.5 ${a}*${b}, 1 ${b}, -4 ${b}*${c}, 2 ${c}`;

test.each([
  ["-3 2.5 0\n0 1 -4\n0 0 2\n", "123"],
  ["-3 1.25 0\n1.25 1 -2\n0 -2 2\n", "123"],
  ["```csv\n-3,2.5,0\n0,1,-4\n0,0,2\n```\n", "123"],
  ["3\n-3 2.5 0\n0 1 -4\n0 0 2\n", "123"],
  ["-3\n2.5 1\n0 -4 2\n", "123"],
  ["-3,2.5,0\n,1,-4\n,,2\n", "123"],
  ["-3, 2.5, 0,\n0, 1, -4,\n0, 0, 2,\n,,,\n", "123"],
  ["-3;2,5;0\n0;1;-4\n0;0;2\n", "123"],
  ["sep=;\n-3;2,5;0\n0;1;-4\n0;0;2\n", "123"],
  ["-3\t2,5\t0\n0\t1\t-4\n0\t0\t2\n", "123"],
  ['"-3","2,5","0"\n0,1,-4\n0,0,2\n', "123"],
  ["[[-3, 2.5, 0],\n [0, 1, -4], [0,\n0, 2]]", "123"],
  ["Run 3 of 5, by hand\n\n-3 2.5 0\n0 1 -4\n0 0 2\n", "123"],
  ["Costs,,\n,,\na,b,c\n-3,2.5,0\n0,1,-4\n0,0,2\n", "abc"],
  ["a,-3,2.5,0\nb,0,1,-4\nc,0,0,2\n", "abc"],
  ["Q,a,b,c\na,-3,2.5,0\nb,0,1,-4\nc,0,0,2\n", "abc"],
  ['"a" "b" "c"\n"a" -3 2.5 0\n"b" 0 1 -4\n"c" 0 0 2\n', "abc"],
  [",a,b,c\n0,-3,2.5,0\n1,0,1,-4\n2,0,0,2\n", "abc"],
  [",0,1,2\n0,-3,2.5,0\n1,0,1,-4\n2,0,0,2\n", "012"],
  ["0,1,2\n-3,2.5,0\n0,1,-4\n0,0,2\n", "012"],
  ["Title;;;\n;7;8;5\n7;-3;2,5;0\n8;0;1;-4\n5;0;0;2\n", "785"],
  [',"a,""1""",b,c\n"a,""1""",-3,2.5,0\nb,0,1,-4\nc,0,0,2\n', ['a,"1"', "b", "c"]],
])("%j is the same QUBO", async (text, names) => {
  expect(await objective(text)).toBe(termsWith(...names));
  expect(await objective(text, { format: "matrix" })).toBe(termsWith(...names));
});

test("a mark before three digits is a decimal mark when another number shows it", async () => {
  expect(await objective("1,234;0\n0;0,5\n")).toBe("1.234 1, 0.5 2");
  expect(await objective("1.234;0\n0;0.5\n")).toBe("1.234 1, 0.5 2");
  expect(await objective("1.234 0\n0 2\n")).toBe("1.234 1, 2 2");
  expect(await objective("-5", { format: "matrix" })).toBe("-5 1");
});

test.each([
  ["1 2 3 4\n5 6 7 8\n9 1 2 3\n", "must be square, but has 3 rows and 4 columns"],
  ["Two words\n1 2 3 4\n5 6 7 8\n9 1 2 3\n", "must be square, but has 3 rows and 4 columns"],
  ["5 6\n7 8\n9 1\n", "must be square, but has 3 rows and 2 columns"],
  ["a,1,2\nb,3,4\nc,5,6\n", "must be square, but has 3 rows and 2 columns"],
  ["1 2 3\n4 5 6\n7 8", "line 3: row 3 has no entry in column 3"],
  ["1,2,3\n4,,6\n7,8,9\n", "line 2: row 2 has no entry in column 2"],
  [",,\n4,,\n7,8,\n", "has no entry"],
  ["1,x,3\n4,5,6\n7,8,9\n", 'line 1: expected a number in column 2, found "x"'],
  ["1,2,3\n4,5,6\nx,8,9\n", 'line 3: expected a number in column 1, found "x"'],
  ["1,2,3\n#N/A,5,6\n7,8,9\n", 'found "#N/A"'],
  ["1;2\n3;1,234\n", 'line 2: "1,234" may have a decimal mark or a thousands separator'],
  ["1,5;2\n3;1.234\n", 'line 2: "1.234" may have a decimal mark or a thousands separator'],
  ["1;2\n3;1.234,5\n", "write numbers with a decimal point and no commas"],
  [",a,b\nb,1,2\na,3,4\n", "same labels in different orders"],
  ["a,a\n1,2\n3,4\n", '"a" is empty or used twice'],
  ["[[1, 2], [3, 4", "cut short"],
])("%j is refused", async (text, message) => {
  expect(await refusal(text, { format: "matrix" })).toContain(message);
});

test("a labelled table that is no matrix is told why, with no format named", async () => {
  expect(await refusal(",a,b\na,1,2\nb,3,4\nTotal,4,6\n")).toContain("has 3 rows and 2 columns");
  expect(await refusal(",a,b,Note\na,1,2,ok\nb,3,4,fine\n", { file: "q.csv" })).toContain(
    'line 3: there is no row of numbers; this one holds "fine"',
  );
});

test("an adjacency matrix counts each edge once", async () => {
  const format = "adjacency";
  for (const text of ["0 3\n3 0\n", "0 3\n0 0\n", "9 0\n3 0\n"]) expect(await optimum(text, { format })).toBe("3");
  expect((await read(",a,b\na,0,3\nb,3,0\n", { format })).names).toEqual(["a", "b"]);
  expect(await refusal("0 3\n4 0\n", { format })).toContain("(1, 2) and (2, 1) differ");
  expect(await optimum("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n", { format })).toBe("2");
});

test.each([
  ["coordinate integer general\n2 2 2\n1 1 3\n2 1 5\n", "3 1, 5 1*2"],
  ["coordinate real symmetric\n2 2 2\n1 1 3\n2 1 5\n", "3 1, 10 1*2"],
  ["coordinate real skew-symmetric\n2 2 1\n2 1 5\n", ""],
  ["array real general\n2 2\n1\n2\n3\n4\n", "1 1, 5 1*2, 4 2"],
  ["array real symmetric\n2 2\n1\n2\n4\n", "1 1, 4 1*2, 4 2"],
])("Matrix Market %j", async (text, terms) => {
  expect(await objective(`%%MatrixMarket matrix ${text}`)).toBe(terms);
});

test("a Matrix Market file must be real and square", async () => {
  expect(await refusal("%%MatrixMarket matrix array complex general\n1 1\n1 0\n")).toContain("complex");
  expect(await refusal("%%MatrixMarket matrix array real general\n1 2\n1\n0\n")).toContain(
    "line 2: the matrix must be square",
  );
});
