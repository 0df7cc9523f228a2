/** Small inputs that would multiply out to more than the heap holds are refused before they do. */
import { expect, test } from "vitest";
import { Model, modelData } from "../../src/library/model.js";
import { encode } from "../../src/reformulate/encode.js";
import { penalise } from "../../src/reformulate/export.js";
import { refusal } from "../formats/support.js";

const names = (count: number) => Array.from({ length: count }, (_, i) => `x${i}`);
const sum = (count: number, coefficient = "") =>
  names(count)
    .map((name) => `${coefficient} ${name}`)
    .join(" + ");

test.each([
  `[ ${sum(9999)} ]^2 + [ ${sum(9999)} ]^2`,
  `[ ${sum(300)} ]^2 + [ ${sum(4995)} ]^2`,
  `[ ${sum(3000, "0.7")} ]^2`,
  `[ ${sum(1000, "1e300")} ]^2`,
  `[ ${sum(200)} ]^3`,
  "x0^1000 * x1",
])("%#: an LP file", async (goal) => {
  expect(await refusal(`min\n ${goal}\nst\nend\n`)).toMatch(/line 2: .*the limit is/);
});

test("a Model counts its rows and its objective together", () => {
  const model = new Model().binary(names(4995)).constrain(`(${sum(300)})^2 <= 1`);
  expect(() => model.minimize(`(${sum(4995)})^2`)).toThrow("the limit is");
  expect(() => model.constrain(`(${sum(4995)})^2 <= 1`)).toThrow("the limit is");
});

test("the bits of integers count", () => {
  const model = modelData(new Model().integer(names(200), 0, 2 ** 30).minimize(`(${sum(200)})^2`));
  for (const expand of [encode, penalise]) expect(() => expand(model)).toThrow("the limit is");
  expect(() => encode(modelData(new Model().integer("n", 0, 2 ** 30).minimize("n^3")))).toThrow("range of n*n");
});
