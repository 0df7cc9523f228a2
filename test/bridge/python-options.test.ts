/** Python's option types are made from the tables of options. `npx vitest run test/bridge -u` rewrites them. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { BRIDGE_OPTIONS, optionsIn, snakeCase } from "../../src/bridge/options.js";
import type { Option, OptionTable } from "../../src/solve/option-kinds.js";

const HEAD = `"""The library's options, by their names in Python.

Do not edit: \`npx vitest run test/bridge -u\` writes this file from the tables of options.
"""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, TypedDict
`;

const TYPES: [expects: RegExp, type: string][] = [
  [/^true or false/, "bool"],
  [/^a whole number/, "int"],
  [/^a number/, "float"],
  [/^a finite number/, "float | Decimal | Fraction | str"],
  [/^a file name/, "str | PathLike[str]"],
  [/^a word/, "str"],
  [/^a key with a number/, "Mapping[str, float]"],
  [/^an object with a number for each variable/, "Mapping[Any, float]"],
];

function typeOf({ expects }: Option): string {
  const names = /^one of (.*)/.exec(expects)?.[1].split(", ");
  if (names) return `Literal[${names.map((name) => `"${name}"`).join(", ")}]`;
  return TYPES.find(([pattern]) => pattern.test(expects))?.[1] ?? "object";
}

function classOf(name: string, table: OptionTable): string {
  const fields = Object.entries(table).map(([key, option]) => `    ${snakeCase(key)}: ${typeOf(option)} | None\n`);
  return `\n\nclass ${name[0].toUpperCase()}${name.slice(1)}Table(TypedDict, total=False):\n${fields.join("") || "    pass\n"}`;
}

test("Python's types list every option as it is", async () => {
  const classes = Object.entries(BRIDGE_OPTIONS).map(([name, table]) => classOf(name, table));
  const path = join(PACKAGE_FOLDER, "python", "src", "biqsolve", "_options.py");
  await expect(HEAD + classes.join("")).toMatchFileSnapshot(path);
});

test("options get the library's names, and paths start from the caller's folder", () => {
  const given = {
    time_limit: "Infinity",
    proof: "../run.proof",
    resume: "/saved",
    checkpoint: "Infinity",
    exact: true,
  };
  const options = optionsIn(BRIDGE_OPTIONS.solve, given, "/home");
  expect(options).toMatchObject({
    timeLimit: Infinity,
    proof: "/home/../run.proof",
    resume: "/saved",
    checkpoint: "/home/Infinity",
  });
  expect(options).not.toHaveProperty("exact");
});

test("a refusal names the option as Python does", () => {
  expect(() => optionsIn(BRIDGE_OPTIONS.solve, { node_limit: 0.5 }, "/")).toThrow(/^node_limit must be a whole number/);
});
