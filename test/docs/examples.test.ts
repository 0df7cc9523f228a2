/**
 * Runs every example of the README and the docs: each command of ours in a `sh` block, and each `ts` or `js` block as a
 * module. The examples of one page run in order, in a folder that holds a copy of `instances/`. What they print is
 * compared with what the page shows, by the rules in `shown-output.ts`.
 */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { COMMAND, scratch } from "../support/command.js";
import { examplesIn, faultyLines, missingLines, tagged, wrongComments } from "./shown-output.js";

const root = scratch();
const pages = ["README.md", ...readdirSync(join(PACKAGE_FOLDER, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(PACKAGE_FOLDER, page)),
);
const textOf = (page: string) => readFileSync(join(PACKAGE_FOLDER, page), "utf8");

mkdirSync(join(root, "node_modules"));
symlinkSync(PACKAGE_FOLDER, join(root, "node_modules", "biqsolve"));
symlinkSync(COMMAND, join(root, "biqsolve"));
const env = {
  ...process.env,
  FORCE_COLOR: undefined,
  PATH: [root, dirname(process.execPath), process.env.PATH].join(delimiter),
};

/** What the program prints on both streams. It must succeed, and print no fault. */
function outputOf(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 100_000 });
  expect(status, stdout + stderr).toBe(0);
  expect(faultyLines(stdout + stderr)).toEqual([]);
  return stdout + stderr;
}

function runCommand(cwd: string, command: string): string {
  const output = outputOf(cwd, "bash", "-eo", "pipefail", "-c", `exec 2>&1; ${command}`);
  const solvesToScreen = /biqsolve (solve|heuristic) [^|>]*$/.test(command) && !command.includes("--help");
  if (solvesToScreen) expect(output, command).toMatch(/^Status +[a-z]|"status": ?"[a-z]/m);
  return output;
}

describe.each(pages)("%s", (page) => {
  const cwd = join(root, page);
  cpSync(join(PACKAGE_FOLDER, "instances"), join(cwd, "instances"), { recursive: true });

  for (const [index, { language, programs, shown = "" }] of examplesIn(textOf(page)).entries()) {
    const [first] = programs;
    if (language === "sh") {
      test(first, () => {
        const output = programs.map((command) => runCommand(cwd, command)).join("");
        expect(missingLines(shown, output), output).toEqual([]);
      });
    } else {
      test(`example ${index + 1}, a module`, () => {
        const module = join(cwd, `example-${index}.mjs`);
        writeFileSync(module, transformSync(tagged(first), { loader: "ts" }).code);
        expect(wrongComments(first, outputOf(cwd, process.execPath, module))).toEqual([]);
      });
    }
  }

  test("links lead to files that exist", () => {
    const prose = textOf(page).replace(/^```.*?^```|`[^`\n]*`/gms, "");
    const targets = [...prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(PACKAGE_FOLDER, dirname(page), target)))).toEqual([]);
  });
});
