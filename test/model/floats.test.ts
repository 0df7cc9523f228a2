/** The ways for floats that use no bigint, against strings and bigints. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { scalarOf } from "../../src/formats/binary/scalars.js";
import { parseJson } from "../../src/formats/json/document.js";
import { type Group, parseLiteral, wordOf } from "../../src/formats/parsing/literal.js";
import { Scanner } from "../../src/formats/parsing/scanner.js";
import { readTriples } from "../../src/formats/parsing/triples.js";
import { readAs } from "../../src/formats/python/read.js";
import { binary, spin } from "../../src/model/data.js";
import { add, decimal, type Exact, fromNumber, halve, multiply, negate, parseExact } from "../../src/model/exact.js";
import {
  appendDouble,
  appendMultiple,
  appendNumeral,
  entriesIn,
  exactList,
  multiplyEntries,
} from "../../src/model/exact-list.js";
import { ExactSums } from "../../src/model/exact-sums.js";
import { valueAt } from "../../src/model/polynomial.js";
import { cutWeight } from "../../src/problems/max-cut.js";
import { expand } from "../../src/reformulate/expansion.js";
import { onGrid } from "../../src/reformulate/grid.js";
import { onGridWithFractions } from "../../src/reformulate/grid-fractions.js";
import { forAll } from "../support/random-models.js";

function byBigints(numeral: string): Exact {
  const [mantissa, exponent = "0"] = numeral.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return decimal(BigInt(whole + fraction), fraction.length - Number(exponent));
}

const isSame = (a?: Exact, b?: Exact) =>
  typeof a === "object" && typeof b === "object" ? a.units === b.units && a.places === b.places : Object.is(a, b);

test("a double is the decimal that it prints as", () => {
  const random = new Random(1);
  const bits = new Uint32Array(2);
  const anyDouble = () => new Float64Array(bits.map(() => random.seed()).buffer)[0];
  const doubles = Array.from({ length: 30_000 * Number(process.env.TEST_SCALE ?? 1) }, () => [
    anyDouble(),
    (random.fraction() - 0.5) * 10 ** random.between(-20, 17) * Math.PI,
    Number(`${random.below(10 ** random.between(1, 9))}e${random.between(-30, 5)}`),
    random.below(2 ** random.between(1, 30)) / 2 ** random.between(0, 60),
  ]).flat();
  for (let k = -1074; k < 1024; k++) doubles.push(...[1, 1 + 2 ** -52, 1 - 2 ** -53].map((near) => near * 2 ** k));
  for (let k = -320; k < 308; k++)
    doubles.push(...[1, 1 + 2 ** -52, 1 - 2 ** -53].map((near) => near * Number(`1e${k}`)));
  const finite = doubles.filter(Number.isFinite);
  const list = exactList();
  for (const double of finite) appendDouble(list, double);
  const entries = entriesIn(list);
  const isRight = (double: number, t: number) =>
    isSame(entries[t], byBigints(String(double))) && isSame(fromNumber(double), entries[t]);
  expect(finite.filter((double, t) => !isRight(double, t))).toEqual([]);
});

test("a float32 is the shortest decimal that rounds to it", () => {
  const random = new Random(2);
  const floats = Float32Array.from({ length: 5000 }, () => (random.fraction() - 0.5) * 10 ** random.between(-9, 6));
  const [scalar, bytes] = [scalarOf("float32"), Buffer.from(floats.buffer)];
  const printed = (float: number) =>
    [1, 2, 3, 4, 5, 6, 7, 8, 9]
      .map((digits) => float.toPrecision(digits))
      .find((text) => Math.fround(Number(text)) === float);
  expect(floats.filter((float, t) => !isSame(scalar.read(bytes, 4 * t), byBigints(`${printed(float)}`)))).toHaveLength(
    0,
  );
});

test("a numeral has its exact value, and nothing else is one", () => {
  const digits = (most: number) =>
    fc.stringOf(fc.constantFrom(..."00019357"), { minLength: 1, maxLength: most, size: "max" });
  const exponent = fc.oneof(
    fc.constant(""),
    fc.integer({ min: -400, max: 30 }).map((k) => `e${k}`),
    fc.constantFrom("E+02", "e-07"),
  );
  const numeral = fc.tuple(fc.constantFrom("", "-", "+"), digits(8), fc.constantFrom("", "."), digits(20), exponent);
  for (const text of ["", ".", "-", "1e", "1e+", "e1", "1.2.3", "1 ", "--1", "1e1.5", "0x10", "1e-401", "1_0"]) {
    expect([parseExact(text), appendNumeral(exactList(), text)]).toEqual([undefined, false]);
  }
  return forAll(numeral, 3000, (parts) => {
    const [text, list] = [parts.join(""), exactList()];
    expect(parseExact(text)).toEqual(byBigints(text));
    if (appendNumeral(list, text)) expect(list).toEqual(exactList([byBigints(text)]));
  });
});

/** Numbers of one kind, so that they have common divisors, or of several. */
const numbers = fc
  .subarray(
    [
      fc.integer({ min: -3, max: 3 }),
      fc.maxSafeInteger(),
      fc.integer({ min: -99, max: 99 }).map((k) => decimal(BigInt(k), 2)),
      fc.integer({ min: -1e9, max: 1e9 }).map((k) => fromNumber(k / 314159265.3) as Exact),
      fc.integer({ min: -3, max: 3 }).map((k) => decimal(BigInt(k) * 1234567890123457n, 17)),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((double) => fromNumber(double) as Exact),
      fc.tuple(fc.bigIntN(75), fc.nat(30)).map(([units, places]) => decimal(units, places)),
    ] as fc.Arbitrary<Exact>[],
    { minLength: 1, maxLength: 2 },
  )
  .chain((kinds) => fc.array(fc.oneof(...kinds), { maxLength: 30, size: "max" }));

test("a list keeps its entries, their multiples and their sums", () =>
  forAll(fc.tuple(numbers, fc.constantFrom(1, -1, 2, -2, 4)), 500, ([values, factor]) => {
    const list = exactList(values);
    const [multiples, halves, sums] = [exactList(), exactList(), new ExactSums(list, 2)];
    for (const t of values.keys()) {
      appendMultiple(multiples, list, t, factor);
      appendMultiple(halves, list, t, -0.5);
      sums.select(t);
      sums.add(1, factor);
    }
    expect(entriesIn(list)).toEqual(values);
    expect(multiples).toEqual(exactList(values.map((value) => multiply(value, factor))));
    expect(entriesIn(halves)).toEqual(values.map((value) => negate(halve(value))));
    expect([sums.value(0), sums.value(1)]).toEqual([0, multiply(values.reduce(add, 0), factor)]);
  }));

test("the way for fractions gives what the exact way gives", () => {
  const cases = fc.record({
    spins: fc.array(fc.boolean(), { minLength: 1, maxLength: 8 }),
    pairs: fc.array(fc.tuple(fc.nat(7), fc.integer({ min: -1, max: 7 })), { minLength: 30, maxLength: 30 }),
    values: numbers,
    factor: fc.constantFrom(1, 6, 1000),
    mirror: fc.constantFrom(0, 0, 1, -1),
  });
  return forAll(cases, 1500, ({ spins, pairs, values, factor, mirror }) => {
    const expansion = expand(spins.map((isSpin, i) => (isSpin ? spin : binary)(`x${i}`)));
    const terms = values.flatMap((value, t) => {
      const [i, j] = pairs[t].map((k) => (k % spins.length) + 0);
      const term = { i, j: pairs[t][1] < 0 ? -1 : j, value: multiply(value, factor) };
      return mirror && term.j >= 0 ? [term, { i: j, j: i, value: multiply(term.value, mirror) }] : [term];
    });
    const body = {
      constant: decimal(7n, 1),
      first: terms.map(({ i }) => i),
      second: terms.map(({ j }) => j),
      coefficients: exactList(terms.map(({ value }) => value)),
    };
    const { unrounded, ...exact } = onGrid(body, expansion);
    expect(onGridWithFractions(body, expansion)).toStrictEqual(exact);
  });
});

const sourceOf = (text: string) => ({ text, guessed: false, notice() {} });

test("JSON keeps every digit, whether or not a double prints so", () => {
  const random = new Random(2);
  const words = Array.from({ length: 3000 }, () => (random.fraction() - 0.5) * 10 ** random.between(-25, 18)).flatMap(
    (x) => [String(x), x.toPrecision(16), x.toPrecision(17), x.toExponential(18)],
  );
  const list = exactList();
  for (const field of parseJson(sourceOf(`[${words}]`)).items()) field.appendTo(list);
  expect(entriesIn(list)).toEqual(words.map(byBigints));
});

test("long runs of lines with floats are read as the lines are one by one", () => {
  const random = new Random(3);
  const edges = Array.from({ length: 20_000 }, (_, e) => {
    const weight = e % 9000 === 8999 ? "7" : `${random.fraction() - 0.5}`;
    return { u: random.between(1, 9), v: random.between(10, 19), weight, gap: e === 5000 ? "\t" : " " };
  });
  const text = edges.map(({ u, v, weight, gap }, e) => `${u}${gap}${v} ${weight}${e % 2 ? "\r" : ""}\n`).join("");
  const read = (lines: string, count: number) =>
    readTriples(new Scanner(sourceOf(lines)), { size: 19, count, of: "graph" });
  const { from, to, weight } = read(text, edges.length);
  expect([from, to]).toEqual([edges.map(({ u }) => u - 1), edges.map(({ v }) => v - 1)]);
  expect(entriesIn(weight)).toEqual(edges.map((edge) => byBigints(edge.weight)));
  for (const wrong of ["1 20 0.5", "0 1 0.5", "1 2 0.5x", "1 2", "1.5 2 0.5"])
    expect(() => read(`${text}${wrong}\n`, 30_000)).toThrow(expect.objectContaining({ line: 20_001 }));
});

test.each([
  ["fractions", ["0.25", "-0.30000000000000004", "1.125e-7"], 2],
  ["a half, whose double is whole", ["0.25", "0.5", "0.1"], 2],
  ["a loop", ["0.25", "0.7", "0.1"], 0],
])("a cut with %s weighs what its edges do", (_, words, end) => {
  const [from, to, weight] = [[0, 1, 0], [1, 2, end], words.map(byBigints)];
  const cut = cutWeight(3, { from, to, weight });
  for (let set = 0; set < 8; set++) {
    const x = [set & 1, (set >> 1) & 1, set >> 2];
    expect(valueAt(cut, x)).toEqual(weight.filter((_, e) => x[from[e]] !== x[to[e]]).reduce(add, 0));
  }
});

test("entries that are multiplied in place are the products, in their one form", () => {
  const lists = [
    ["0.5", "-1.5"],
    ["0.1", "7", "4503599627370497", "-9.99999999999999999999", "1e-400"],
    ["3", "4"],
  ];
  for (const values of lists.map((words) => words.map(byBigints))) {
    const list = exactList(values);
    multiplyEntries(list, values.length, () => -2);
    expect(list).toEqual(exactList(values.map((value) => multiply(value, -2))));
  }
});

test("a long row of floats in code is the list that it would be if short", () => {
  const words = Array.from({ length: 40 }, (_, k) => [`${Math.sin(k)}`, "0.0", "-3", "1e-05"][k % 4]);
  for (const last of ["2.5", "007", "'a'", "1.5e400", "[1]"]) {
    const rowOf = (gap: string) => (parseLiteral(`[[${[...words, last].join(gap)}]]`) as Group).items[0] as Group;
    expect([last, rowOf(", ").columns !== undefined]).toEqual([last, last === "2.5"]);
    expect(rowOf(", ").items.map(wordOf)).toEqual(rowOf(",\n").items.map(wordOf));
  }
  const rows = Array.from({ length: 40 }, () => `[${words.join(", ")}]`);
  const modelOf = (text: string) => readAs("matrix", sourceOf(`Q = [${text}]`)).model;
  expect(modelOf(rows.join())).toEqual(modelOf(rows.join().replaceAll(", ", ",\n")));
});
