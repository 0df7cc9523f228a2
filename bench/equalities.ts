/**
 * The BiqBin paper's random family: 33 settings with 1 to 15 equalities on 100 variables, on one thread.
 *
 *     npm run bench -- equalities [--every N] [--time-limit SECONDS] [--size N]
 *
 * `--every N` takes each Nth of the 495 instances; an N with no factor 3 or 5 meets all numbers of rows alike.
 */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { EQUALITY_SETTINGS } from "../src/problems/generators/constrained.js";
import type { Result } from "../src/solve/result.js";
import { runCommand } from "./harness/command.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

const MOST_ROWS = 15;

interface Run {
  readonly setting: string;
  readonly result: Result;
}

export async function run(args: string[]): Promise<void> {
  const flag = (initial: string) => ({ type: "string", default: initial }) as const;
  const { values } = parseArgs({ args, options: { every: flag("1"), "time-limit": flag("30"), size: flag("100") } });
  const every = Number(values.every);
  if (!Number.isInteger(every) || every < 1) throw new Error("--every takes a whole number from 1");
  const settings = Object.keys(EQUALITY_SETTINGS);
  const file = join(scratchFolder(), "instance.lp");
  const printRow = startTable([
    "A and b",
    "Instances",
    "Optimal",
    "Infeasible",
    "With a solution",
    "Proven %",
    "Median seconds if proven",
  ]);
  const runs: Run[] = [];
  for (const group of new Set(settings.map((setting) => setting.replace(/F.*/, "")))) {
    for (let index = 0; index < settings.length * MOST_ROWS; index += every) {
      const setting = settings[Math.floor(index / MOST_ROWS)];
      if (!setting.startsWith(group)) continue;
      const shape = [`--setting=${setting}`, `--size=${values.size}`, `--rows=${1 + (index % MOST_ROWS)}`];
      runCommand(["generate", "equalities", ...shape, `--seed=${index + 1}`, "--output", file]);
      const { stdout } = runCommand([
        "solve",
        file,
        "--json",
        "--quiet",
        "--threads=1",
        `--time-limit=${values["time-limit"]}`,
      ]);
      runs.push({ setting, result: JSON.parse(stdout) });
    }
    printRow([group.slice(0, -1), ...summary(runs.filter(({ setting }) => setting.startsWith(group)))]);
  }
  printRow(["All", ...summary(runs)]);
}

function summary(runs: readonly Run[]): number[] {
  const secondsOf = (status: Result["status"]): number[] =>
    runs.filter(({ result }) => result.status === status).map(({ result }) => result.seconds);
  const [optimal, infeasible] = [secondsOf("optimal"), secondsOf("infeasible")];
  const proven = [...optimal, ...infeasible];
  const solved = runs.filter(({ result }) => result.objective !== null).length;
  return [runs.length, optimal.length, infeasible.length, solved, (100 * proven.length) / runs.length, median(proven)];
}
