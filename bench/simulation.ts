/**
 * Simulated speed-ups on a cluster: a real tree, replayed through the real coordinator and workers. A large pool splits
 * nodes near the root sooner, so two trees are recorded: the largest pool's, which all replay, and one worker's, which
 * gives the time to beat.
 *
 *     --size N       vertices of the g05 graph
 *     --workers A,B  pool sizes
 *     --no-cuts      the basic bound, which gives many cheap nodes
 *     --reuse        take the trees that an earlier run left in the build folder
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { sumAt } from "../core/terms.js";
import { BUILD_FOLDER } from "../native/paths.js";
import type { EngineJob } from "../src/engines/common/options.js";
import { semidefinite } from "../src/engines/semidefinite/index.js";
import { DEDICATED_FROM } from "../src/parallel/pool.js";
import { generate } from "../src/problems/generators/index.js";
import { encode } from "../src/reformulate/encode.js";
import { exactGoal } from "../src/search/job.js";
import { checkOptions } from "../src/solve/option-kinds.js";
import { SOLVE_OPTIONS } from "../src/solve/options.js";
import { jobFor } from "../src/solve/parts.js";
import { costsFor } from "./cluster/costs.js";
import { longestPath, millisecondsOf, type Recording, record, replay } from "./cluster/recording.js";
import { simulate } from "./cluster/simulated.js";
import { startTable } from "./harness/table.js";

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      size: { type: "string", default: "180" },
      workers: { type: "string", default: "48,240,1000" },
      "no-cuts": { type: "boolean", default: false },
      reuse: { type: "boolean", default: false },
    },
  });
  const { maxcut } = encode(generate("g05", { size: Number(values.size) }));
  const settings = checkOptions(SOLVE_OPTIONS, { cuts: !values["no-cuts"] });
  const job = jobFor(semidefinite, maxcut, exactGoal(maxcut), settings);
  const sizes = values.workers.split(",").map(Number);
  const alone = await treeFor(job, 1, values.reuse);
  const start = Int8Array.from(alone.optimum);
  const tree = await treeFor(job, Math.max(...sizes), values.reuse, start);
  const { description, ...costs } = costsFor(job, tree);
  console.log(
    `Simulated: \`generate g05 --size ${values.size}\`. One worker's tree has ${describe(alone)}, and the pools' has ` +
      `${describe(tree)}. ${description}\n`,
  );
  const printRow = startTable(["Workers", "Time (s)", "Speed-up", "Messages", "With the coordinator"]);
  for (const workers of sizes) {
    const cluster = { workers, dedicated: workers >= DEDICATED_FROM, seed: 1, solver: replay(tree), ...costs };
    const { result, milliseconds, messages } = await simulate(job, { start }, cluster);
    if (result.nodes !== Object.keys(tree.nodes).length) throw new Error("the replay lost or repeated a node");
    printRow([
      workers,
      milliseconds / 1000,
      millisecondsOf(alone) / milliseconds,
      messages.all,
      messages.withCoordinator,
    ]);
  }
}

function describe(tree: Recording): string {
  const [work, path] = [millisecondsOf(tree), longestPath(tree)].map((time) => (time / 1000).toPrecision(3));
  return `${Object.keys(tree.nodes).length} nodes and ${work} s of work (${path} s on its longest path)`;
}

async function treeFor(job: EngineJob, workers: number, reuse: boolean, spins?: Int8Array): Promise<Recording> {
  const path = join(BUILD_FOLDER, "trees", `${job.problem.size}-${job.cuts ? "cuts" : "basic"}-${workers}.json`);
  if (reuse && existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const tree = await record(job, workers, spins && { spins, value: sumAt(job.problem.objective, spins) });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(tree));
  return tree;
}
