import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { formatExact, parseExact } from "../../src/model/exact.js";
import { roundingOf } from "../../src/model/rounding.js";
import { optimum, read, rows } from "../formats/support.js";

function meant(text: string) {
  const rounding = roundingOf(parseExact(text) ?? null);
  return rounding && `${formatExact(rounding.numerator)}/${rounding.denominator}`;
}

test.each([
  ["0.333333333333", "1/3"],
  ["-0.666666666667", "-2/3"],
  ["0.666666666666", "2/3"],
  ["0.1428571429", "1/7"],
  ["1333.3333333", "4000/3"],
  ["0.0027397260274", "1/365"],
  ["0.33333333333333331", "1/3"],
  ["3.333333333333333148e-01", "1/3"],
  ["2.9999999999999996", "3/1"],
  ["0.30000000000000004", "0.3/1"],
  ["434.99999999999994", "435/1"],
  ["0.10000000000000001", "0.1/1"],
  ["1234.5600000000002", "1234.56/1"],
])("%s is %s", (text, fraction) => expect(meant(text)).toBe(fraction));

test.each(
  "0.333 0.333333 0.999999999 1.000000000001 0.123456789 3.141592653589793 1.4142135623730951 1.00000000000000000001 1000000000000000.5 123456789.33".split(
    " ",
  ),
)("%s is itself", (text) => expect(meant(text)).toBeUndefined());

test("every small fraction is found again, at the lengths that writers print", () => {
  for (let q = 3; q <= 99; q += 3) {
    for (const p of [1, q + 1, 7 * q - 1]) {
      for (const digits of [12, 15, 16, 17]) expect(meant((p / q).toPrecision(digits))).toBe(`${p}/${q}`);
    }
  }
});

test("random doubles of any size are never roundings", () => {
  const random = new Random(1);
  const doubles = Array.from({ length: 60_000 }, (_, k) => {
    const share = (random.below(2 ** 26) * 2 ** 27 + random.below(2 ** 27)) / 2 ** 53;
    return String(share * 10 ** ((k % 24) - 8));
  });
  expect(doubles.filter(meant)).toEqual([]);
});

const lp = (constraints: string, bounds = "") =>
  `max\n a + b + n\nst\n ${constraints}\nbounds\n n <= 9\n ${bounds}\nbin\n a b\ngen\n n\nend\n`;

test("a row is multiplied through, unless one of its long decimals is no rounding", async () => {
  expect(await rows(lp("0.333333333333 a + 0.142857142857 b + 0.5 n <= 2"))).toEqual(["7 a, 3 b, 10.5 n <= 42"]);
  const mixed = "0.333333333333 a + 0.718281828459 b <= 1";
  expect([await rows(lp(mixed)), (await read(lp(mixed))).notices]).toEqual([[mixed.replace(" +", ",")], ""]);
});

test.each([
  ["0.666666666667 n <= 2", "", ["5", "4", "5"]],
  ["0.666667 n <= 2", "", ["4", "4", "5"]],
  ["a >= 0", "n <= 2.9999999999999996", ["5", "4", "5"]],
  ["a >= 0", "n <= 2.9999999", ["4", "4", "5"]],
  ["a + b + n <= 2.9999", "", ["2", "2", "2"]],
])("%s with %j, as usual, exactly and with a tolerance", async (row, bound, expected) => {
  const readings = [{}, { exact: true }, { exact: true, feasibilityTolerance: 1e-5 }];
  expect(await Promise.all(readings.map((options) => optimum(lp(row, bound), options)))).toEqual(expected);
});

test("a tolerance is in the units of the row as written", async () => {
  expect(await rows(lp("0.333333333333 n = 1"), { feasibilityTolerance: 0.01 })).toEqual(["2.97 <= 1 n <= 3.03"]);
});
