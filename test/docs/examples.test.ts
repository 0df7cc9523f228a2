/**
 * Runs every example of the README and the docs: each command of ours in a `sh` block, and each `ts` or `js` block as a
 * module. The examples of one page run in order, in a folder that holds a copy of `instances/`.
 */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { COMMAND, scratch } from "../support/command.js";

const root = scratch();
const pages = ["README.md", ...readdirSync(join(PACKAGE_FOLDER, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(PACKAGE_FOLDER, page)),
);
const textOf = (page: string) => readFileSync(join(PACKAGE_FOLDER, page), "utf8");

mkdirSync(join(root, "node_modules"));
symlinkSync(PACKAGE_FOLDER, join(root, "node_modules", "biqsolve"));
symlinkSync(COMMAND, join(root, "biqsolve"));
const env = { ...process.env, PATH: [root, dirname(process.execPath), process.env.PATH].join(delimiter) };

function examplesOf(page: string) {
  return [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].flatMap(([, language, code]) => {
    if (language === "ts" || language === "js") return [{ language, code }];
    const lines = language === "sh" ? code.replaceAll("\\\n", " ").split("\n") : [];
    const commands = lines.map((line) =>
      line.replace(/^npm (install|ci) && /, "").replaceAll("npx biqsolve ", "biqsolve "),
    );
    return commands.filter((line) => /^biqsolve |\| biqsolve /.test(line)).map((line) => ({ language, code: line }));
  });
}

describe.each(pages)("%s", (page) => {
  const cwd = join(root, page);
  cpSync(join(PACKAGE_FOLDER, "instances"), join(cwd, "instances"), { recursive: true });

  for (const [index, { language, code }] of examplesOf(page).entries()) {
    test(language === "sh" ? code : `example ${index + 1}, in ${language}`, () => {
      const module = join(cwd, `example-${index}.mjs`);
      if (language !== "sh") writeFileSync(module, transformSync(code, { loader: "ts" }).code);
      const [program, ...args] =
        language === "sh" ? ["bash", "-eo", "pipefail", "-c", code] : [process.execPath, module];
      const { status, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 100_000 });
      expect(status, stderr).toBe(0);
    });
  }

  test("links lead to files that exist", () => {
    const prose = textOf(page).replace(/^```.*?^```|`[^`\n]*`/gms, "");
    const targets = [...prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(PACKAGE_FOLDER, dirname(page), target)))).toEqual([]);
  });
});
