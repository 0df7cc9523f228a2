/**
 * One set of the scoreboards: `npm run bench -- scoreboard SET [--threads N] [--time-limit SECONDS] [--only PATTERN]
 * [--skip PATTERN] [--heuristic] [--seeds N] [--folder FOLDER] [-- FLAG...]`. Every value and bound is checked against
 * the index. With `--heuristic` that command is run in place of `solve`, up to the listed value.
 */
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Result } from "../src/solve/result.js";
import { contradicts, runCommand } from "./harness/command.js";
import { type Instance, readIndex, SHARED_FOLDER } from "./harness/instances.js";
import { type Cell, startTable } from "./harness/table.js";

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
  const wrong = values.heuristic ? printHeuristic(chosen, flags, Number(values.seeds)) : printSolves(chosen, flags);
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
function printSolves(instances: readonly Listed[], flags: readonly string[]): string[] {
  const printRow = startTable([
    "Instance",
    "Listed",
    "Found",
    "Bound",
    "Gap (%)",
    "Nodes",
    "Time (s)",
    "Published (s)",
  ]);
  const wrong: string[] = [];
  let proven = 0;
  for (const instance of instances) {
    const outcome = attempt("solve", instance, flags, wrong);
    const cells = (result: Result, wall: number): Cell[] => [
      `${result.objective ?? "-"}`,
      result.status === "optimal" ? "proven" : `${result.bound ?? "-"}`,
      result.status === "optimal" ? 0 : 100 * (result.gap ?? Number.NaN),
      result.nodes,
      wall,
    ];
    const figures = outcome ? cells(outcome.result, outcome.wall) : ["refused", "-", "-", "-", "-"];
    printRow([shortName(instance), listedValue(instance), ...figures, instance.published]);
    if (outcome?.result.status === "optimal") proven++;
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
      const short = percentOff(outcome?.result.objective);
      if (Number.isNaN(short)) return `${outcome?.result.objective ?? "-"}`;
      return short <= 0 ? `${outcome?.result.seconds.toFixed(2)} s` : `${short.toPrecision(2)}% short`;
    });
    printRow([shortName(instance), listedValue(instance), ...cells, -percentOff(results[0]?.result.bound)]);
  }
  return wrong;
}

/** Undefined if the model is refused for its size. */
function attempt(
  command: string,
  instance: Listed,
  flags: readonly string[],
  wrong: string[],
): { result: Result; wall: number } | undefined {
  try {
    const { stdout, wall } = runCommand([command, instance.path, "--json", "--quiet", ...flags]);
    const result: Result = JSON.parse(stdout);
    if (contradicts(result, instance)) wrong.push(instance.name);
    return { result, wall };
  } catch (error) {
    if (error instanceof Error && error.message.includes("are for at most")) return undefined;
    throw error;
  }
}

function shortName({ name }: Listed): string {
  return name.replace(/^.*\//, "").replace(/\.gz$/, "");
}

function listedValue({ value }: Listed): string {
  return Number.isNaN(value) ? "-" : `${value}`;
}
