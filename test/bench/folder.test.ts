/** The benchmark of any folder, run as `npm run bench` runs it. */
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { scratch } from "../support/command.js";

const root = scratch();
const TRIANGLE = "3 3\n1 2 1\n2 3 1\n1 3 1\n";

function write(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(root, name, ".."), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

const bench = (...args: string[]) =>
  spawnSync(process.execPath, [join(PACKAGE_FOLDER, "dist", "bench", "main.js"), ...args], {
    env: { ...process.env, INIT_CWD: root, BIQSOLVE_DATA: "" },
    encoding: "utf8",
  });

test("without an index every model is solved, and one that cannot be read does not stop the rest", () => {
  write({ "bare/a.rudy": "3 9\n", "bare/more/b.rudy": TRIANGLE, "bare/README.md": "Notes" });
  const { status, stdout, stderr } = bench("folder", "bare");
  expect(stdout).toContain("| a.rudy | - | failed |\n| more/b.rudy | - | 2 | proven |");
  expect(stdout).toContain("1 of 2 proven");
  expect([status, stderr]).toEqual([1, expect.stringContaining("a.rudy, line 1")]);
});

test("an index above the folder chooses the files and their sense, and checks their values", () => {
  const index = "value\tfile\tsense\r\n0\tset/low.rudy\tmin\r\n3\tset/wrong.rudy\r\n2\tother/c.rudy\r\n";
  const files = ["low", "wrong", "unlisted"].map((name) => [`listed/set/${name}.rudy`, TRIANGLE]);
  write({ "listed/index.tsv": index, ...Object.fromEntries(files) });
  const { status, stdout, stderr } = bench("folder", "listed/set");
  expect(stdout).toContain("| low.rudy | 0 | 0 | proven |");
  expect(stdout).toContain("2 of 2 proven");
  expect([status, stderr]).toEqual([1, "error: wrong.rudy contradicts the index\n"]);
});

test.each([
  ["folder absent", /there is no folder .*absent/],
  ["folder damaged", /index.tsv:2: "1,5" is not a number/],
  ["speed g05_100", /set BIQSOLVE_DATA/],
])("%s says what is wrong", (line, message) => {
  write({ "damaged/index.tsv": "file\tvalue\na.rudy\t1,5\n" });
  const { status, stderr } = bench(...line.split(" "));
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
