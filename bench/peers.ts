/**
 * Every model in a folder, solved in turn by biqsolve, SCIP and HiGHS: each on one thread, to a gap of zero, and timed
 * as a whole process. The peers get the LP file that `convert` writes, through peers.py.
 *
 *     pip install pyscipopt highspy
 *     npm run bench -- peers FOLDER [--time-limit SECONDS] [--only PATTERN] [--skip PATTERN] [--python PROGRAM]
 */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_FOLDER } from "../native/paths.js";
import { isProven, runCommand, solveInstance } from "./harness/command.js";
import { CHOICE, chosenIn } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { startTable } from "./harness/table.js";

const PEERS = ["SCIP", "HiGHS"];
const SCRIPT = join(PACKAGE_FOLDER, "bench", "peers.py");

interface Outcome {
  readonly status: "proven" | "open" | "refused";
  readonly objective: number | null;
  readonly wall: number;
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...CHOICE,
      "time-limit": { type: "string", default: "60" },
      python: { type: "string", default: "python3" },
    },
  });
  const { python, "time-limit": limit } = values;
  const instances = chosenIn(positionals[0], values);
  const versions = spawnSync(python, [SCRIPT], { encoding: "utf8" });
  if (versions.status !== 0) throw new Error(`${python} needs pyscipopt and highspy; --python names another Python`);
  const file = join(scratchFolder(), "model.lp");
  const printRow = startTable(["Seconds (value)", "biqsolve", ...versions.stdout.trim().split("\n")]);
  const proven = [0, ...PEERS.map(() => 0)];
  for (const instance of instances) {
    const { result, wall } = solveInstance(instance, ["--threads", "1", "--time-limit", limit]);
    runCommand(["convert", ...instance.args, file]);
    const outcomes: Outcome[] = [
      { status: isProven(result) ? "proven" : "open", objective: result.objective, wall },
      ...PEERS.map((peer) => runPeer(python, peer, file, limit)),
    ];
    for (const [at, { status }] of outcomes.entries()) if (status === "proven") proven[at]++;
    printRow([instance.name, ...outcomes.map(shown)]);
  }
  printRow([`Proven in ${limit} s`, ...proven]);
}

function runPeer(python: string, peer: string, file: string, limit: string): Outcome {
  const start = performance.now();
  const timeout = 1000 * (60 + 2 * Number(limit));
  const { status, stdout, stderr, error } = spawnSync(python, [SCRIPT, peer, file, limit], {
    encoding: "utf8",
    timeout,
    killSignal: "SIGKILL",
  });
  const wall = (performance.now() - start) / 1000;
  if (error && wall * 1000 >= timeout) return { status: "open", objective: null, wall };
  if (status !== 0) throw new Error(`${peer} failed: ${error?.message ?? stderr}`);
  return { ...JSON.parse(stdout.slice(stdout.lastIndexOf("{"))), wall };
}

function shown({ status, objective, wall }: Outcome): string {
  if (status === "refused") return status;
  const value = objective === null ? "no solution" : Number(objective.toPrecision(12));
  return `${status === "proven" ? wall.toFixed(2) : status} (${value})`;
}
