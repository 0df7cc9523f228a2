/**
 * Every model in a folder, under a time limit on one thread: is it read, does anything contradict its value, and how
 * many in each subfolder are proven? A file is given its index's `--format` only if it is refused without.
 *
 *     npm run bench -- catalogue FOLDER [--time-limit SECONDS] [--jobs N] [--only PATTERN] [--skip PATTERN] [--verbose]
 */
import { execFile } from "node:child_process";
import { dirname } from "node:path";
import { parseArgs, promisify } from "node:util";
import type { Result } from "../src/solve/result.js";
import { COMMAND, contradicts, isProven } from "./harness/command.js";
import { CHOICE, chosenIn, type Instance } from "./harness/instances.js";
import { startTable } from "./harness/table.js";

interface Outcome {
  readonly instance: Instance;
  readonly result?: Result;
  /** The flags without which it was refused or read in the other sense. */
  readonly needed: readonly string[];
  readonly fault?: string;
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...CHOICE,
      "time-limit": { type: "string", default: "10" },
      jobs: { type: "string", default: "1" },
      verbose: { type: "boolean", default: false },
    },
  });
  const waiting = chosenIn(positionals[0], values);
  if (!(Number(values.jobs) >= 1)) throw new Error("--jobs must be at least 1");
  const outcomes: Outcome[] = [];
  const work = async (): Promise<void> => {
    for (let instance = waiting.shift(); instance; instance = waiting.shift()) {
      const outcome = await attempt(instance, values["time-limit"]);
      const { result, fault = "" } = outcome;
      outcomes.push(outcome);
      if (!values.verbose && !fault) continue;
      const figures = result
        ? `${result.status} ${result.objective} ${result.bound} ${result.seconds.toFixed(2)} s`
        : "";
      console.error(`${instance.name} (${instance.value}): ${figures} ${fault}`);
    }
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));

  const printRow = startTable(["Family", "Files", "Proven", "Value reached", "Faults", "Solver (s)"]);
  const printGroup = (name: string, group: readonly Outcome[]): void => {
    const count = (test: (outcome: Outcome) => unknown): number => group.filter(test).length;
    const proven = count(({ result, fault }) => !fault && result && isProven(result));
    const seconds = group.reduce((sum, { result }) => sum + (result?.seconds ?? 0), 0);
    printRow([name, group.length, proven, count(reaches), count(({ fault }) => fault), seconds]);
  };
  const familyOf = ({ instance }: Outcome): string => dirname(instance.name).split("/")[0];
  for (const family of [...new Set(outcomes.map(familyOf))].sort()) {
    printGroup(
      family,
      outcomes.filter((outcome) => familyOf(outcome) === family),
    );
  }
  printGroup("Total", outcomes);
  for (const flag of new Set(outcomes.flatMap(({ needed }) => needed))) {
    const names = outcomes.filter(({ needed }) => needed.includes(flag)).map(({ instance }) => instance.name);
    console.log(`\nNeeded ${flag}: ${names.sort().join(", ")}`);
  }
  if (outcomes.some(({ fault }) => fault)) throw new Error("some files were not read, or contradict their values");
}

async function attempt(instance: Instance, limit: string): Promise<Outcome> {
  const { path, args, format, sense } = instance;
  const problem = args.includes("--problem") ? args.slice(args.indexOf("--problem")) : [];
  const needed: string[] = [];
  const solve = async (): Promise<Result> => {
    const flags = [...problem, ...needed.flatMap((flag) => flag.split(" ")), "--time-limit", limit];
    const command = [COMMAND, "solve", path, ...flags, "--threads", "1", "--json", "--quiet"];
    const timeout = 1000 * (60 + 2 * Number(limit));
    const { stdout } = await promisify(execFile)(process.execPath, command, {
      maxBuffer: 2 ** 30,
      timeout,
      killSignal: "SIGKILL",
    });
    return JSON.parse(stdout);
  };
  try {
    let result = await solve().catch((error: { stderr?: string }) => {
      if (!format || !error.stderr?.includes("--format")) throw error;
      needed.push(`--format ${format}`);
      return solve();
    });
    if (sense && result.sense !== sense) {
      needed.push(`--${sense}imize`);
      result = await solve();
    }
    return { instance, result, needed, fault: contradicts(result, instance) ? "CONTRADICTION" : undefined };
  } catch (error) {
    const { stderr, message } = error as { stderr?: string; message: string };
    return { instance, needed, fault: (stderr || message).trim() };
  }
}

function reaches({ result, instance: { value } }: Outcome): boolean {
  if (value === null || result?.objective == null) return value === null && result?.status === "infeasible";
  const slack = Number.isInteger(value) ? 0 : 1e-6 * Math.abs(value);
  return (result.sense === "max" ? value - result.objective : result.objective - value) <= slack;
}
