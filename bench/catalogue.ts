/**
 * Every file in the public `optima.tsv`, under a time limit on one thread: is it read, does anything contradict its
 * value, and how many of each family are proven? A file is given `--format` only if it is refused without.
 *
 *     npm run bench -- catalogue [--limit 10] [--jobs 1] [--family REGEX] [--verbose]
 */
import { execFile } from "node:child_process";
import { parseArgs, promisify } from "node:util";
import type { Result } from "../src/solve/result.js";
import { COMMAND, contradicts } from "./harness/command.js";
import { type Instance, sharedInstances } from "./harness/instances.js";
import { startTable } from "./harness/table.js";

interface Outcome {
  readonly instance: Instance;
  readonly result?: Result;
  /** The flags without which it was refused or read in the other sense. */
  readonly needed: readonly string[];
  readonly fault?: string;
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      limit: { type: "string", default: "10" },
      jobs: { type: "string", default: "1" },
      family: { type: "string", default: "." },
      verbose: { type: "boolean", default: false },
    },
  });
  const waiting = sharedInstances(new RegExp(values.family as string));
  if (waiting.length === 0 || !(Number(values.jobs) >= 1)) throw new Error("no instance matches, or no job may run");
  const outcomes: Outcome[] = [];
  const work = async (): Promise<void> => {
    for (let instance = waiting.shift(); instance; instance = waiting.shift()) {
      const outcome = await attempt(instance, values.limit as string);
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
    const proven = count(({ result, fault }) => !fault && ["optimal", "infeasible"].includes(result?.status ?? ""));
    const seconds = group.reduce((sum, { result }) => sum + (result?.seconds ?? 0), 0);
    printRow([name, group.length, proven, count(reaches), count(({ fault }) => fault), seconds]);
  };
  const familyOf = ({ instance }: Outcome): string => instance.name.split("/")[0];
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
      if (!error.stderr?.includes("--format")) throw error;
      needed.push(`--format ${format}`);
      return solve();
    });
    if (result.sense !== sense) {
      needed.push(`--${sense}imize`);
      result = await solve();
    }
    return { instance, result, needed, fault: contradicts(result, instance) ? "CONTRADICTION" : undefined };
  } catch (error) {
    const { stderr, message } = error as { stderr?: string; message: string };
    return { instance, needed, fault: (stderr || message).trim() };
  }
}

function reaches({ result, instance: { value, sense } }: Outcome): boolean {
  if (value === null || result?.objective == null) return value === null && result?.status === "infeasible";
  const slack = Number.isInteger(value) ? 0 : 1e-6 * Math.abs(value);
  return (sense === "max" ? value - result.objective : result.objective - value) <= slack;
}
