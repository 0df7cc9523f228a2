/**
 * The files of a folder that this build solves over 20% and over 50 ms more slowly than another build does, by the wall
 * time of the process on one thread. The two take turns, and a file that looks slower is run again, for the best of
 * each. Files that the other does not solve within the time limit are left out.
 *
 *     npm run bench -- regressions FOLDER OTHER/bin/biqsolve.cjs [--time-limit 2] [--runs 5] [--only PATTERN] [--skip PATTERN]
 */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { COMMAND, isProven } from "./harness/command.js";
import { CHOICE, chosenIn, type Instance, typedPath } from "./harness/instances.js";
import { startTable } from "./harness/table.js";

const ALLOWED = { ratio: 1.2, seconds: 0.05 };
/** This build may take so many times the limit, so that a slower run still gives a figure. */
const PATIENCE = 4;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...CHOICE, "time-limit": { type: "string", default: "2" }, runs: { type: "string", default: "5" } },
  });
  const instances = chosenIn(positionals[0], values);
  const other = positionals[1] && typedPath(positionals[1]);
  if (!other || !existsSync(other)) throw new Error("name the other build's command after the folder");
  const limit = Number(values["time-limit"]);
  const row = startTable(["File", "Other (s)", "This (s)", "Ratio"]);
  const ratios: number[] = [];
  let slower = 0;
  for (const instance of instances) {
    let before = secondsToSolve(other, instance, limit);
    if (before === Infinity) continue;
    let after = secondsToSolve(COMMAND, instance, PATIENCE * limit);
    const isSlower = (): boolean => after > Math.max(ALLOWED.ratio * before, before + ALLOWED.seconds);
    for (let runs = 1; runs < Number(values.runs) && isSlower() && after < Infinity; runs++) {
      before = Math.min(before, secondsToSolve(other, instance, limit));
      after = Math.min(after, secondsToSolve(COMMAND, instance, PATIENCE * limit));
    }
    if (after < Infinity) ratios.push(after / before);
    if (!isSlower()) continue;
    slower++;
    row([instance.name, before, ...(after < Infinity ? [after, after / before] : ["not solved", "-"])]);
  }
  if (ratios.length === 0) throw new Error("no file was solved by both builds");
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\n${slower} slower. Both solve ${ratios.length}, with a geometric mean ratio of ${mean.toFixed(2)}.`);
}

/** Infinite if the command refuses the file, or does not solve it. */
function secondsToSolve(command: string, { args }: Instance, limit: number): number {
  const flags = ["--json", "--quiet", "--threads", "1", "--time-limit", `${limit}`];
  const start = performance.now();
  const { status, stdout } = spawnSync(command, ["solve", ...args, ...flags], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    timeout: Math.ceil(1000 * (2 * limit + 1)),
    killSignal: "SIGKILL",
  });
  const seconds = (performance.now() - start) / 1000;
  const isSolved = status === 0 && isProven(JSON.parse(stdout));
  return isSolved ? seconds : Infinity;
}
