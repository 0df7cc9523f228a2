/** The tables of docs/options.md are made from the tables of options. `npx vitest run test/docs/options -u` rewrites them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { INPUT_OPTIONS, OUTPUT_OPTIONS, SOLVE_FILE_OPTIONS } from "../../src/cli/common/options.js";
import { CALLBACK_OPTIONS, SOLVE_VALUE_OPTIONS } from "../../src/library/options.js";
import { BOUND_OPTIONS } from "../../src/solve/bound.js";
import { flagOf, type Option, type OptionTable } from "../../src/solve/option-kinds.js";
import { CLUSTER_OPTIONS, SOLVE_OPTIONS } from "../../src/solve/options.js";

type Column = (key: string, option: Option) => string;

const COLUMNS: Record<string, Column> = {
  Flag: (key, option) => `\`${[flagOf(key, option), option.placeholder ?? []].flat().join(" ")}\``,
  Library: (key, option) => `\`${key}${option.default === true ? ": false" : ""}\``,
  Takes: (_, { expects }) => (expects === "true or false" ? "" : expects),
  Default: (_, option) => (option.placeholder ? `${option.default ?? ""}` : ""),
  Meaning: (_, { help }) => help,
};

function tableOf(table: OptionTable, ...columns: string[]) {
  const rows = Object.entries(table).map(([key, option]) => columns.map((column) => COLUMNS[column](key, option)));
  return [columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

test("docs/options.md lists every option as it is", async () => {
  const tables = [
    tableOf({ ...INPUT_OPTIONS, ...OUTPUT_OPTIONS }, "Flag", "Meaning"),
    tableOf(SOLVE_OPTIONS, "Flag", "Library", "Takes", "Default", "Meaning"),
    tableOf({ ...SOLVE_FILE_OPTIONS, ...CLUSTER_OPTIONS }, "Flag", "Meaning"),
    tableOf({ ...SOLVE_VALUE_OPTIONS, ...CALLBACK_OPTIONS }, "Library", "Takes", "Meaning"),
    tableOf(BOUND_OPTIONS, "Flag", "Takes", "Default", "Meaning"),
  ];
  const path = join(PACKAGE_FOLDER, "docs", "options.md");
  const page = readFileSync(path, "utf8").replace(/^\| (Flag|Library) \|.*\n(\|.*\n)*/gm, () => tables.shift() ?? "");
  expect(tables).toEqual([]);
  await expect(page).toMatchFileSnapshot(path);
});
