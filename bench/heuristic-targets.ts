/**
 * How soon `auto` on two threads reaches best-known values, and how it scales to a million vertices.
 * Arguments: `--seeds N` (default 3), and `values` or `scale` for one table alone; `--only PATTERN` picks instances.
 */
import { join } from "node:path";
import { parseArgs } from "node:util";
import { FlipState } from "../native/flip.js";
import { saveFile } from "../src/formats/save.js";
import { writeModel } from "../src/formats/write.js";
import { generate } from "../src/problems/generators/index.js";
import { encode } from "../src/reformulate/encode.js";
import { type HeuristicResult, runHeuristic } from "../src/solve/heuristic.js";
import { runCommand } from "./harness/command.js";
import { knownValue, publicInstances } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

/** Instances, seconds, and the share by which the value may fall short. */
const GOALS: readonly [RegExp, number, number][] = [
  [/bqp500\.txt|bqp1000_1/, 1, 0],
  [/gset\/G(1|11|43)$/, 5, 0],
  [/gset\/G(14|22)$/, 60, 0.002],
  [/gset\/G(55|70)$/, 60, 0.01],
];
/** Glover, Lü and Hao (2010), and Goudet, Goëffon and Hao (2024). */
const RECORDS: Readonly<Record<string, number>> = { "p3000.1": 3931583, "p5000.1": 8559680, "gset/G70": 9595 };
const THREADS = 2;

export async function run(args: string[]): Promise<void> {
  const options = { seeds: { type: "string", default: "3" }, only: { type: "string", default: "." } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (!positionals.includes("scale")) await timesToTarget(Number(values.seeds), new RegExp(values.only));
  if (!positionals.includes("values")) await scaling();
}

async function timesToTarget(seeds: number, only: RegExp): Promise<void> {
  const row = startTable(["Instance", "Best known", "Target", "Limit (s)", "Reached", "Median (s)", "Slowest (s)"]);
  type Attempt = (seed: number, target: number) => Promise<Pick<HeuristicResult, "objective" | "seconds">>;
  const measure = async (
    name: string,
    known: number,
    limit: number,
    short: number,
    attempt: Attempt,
  ): Promise<void> => {
    const target = Math.ceil(known * (1 - short));
    const results = [];
    for (let seed = 0; seed < seeds; seed++) results.push(await attempt(seed, target));
    const times = results.map(({ seconds }) => seconds);
    const reached = results.filter(({ objective }) => Number(objective) >= target).length;
    row([name, known, target, limit, `${reached}/${seeds}`, median(times), Math.max(...times)]);
  };
  for (const [pattern, limit, short] of GOALS) {
    for (const instance of publicInstances(pattern).filter(({ name }) => only.test(name))) {
      const { name, args } = instance;
      await measure(name, RECORDS[name] ?? knownValue(instance), limit, short, async (seed, target) => {
        const flags = `--seed ${seed} --target ${target} --time-limit ${limit} --threads ${THREADS} --json`.split(" ");
        const { stdout, wall } = runCommand(["heuristic", ...args, ...flags]);
        return { objective: JSON.parse(stdout).objective, seconds: wall };
      });
    }
  }
  for (const name of ["p3000.1", "p5000.1"].filter((name) => only.test(name))) {
    const model = generate("palubeckis", { name });
    await measure(name, RECORDS[name], 60, 0, (seed, target) =>
      runHeuristic(model, { seed, target, timeLimit: 60, threads: THREADS }),
    );
  }
  console.log("\nTimes are of the whole command, but for the p instances, which start from the model in memory.\n");
}

async function scaling(): Promise<void> {
  const row = startTable([
    "Vertices",
    "Edges",
    "Tabu move (ns)",
    "Proposal (ns)",
    "Cut in 20 s",
    "Time (s)",
    "Peak (MB)",
  ]);
  const folder = scratchFolder();
  for (const size of [100_000, 1_000_000]) {
    const model = generate("sparse", { size, degree: 6 });
    const { maxcut } = encode(model);
    const state = new FlipState(maxcut.size, maxcut.objective, true);
    const proposal = nanosecondsEach(() => state.anneal({ hot: 1.8, cold: 0.4 }, { moves: 50 * size }, 1));
    const move = nanosecondsEach(() => state.walk({ tenure: size / 10, spread: 9 }, { moves: 3e6 }, 1));
    const file = join(folder, "graph.txt");
    await saveFile(file, await writeModel(model, "rudy"));
    const flags = `--format rudy --time-limit 20 --threads ${THREADS} --json`.split(" ");
    const { stdout, wall, megabytes } = runCommand(["heuristic", file, ...flags]);
    row([size, maxcut.objective.weight.length, move, proposal, JSON.parse(stdout).objective, wall, megabytes]);
  }
}

function nanosecondsEach(loop: () => { moves: number }): number {
  const before = process.cpuUsage();
  const { moves } = loop();
  return (1000 * process.cpuUsage(before).user) / moves;
}
