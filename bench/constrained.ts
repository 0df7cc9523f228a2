/**
 * Constrained models on one thread. The public sets are timed in units of Y, the yardstick's total over g05_100.0 to .9,
 * and the random family of the BiqBin paper (Table 7) by the share that is proven within a time limit.
 *
 *     npm run bench -- constrained [SET...] [--limit SECONDS] [--unit Y] [--sample 33] [--verbose]
 *
 * The sets are the keys of `SETS`, and `equalities`; the default is all of them.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { writeModel } from "../src/formats/write.js";
import { EQUALITY_SETTINGS } from "../src/problems/generators/constrained.js";
import { generate } from "../src/problems/generators/index.js";
import type { Result } from "../src/solve/result.js";
import { runCommand, solveInstance } from "./harness/command.js";
import { sharedInstances } from "./harness/instances.js";
import { startTable } from "./harness/table.js";
import { scratchFolder, yardstickUnit } from "./harness/yardstick.js";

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
const MOST_ROWS = 15;

const isProven = ({ status }: Result): boolean => status === "optimal" || status === "infeasible";

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      limit: { type: "string" },
      unit: { type: "string" },
      sample: { type: "string", default: "33" },
      verbose: { type: "boolean", default: false },
    },
  });
  const known = [...Object.keys(SETS), "equalities"];
  const names = positionals.length > 0 ? positionals : known;
  if (!names.every((name) => known.includes(name))) throw new Error(`the sets are ${known.join(", ")}`);
  const tell = (name: string, { status, objective, bound, nodes, seconds }: Result): void => {
    if (values.verbose)
      console.error(`${name}: ${status} ${objective} ${bound}, ${nodes} nodes, ${seconds.toFixed(2)} s`);
  };
  const sets = names.filter((name) => name in SETS);
  if (sets.length > 0) timeSets(sets, values.unit ? Number(values.unit) : yardstickUnit(), values.limit ?? "120", tell);
  if (names.includes("equalities")) await countEqualities(Number(values.sample), values.limit ?? "30", tell);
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

/** The sample steps through the 495 instances by a number prime to 495, so that any size of it is spread evenly. */
async function countEqualities(sample: number, limit: string, tell: Tell): Promise<void> {
  const settings = Object.keys(EQUALITY_SETTINGS);
  const total = settings.length * MOST_ROWS;
  if (!(sample >= 1 && sample <= total)) throw new Error(`the sample must be from 1 to ${total}`);
  const path = join(scratchFolder(), "equalities.json");
  const runs: { group: string; result: Result }[] = [];
  for (let k = 0; k < sample; k++) {
    const index = (k * 307) % total;
    const [setting, rows] = [settings[Math.floor(index / MOST_ROWS)], 1 + (index % MOST_ROWS)];
    const model = generate("equalities", { size: 100, setting, rows, seed: 1 + index });
    writeFileSync(path, [...(await writeModel(model, "json"))].join(""));
    const { stdout } = runCommand(["solve", path, "--threads", "1", "--time-limit", limit, "--json", "--quiet"]);
    const result: Result = JSON.parse(stdout);
    tell(`${setting}, ${rows} rows, seed ${1 + index}`, result);
    runs.push({ group: setting.split("_b_")[0], result });
  }
  const printRow = startTable(["Entries of A", "Instances", `Proven in ${limit} s`, "Share", "With a solution"]);
  for (const name of [...new Set(runs.map(({ group }) => group).sort()), "Total"]) {
    const results = runs.filter(({ group }) => name === "Total" || group === name).map(({ result }) => result);
    const proven = results.filter(isProven).length;
    const solved = results.filter(({ objective }) => objective !== null).length;
    printRow([name, results.length, proven, `${Math.round((100 * proven) / results.length)}%`, solved]);
  }
}
