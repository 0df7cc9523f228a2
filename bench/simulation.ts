/**
 * Simulated speed-ups on a cluster: real trees, replayed through the real coordinator and workers. A larger pool splits
 * nodes near the root sooner and so has another tree; each is recorded, and compared with the time of one worker's.
 *
 *     --size N       vertices of the g05 graph; it grows until the tree is large enough
 *     --least N      nodes that the tree must have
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
import type { Envelope } from "../src/parallel/messages.js";
import { DEDICATED_FROM } from "../src/parallel/pool.js";
import { generate } from "../src/problems/generators/index.js";
import { encode } from "../src/reformulate/encode.js";
import { exactGoal } from "../src/search/job.js";
import { checkOptions } from "../src/solve/option-kinds.js";
import { SOLVE_OPTIONS } from "../src/solve/options.js";
import { jobFor } from "../src/solve/parts.js";
import { millisecondsOf, type Recording, record, replay } from "./cluster/recording.js";
import { simulate } from "./cluster/simulated.js";
import { startTable } from "./harness/table.js";

/** Milliseconds. A message takes from one to two latencies. Handling is paid by the sender and again by the receiver. */
const [LATENCY, HANDLING, BYTES_PER_MILLISECOND] = [0.05, 0.02, 1e6];

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      size: { type: "string", default: "165" },
      least: { type: "string", default: "5000" },
      workers: { type: "string", default: "48,240,1000" },
      "no-cuts": { type: "boolean", default: false },
      reuse: { type: "boolean", default: false },
    },
  });
  const settings = checkOptions(SOLVE_OPTIONS, { cuts: !values["no-cuts"] });
  for (let size = Number(values.size); ; size += 5) {
    const { maxcut } = encode(generate("g05", { size }));
    const job = jobFor(semidefinite, maxcut, exactGoal(maxcut), settings);
    const alone = await treeFor(job, 1, values.reuse);
    if (Object.keys(alone.nodes).length < Number(values.least)) continue;
    console.log(
      `Simulated: \`generate g05 --size ${size}\`. A message takes ${1000 * LATENCY} to ${2000 * LATENCY} us, and costs ` +
        `each end ${1000 * HANDLING} us; warm starts are sent, and copied at each end, at ${BYTES_PER_MILLISECOND / 1e6} GB/s.\n`,
    );
    return printSpeedUps(job, alone, values.workers.split(",").map(Number), values.reuse);
  }
}

async function printSpeedUps(job: EngineJob, alone: Recording, sizes: number[], reuse: boolean): Promise<void> {
  const printRow = startTable(["Workers", "Nodes", "Work (s)", "Longest path (s)", "Time (s)", "Speed-up", "Messages"]);
  const start = Int8Array.from(alone.optimum);
  const warmBytes = ({ message }: Envelope): number =>
    message.kind === "tasks"
      ? message.tasks.reduce((sum, { node }) => sum + ((node.warm as Float32Array | undefined)?.byteLength ?? 0), 0)
      : 0;
  for (const workers of [1, ...sizes]) {
    const tree = workers === 1 ? alone : await treeFor(job, workers, reuse, start);
    const { result, milliseconds, messages } = await simulate(
      job,
      { start },
      {
        workers,
        dedicated: workers >= DEDICATED_FROM,
        seed: 1,
        delay: (envelope, random) => LATENCY * (1 + random.fraction()) + warmBytes(envelope) / BYTES_PER_MILLISECOND,
        handling: (envelope) => HANDLING + warmBytes(envelope) / BYTES_PER_MILLISECOND,
        solver: replay(tree),
      },
    );
    if (result.nodes !== Object.keys(tree.nodes).length) throw new Error("the replay lost or repeated a node");
    const seconds = [millisecondsOf(tree), longestPath(tree, ""), milliseconds].map((time) => time / 1000);
    printRow([workers, result.nodes, ...seconds, millisecondsOf(alone) / milliseconds, messages]);
  }
}

/** No number of workers can be quicker than this. */
function longestPath(tree: Recording, path: string): number {
  const { slices, bytes } = tree.nodes[path];
  const below = bytes === undefined ? 0 : Math.max(longestPath(tree, `${path}0`), longestPath(tree, `${path}1`));
  return slices.reduce((sum, slice) => sum + slice, below);
}

async function treeFor(job: EngineJob, workers: number, reuse: boolean, spins?: Int8Array): Promise<Recording> {
  const path = join(BUILD_FOLDER, "trees", `${job.problem.size}-${job.cuts ? "cuts" : "basic"}-${workers}.json`);
  if (reuse && existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const tree = await record(job, workers, spins && { spins, value: sumAt(job.problem.objective, spins) });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(tree));
  return tree;
}
