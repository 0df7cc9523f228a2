/**
 * What a second core gives. Name the parts to run, or none for all:
 *
 *     speed-up [--size N]        two threads, and two ranks, against one thread on a generated g05 graph
 *     short [--repeat N]         two threads against one on generated solves of 1 to 2 s: trees, roots and parts
 *     overhead [--only PATTERN]  the default number of threads against one, over the public rudy instances
 */
import { execFile } from "node:child_process";
import { join } from "node:path";
import { parseArgs, promisify } from "node:util";
import { findWrapper } from "../native/mpi-build.js";
import type { Result } from "../src/solve/result.js";
import { LOOPBACK } from "./cluster/loopback.js";
import { COMMAND, type Launch, runCommand, solveInstance } from "./harness/command.js";
import { publicInstances } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { startTable } from "./harness/table.js";

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      size: { type: "string", default: "155" },
      only: { type: "string", default: "." },
      repeat: { type: "string", default: "5" },
    },
  });
  const parts: Record<string, () => unknown> = {
    "speed-up": () => speedUp(values.size),
    short: () => shortSolves(Number(values.repeat)),
    overhead: () => overhead(new RegExp(values.only), Number(values.repeat)),
  };
  for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
    if (!Object.hasOwn(parts, name)) throw new Error(`the parts are ${Object.keys(parts).join(", ")}`);
    await parts[name]();
    console.log();
  }
}

async function speedUp(size: string): Promise<void> {
  const file = join(scratchFolder(), "graph.rudy");
  runCommand(["generate", "g05", "--size", size, "--output", file]);
  // Open MPI would count a core with two hardware threads as one slot.
  const env = { ...LOOPBACK, OMPI_MCA_hwloc_base_use_hwthreads_as_cpus: "1" };
  const pools: [string, string[], Launch?][] = [
    ["1 thread", ["--threads", "1"]],
    ["2 threads", ["--threads", "2"]],
  ];
  if (findWrapper()) pools.push(["2 ranks", ["--mpi"], { env, launcher: ["mpirun", "-n", "2"] }]);
  const printRow = startTable([`g05 with ${size} vertices`, "Nodes", "Process (s)", "Speed-up"]);
  let first: { wall: number; result: Result } | undefined;
  for (const [name, flags, launch] of pools) {
    const { stdout, wall } = runCommand(["solve", file, "--json", "--quiet", ...flags], launch);
    const result: Result = JSON.parse(stdout);
    first ??= { wall, result };
    if (result.status !== "optimal" || result.objective !== first.result.objective) throw new Error(`${name} disagree`);
    printRow([name, result.nodes, wall, first.wall / wall]);
  }
  // What the machine's two cores give when nothing is shared: the ceiling for the rows above.
  const start = performance.now();
  await Promise.all([0, 1].map(() => promisify(execFile)(COMMAND, ["solve", file, "--quiet", "--threads", "1"])));
  const wall = (performance.now() - start) / 1000;
  printRow(["2 separate solves at once", "", wall, (2 * (first?.wall ?? Number.NaN)) / wall]);
}

const SHORT: readonly string[] = [
  "g05 --size 125 --seed 1",
  "billionnet-elloumi --size 220 --seed 1",
  "k-cluster --size 140 --seed 1",
  "spin-glass --side 8 --dimensions 3 --seed 1",
  "block-tree --size 2000 --block 90 --seed 1",
];

/** Each time is the least of a few runs. The ceiling is what the cores give to two separate solves at once. */
async function shortSolves(repeat: number): Promise<void> {
  const file = join(scratchFolder(), "model.json");
  const printRow = startTable(["`generate`", "Nodes", "1 thread (s)", "2 threads (s)", "Speed-up", "Ceiling"]);
  const solve = async (threads: string): Promise<Result> =>
    JSON.parse((await promisify(execFile)(COMMAND, ["solve", file, "--json", "--quiet", "--threads", threads])).stdout);
  for (const recipe of SHORT) {
    runCommand(["generate", ...recipe.split(" "), "--output", file]);
    const runs: Result[][] = [];
    while (runs.length < repeat)
      runs.push([await solve("1"), await solve("2"), ...(await Promise.all([solve("1"), solve("1")]))]);
    if (new Set(runs.flat().map(({ objective }) => objective)).size > 1) throw new Error(`runs of ${recipe} disagree`);
    const [one, two] = [0, 1].map((column) => Math.min(...runs.map((results) => results[column].seconds)));
    const separate = Math.min(...runs.map(([, , first, second]) => (first.seconds + second.seconds) / 2));
    printRow([recipe, runs[0][0].nodes, one, two, one / two, (2 * one) / separate]);
  }
}

/** The default is allowed 10% or 20 ms more, whichever is larger. A median of a few runs wanders by more than that, so each time is the least. */
function overhead(only: RegExp, repeat: number): void {
  const families = new Map<string, { one: number; all: number }[]>();
  for (const instance of publicInstances(/^rudy\//).filter(({ name }) => only.test(name))) {
    const runs = Array.from({ length: repeat }, () =>
      [["--threads", "1"], []].map((flags) => solveInstance(instance, flags).wall),
    );
    const [one, all] = [0, 1].map((column) => Math.min(...runs.map((pair) => pair[column])));
    const family = instance.name.replace(/^rudy\/|\.\d+$/g, "");
    families.set(family, [...(families.get(family) ?? []), { one, all }]);
  }
  const printRow = startTable(["Family", "1 thread (s)", "Default (s)", "Worst loss (ms)", "Over the allowance"]);
  for (const [family, rows] of families) {
    const total = (key: "one" | "all"): number => rows.reduce((sum, row) => sum + row[key], 0);
    const worst = Math.round(1000 * Math.max(0, ...rows.map(({ one, all }) => all - one)));
    const over = rows.filter(({ one, all }) => all - one > Math.max(0.1 * one, 0.02)).length;
    printRow([family, total("one"), total("all"), worst, `${over} of ${rows.length}`]);
  }
}
