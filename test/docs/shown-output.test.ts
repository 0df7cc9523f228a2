import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { examplesIn, faultyLines, missingLines, tagged, wrongComments } from "./shown-output.js";

test("a text block belongs to the commands before it, but not across a heading", () => {
  const [commands, text] = ["```sh\ncd x\nnpx biqsolve info\n```\n", "```text\nout\n```\n"];
  expect(examplesIn(`${commands}It prints:\n${text}`)).toEqual([
    { language: "sh", programs: ["biqsolve info"], shown: "out\n" },
  ]);
  expect(examplesIn(`${commands}## Next\n${text}`)[0].shown).toBeUndefined();
});

test("times and node counts may differ from a block, and values and their order may not", () => {
  const output = "*  0.0s  7  2  535  885  65.42%\nStatus  optimal\nObjective  535 (max)\nNodes  9\nTime  0.03 s\n";
  expect(missingLines("* 1.5s 0 1 535 885 65.42%\n...\nObjective 535 ...\nNodes 1\nTime 12 s", output)).toEqual([]);
  for (const line of ["* 0.0s 7 2 536 885 65.42%", "Objective 53 (max)", "Objective 535", "Status infeasible"]) {
    expect(missingLines(line, output)).toEqual([line]);
  }
  expect(missingLines("Nodes 9\nStatus optimal", output)).toEqual(["Status optimal"]);
});

test("a comment must be what its own line prints", () => {
  const code = `console.log("a", { b: ["c"] }); // a { b: ["c"] }
    for (const x of [1, 2]) console.log(x); // 1, 2
    console.log(7);
    console.log(8); // 7
    if (false) console.log(9); // 9`;
  const { stdout } = spawnSync(process.execPath, ["-e", tagged(code)], { encoding: "utf8" });
  expect(wrongComments(code, stdout)).toEqual([
    { shown: "7", printed: "8" },
    { shown: "9", printed: "" },
  ]);
});

test("errors, stack traces and missing values are faults", () => {
  const faults = ["error: no such file", "TypeError: x", "    at run (file:///a.js:3:1)", "optimal undefined"];
  expect(faultyLines(["Status  optimal", ...faults].join("\n"))).toEqual(faults);
});
