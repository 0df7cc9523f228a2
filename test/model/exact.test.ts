import { expect, test } from "vitest";
import { add, compare, formatExact, fromNumber, halve, multiply, parseExact } from "../../src/model/exact.js";

test.each([
  ["-0", "0"],
  ["+.50", "0.5"],
  ["3.", "3"],
  ["-1.5e3", "-1500"],
  ["1E-7", "0.0000001"],
  ["9007199254740993", "9007199254740993"],
])("%s is %s", (text, digits) => expect(formatExact(parseExact(text))).toBe(digits));

test.each(["", ".", "-", "1e", "NaN", "Infinity", "0x10", "1,5", " 1", "1e999"])("%j is no number", (text) =>
  expect(parseExact(text)).toBeUndefined(),
);

test("arithmetic loses nothing, and each value has one form", () => {
  expect(add(fromNumber(0.1), fromNumber(0.2))).toEqual(parseExact("0.3"));
  expect(add(parseExact("0.25"), parseExact("0.75"))).toBe(1);
  expect(formatExact(add(Number.MAX_SAFE_INTEGER, 2))).toBe("9007199254740993");
  expect(formatExact(multiply(94_906_267, 94_906_267))).toBe("9007199515875289");
  expect(formatExact(halve(-3))).toBe("-1.5");
  expect(compare(parseExact("1.00000000000000000001"), 1)).toBe(1);
});
