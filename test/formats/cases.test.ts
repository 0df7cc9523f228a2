/** Files in the forms that users' tools write, each of which was once misread or refused. */
import { expect, test } from "vitest";
import { commandIn, scratch } from "../support/command.js";
import { fixturesIn } from "./support.js";

const { run } = commandIn(scratch());
const { rows, pathOf } = fixturesIn("cases");

/** What the message must say, where a row expects a refusal or allows a notice. */
const CAUSES = {
  "cnf-as-matrix-a.wcnf": /WCNF/,
  "bias-as-cut-a.csv": /"bias".*--format edge-list.*--format ising/s,
  "near-names-a.csv": /note: .*"Ann" and "ann" differ only in case/,
  "e-name-a.lp": /note: .*e1/,
  "eval-order-a.txt": /note: .*model's order \(x2, x1, x0\)/,
};

test.each(rows)("$file: $fault", ({ file, model, value, or }) => {
  const files = model ? ["evaluate", pathOf(model), pathOf(file)] : ["solve", pathOf(file), "--time-limit", "60"];
  const { status, stdout, stderr } = run([...files, "--json"]);
  if (value === "refusal") return expect([status, stderr]).toEqual([2, expect.stringMatching(CAUSES[file])]);
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  if (value === "infeasible") return expect(result.status).toBe(value);
  const found = model ? result.summary.mean : result.objective;
  expect(result.status).toBe("optimal");
  if (or === "notice" && found !== Number(value)) expect(stderr).toMatch(CAUSES[file]);
  else expect(found).toBe(Number(value));
});
