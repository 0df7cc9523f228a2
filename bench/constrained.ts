/**
 * The public sets of constrained models on one thread, timed in units of Y, the yardstick's total over g05_100.0 to .9.
 *
 *     npm run bench -- constrained [SET...] [--limit SECONDS] [--unit Y] [--verbose]
 *
 * The sets are the keys of `SETS`; the default is all of them.
 */
import { parseArgs } from "node:util";
import type { Result } from "../src/solve/result.js";
import { solveInstance } from "./harness/command.js";
import { sharedInstances } from "./harness/instances.js";
import { startTable } from "./harness/table.js";
import { yardstickUnit } from "./harness/yardstick.js";

/** A target is in units of Y, for the mean over the set or for each instance. */
const SETS: Readonly<Record<string, { pattern: RegExp; target: number; of: "mean" | "each" }>> = {
  "k-cluster-small": { pattern: /^kcluster\/kcluster(40|80|100|120)_/, target: 0.15, of: "mean" },
  "k-cluster-large": { pattern: /^kcluster\/kcluster(140|160)_/, target: 3, of: "mean" },
  "k-cluster-bc": { pattern: /kcluster_n100_d025_k25_1\.bc$/, target: 0.1, of: "each" },
  "independent-set-bc": { pattern: /brock200_2\.bc$/, target: 1, of: "each" },
  knapsack: { pattern: /^qkp\/jeu_100_/, target: 2, of: "each" },
  assignment: { pattern: /^qaplib\/[a-z]+[5-8][ab]?\.dat$/, target: 2, of: "each" },
  "job-shop": { pattern: /^jobshop\/ft06$/, target: Infinity, of: "each" },
};

const isProven = ({ status }: Result): boolean => status === "optimal" || status === "infeasible";

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      limit: { type: "string" },
      unit: { type: "string" },
      verbose: { type: "boolean", default: false },
    },
  });
  const known = Object.keys(SETS);
  const names = positionals.length > 0 ? positionals : known;
  if (!names.every((name) => known.includes(name))) throw new Error(`the sets are ${known.join(", ")}`);
  const tell = (name: string, { status, objective, bound, nodes, seconds }: Result): void => {
    if (values.verbose)
      console.error(`${name}: ${status} ${objective} ${bound}, ${nodes} nodes, ${seconds.toFixed(2)} s`);
  };
  timeSets(names, values.unit ? Number(values.unit) : yardstickUnit(), values.limit ?? "120", tell);
}

type Tell = (name: string, result: Result) => void;

function timeSets(names: readonly string[], unit: number, limit: string, tell: Tell): void {
  console.log(`Y = ${unit.toFixed(2)} s\n`);
  const printRow = startTable(["Set", "Files", "Proven", "Mean (s)", "Mean (Y)", "Most (Y)", "Target (Y)", "Met"]);
  for (const name of names) {
    const { pattern, target, of } = SETS[name];
    const runs = sharedInstances(pattern).map((instance) => {
      const solved = solveInstance(instance, ["--threads", "1", "--time-limit", limit]);
      tell(instance.name, solved.result);
      return solved;
    });
    const proven = runs.filter(({ result }) => isProven(result)).length;
    const mean = runs.reduce((sum, { wall }) => sum + wall, 0) / runs.length;
    const most = Math.max(...runs.map(({ wall }) => wall));
    const met = proven === runs.length && (of === "mean" ? mean : most) <= target * unit;
    const aim = target === Infinity ? "proven" : `${target} (${of})`;
    printRow([name, runs.length, proven, mean, mean / unit, most / unit, aim, met ? "yes" : "no"]);
  }
  console.log();
}
