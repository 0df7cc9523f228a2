/**
 * Solves every model in a folder, and checks each value and bound against the folder's index, if it has one.
 *
 *     npm run bench -- folder FOLDER [--threads N] [--time-limit SECONDS] [--only PATTERN] [--skip PATTERN]
 *                                    [--proof | --heuristic [--seeds N]] [-- FLAG...]
 *
 * With `--proof` each solve writes a proof, which is then verified. With `--heuristic` that command is run in place of
 * `solve`, up to the listed value.
 */
import { statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Result } from "../src/solve/result.js";
import { contradicts, isProven, runCommand, type Solved } from "./harness/command.js";
import { CHOICE, chosenIn, type Instance } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { type Cell, startTable } from "./harness/table.js";

/** Gives nothing if the command fails, so that one bad file does not end a long run. */
type Attempt = (command: string, instance: Instance, ...flags: string[]) => Solved | undefined;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...CHOICE,
      threads: { type: "string", default: "1" },
      "time-limit": { type: "string", default: "10" },
      heuristic: { type: "boolean" },
      proof: { type: "boolean" },
      seeds: { type: "string", default: "3" },
    },
  });
  const [folder, ...extra] = positionals;
  const instances = chosenIn(folder, values);
  const seeds = Number(values.seeds);
  if (!Number.isInteger(seeds) || seeds < 1) throw new Error("--seeds takes a whole number from 1");
  const common = ["--threads", values.threads, "--time-limit", values["time-limit"], ...extra];
  const faults: string[] = [];
  const attempt: Attempt = (command, instance, ...flags) => {
    try {
      const measured = runCommand([command, ...instance.args, "--json", "--quiet", ...common, ...flags]);
      const result: Result = JSON.parse(measured.stdout);
      if (contradicts(result, instance)) faults.push(`${instance.name} contradicts the index`);
      return { ...measured, result };
    } catch (error) {
      faults.push((error as Error).message.trim());
      return undefined;
    }
  };
  console.log(`### ${folder} (${common.join(" ")})\n`);
  if (values.heuristic) printHeuristic(instances, attempt, seeds);
  else printSolves(instances, attempt, values.proof ? join(scratchFolder(), "proof") : undefined);
  if (faults.length > 0) throw new Error(faults.join("\n"));
}

function printSolves(instances: readonly Instance[], attempt: Attempt, proof?: string): void {
  const head = ["Instance", "Listed", "Found", "Bound", "Gap (%)", "Nodes", "Time (s)", "Peak (MB)"];
  const printRow = startTable([...head, ...(proof ? ["Proof (kB)", "Verify (s)"] : ["Published (s)"])]);
  let [proven, seconds] = [0, 0];
  for (const instance of instances) {
    const solved = attempt("solve", instance, ...(proof ? ["--proof", proof] : []));
    if (!solved) {
      printRow([...opening(instance), "failed"]);
      continue;
    }
    const { result, wall, megabytes } = solved;
    const last = proof
      ? [statSync(proof).size / 1000, runCommand(["verify", ...instance.args, proof, "--quiet"]).wall]
      : [instance.published ?? "-"];
    const gap = isProven(result) ? ["proven", 0] : [`${result.bound ?? "-"}`, 100 * (result.gap ?? Number.NaN)];
    const found = result.status === "infeasible" ? result.status : `${result.objective ?? "-"}`;
    printRow([...opening(instance), found, ...gap, result.nodes, wall, Math.round(megabytes), ...last]);
    if (isProven(result)) proven++;
    seconds += wall;
  }
  const mean = (seconds / instances.length).toFixed(3);
  console.log(`\n${proven} of ${instances.length} proven; ${seconds.toFixed(2)} s in all, and ${mean} s on average.`);
}

function printHeuristic(instances: readonly Instance[], attempt: Attempt, seeds: number): void {
  const seedList = Array.from({ length: seeds }, (_, at) => at + 1);
  const printRow = startTable(["Instance", "Listed", ...seedList.map((seed) => `Seed ${seed}`), "Bound (% off)"]);
  for (const instance of instances) {
    const value = instance.value ?? Number.NaN;
    const target = Number.isNaN(value) ? [] : ["--target", `${value}`];
    const results = seedList.map((seed) => attempt("heuristic", instance, ...target, "--seed", `${seed}`)?.result);
    const percentShort = (result: Result | undefined, key: "objective" | "bound"): number => {
      const short = (result?.sense === "max" ? 1 : -1) * (value - (result?.[key] ?? Number.NaN));
      return short === 0 ? 0 : (100 * short) / Math.abs(value);
    };
    const cells = results.map((result) => {
      if (!result) return "failed";
      const short = percentShort(result, "objective");
      if (Number.isNaN(short)) return `${result.objective ?? "-"}`;
      return short <= 0 ? `${result.seconds.toFixed(2)} s` : `${short.toPrecision(2)}% short`;
    });
    printRow([...opening(instance), ...cells, -percentShort(results[0], "bound")]);
  }
}

function opening({ name, value }: Instance): Cell[] {
  return [name.replace(/\.gz$/, ""), Number.isNaN(value) ? "-" : `${value ?? "infeasible"}`];
}
