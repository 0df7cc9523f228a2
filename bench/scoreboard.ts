/**
 * One set of the scoreboards: `npm run bench -- scoreboard SET [--threads N] [--time-limit SECONDS] [--only PATTERN]
 * [--skip PATTERN] [--heuristic] [--seeds N] [--proof] [--folder FOLDER] [-- FLAG...]`. Every value and bound is checked against
 * the index. With `--heuristic` that command is run in place of `solve`, up to the listed value. With `--proof` each
 * solve writes a proof, which is then verified.
 */
import { statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Result } from "../src/solve/result.js";
import { contradicts, type Measured, runCommand } from "./harness/command.js";
import { type Instance, readIndex, SHARED_FOLDER } from "./harness/instances.js";
import { type Cell, startTable } from "./harness/table.js";
import { scratchFolder } from "./harness/yardstick.js";

interface Listed extends Instance {
  readonly published: string;
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      threads: { type: "string", default: "1" },
      "time-limit": { type: "string", default: "10" },
      only: { type: "string", default: "" },
      skip: { type: "string", default: "^$" },
      heuristic: { type: "boolean" },
      proof: { type: "boolean" },
      seeds: { type: "string", default: "3" },
      folder: { type: "string", default: join(SHARED_FOLDER, "scoreboards") },
    },
  });
  const [set, ...extra] = positionals;
  const all = listedIn(values.folder);
  const sets = [...new Set(all.map(({ name }) => name.split("/")[0]))];
  if (!sets.includes(set)) throw new Error(`the sets are ${sets.join(", ")}`);
  const chosen = all.filter(
    ({ name }) => name.startsWith(`${set}/`) && name.match(values.only) && !name.match(values.skip),
  );
  const flags = ["--threads", values.threads, "--time-limit", values["time-limit"], ...extra];
  console.log(`### ${set} (${flags.join(" ")})\n`);
  const proof = values.proof ? join(scratchFolder(), "proof") : undefined;
  const wrong = values.heuristic
    ? printHeuristic(chosen, flags, Number(values.seeds))
    : printSolves(chosen, flags, proof);
  if (wrong.length > 0) throw new Error(`the index is contradicted by ${wrong.join(", ")}`);
}

function listedIn(folder: string): Listed[] {
  return readIndex(join(folder, "index.tsv")).map((row) => ({
    name: row.file,
    path: join(folder, row.file),
    args: [join(folder, row.file)],
    format: "",
    sense: row.sense,
    // NaN, for a file with no listed value, contradicts nothing.
    value: row.value ? Number(row.value) : Number.NaN,
    proven: row.proven !== "no",
    published: row.published_solver
      ? `${row.published_seconds} (${row.published_solver})`
      : row.published_seconds || "-",
  }));
}

/** Returns the names of the files whose results contradict the index. */
function printSolves(instances: readonly Listed[], flags: readonly string[], proof?: string): string[] {
  const last = proof ? ["Proof (kB)", "Verify (s)"] : ["Published (s)"];
  const printRow = startTable([
    "Instance",
    "Listed",
    "Found",
    "Bound",
    "Gap (%)",
    "Nodes",
    "Time (s)",
    "Peak (MB)",
    ...last,
  ]);
  const wrong: string[] = [];
  let proven = 0;
  for (const instance of instances) {
    const { result, wall, megabytes } = attempt("solve", instance, proof ? [...flags, "--proof", proof] : flags, wrong);
    const isProven = result.status === "optimal";
    const verified = (path: string): Cell[] => [
      statSync(path).size / 1000,
      runCommand(["verify", instance.path, path, "--quiet"]).wall,
    ];
    printRow([
      shortName(instance),
      listedValue(instance),
      `${result.objective ?? "-"}`,
      isProven ? "proven" : `${result.bound ?? "-"}`,
      isProven ? 0 : 100 * (result.gap ?? Number.NaN),
      result.nodes,
      wall,
      Math.round(megabytes),
      ...(proof ? verified(proof) : [instance.published]),
    ]);
    if (isProven) proven++;
  }
  console.log(`\n${proven} of ${instances.length} proven.`);
  return wrong;
}

function printHeuristic(instances: readonly Listed[], flags: readonly string[], seeds: number): string[] {
  const seedList = Array.from({ length: seeds }, (_, at) => at + 1);
  const printRow = startTable(["Instance", "Listed", ...seedList.map((seed) => `Seed ${seed}`), "Bound (% off)"]);
  const wrong: string[] = [];
  for (const instance of instances) {
    const value = instance.value ?? Number.NaN;
    const target = Number.isNaN(value) ? [] : ["--target", `${value}`];
    const results = seedList.map((seed) =>
      attempt("heuristic", instance, [...flags, ...target, "--seed", `${seed}`], wrong),
    );
    const percentOff = (figure?: number | null): number =>
      (100 * (instance.sense === "max" ? 1 : -1) * (value - (figure ?? Number.NaN))) / Math.abs(value);
    const cells = results.map((outcome) => {
      const short = percentOff(outcome.result.objective);
      if (Number.isNaN(short)) return `${outcome.result.objective ?? "-"}`;
      return short <= 0 ? `${outcome.result.seconds.toFixed(2)} s` : `${short.toPrecision(2)}% short`;
    });
    printRow([shortName(instance), listedValue(instance), ...cells, -percentOff(results[0].result.bound)]);
  }
  return wrong;
}

function attempt(
  command: string,
  instance: Listed,
  flags: readonly string[],
  wrong: string[],
): Measured & { result: Result } {
  const measured = runCommand([command, instance.path, "--json", "--quiet", ...flags]);
  const result: Result = JSON.parse(measured.stdout);
  if (contradicts(result, instance)) wrong.push(instance.name);
  return { ...measured, result };
}

function shortName({ name }: Listed): string {
  return name.replace(/^.*\//, "").replace(/\.gz$/, "");
}

function listedValue({ value }: Listed): string {
  return Number.isNaN(value) ? "-" : `${value}`;
}
