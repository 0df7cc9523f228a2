/**
 * The speed of `solve` on named sets. Every result is checked against the known optimum.
 *
 *     npm run bench -- speed [SET...] [--repeat N] [--kernels NAME] [--threads N] [--time-limit SECONDS]
 *                            [--yardstick PROGRAM]
 */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { runCommand } from "./harness/command.js";
import { type Comparison, compareWithYardstick } from "./harness/compare.js";
import { hasPublicInstances, type Instance, ownInstances, publicInstances, typedPath } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

/** The graphs on which BiqBin, BiqCrunch and MADAM were timed. */
const NINE = /^rudy\/((g05_80|pm1d_80|pm1s_100|pw01_100|pw09_100|w05_100|w09_100)\.0|g05_100\.4|pw05_100\.1)$/;

const SETS: Readonly<Record<string, () => Instance[]>> = {
  own: ownInstances,
  g05_100: () => publicInstances(/^rudy\/g05_100\.\d$/),
  biq_as_maxcut: () => publicInstances(/^biq_as_maxcut\//),
  g05_150: () => publicInstances(/^rudy150\/g05_150\.0$/),
  rudy: () => publicInstances(/^rudy\//),
  ising: () => publicInstances(/^ising\//),
  qubo: () => publicInstances(/^(be\/be(100|120|150|200)\.|beasley\/bqp(50|100|250)-|gka\/gka\d+[a-e]\.)/),
  nine: () => publicInstances(NINE),
};

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      repeat: { type: "string", default: "1" },
      kernels: { type: "string" },
      threads: { type: "string", default: "1" },
      "time-limit": { type: "string" },
      yardstick: { type: "string" },
    },
  });
  const comparison: Comparison = {
    repeat: Number(values.repeat),
    flags: ["--threads", values.threads, ...(values["time-limit"] ? ["--time-limit", values["time-limit"]] : [])],
    env: values.kernels ? { BIQSOLVE_KERNELS: values.kernels } : {},
    yardstick: values.yardstick && typedPath(values.yardstick),
  };
  const names =
    positionals.length > 0
      ? positionals
      : ["start-up", ...(hasPublicInstances ? ["g05_100", "biq_as_maxcut"] : ["own"])];
  const unknown = names.find((name) => name !== "start-up" && !Object.hasOwn(SETS, name));
  if (unknown) throw new Error(`there is no set ${unknown}; the sets are start-up, ${Object.keys(SETS).join(", ")}`);
  if (!(Number(values.repeat) >= 1)) throw new Error("--repeat must be at least 1");
  const { kernels } = JSON.parse(runCommand(["info", "--json"], comparison).stdout);
  for (const name of names) {
    console.log(`\n### ${name} (${kernels} kernels, --threads ${values.threads})\n`);
    if (name === "start-up") startUp(comparison);
    else compareWithYardstick(SETS[name](), comparison);
  }
}

/** From the start of the process to the answer on the Petersen graph, beside Node doing nothing. */
function startUp(comparison: Comparison): void {
  const edges = [0, 1, 2, 3, 4].flatMap((v) => [
    [v, (v + 1) % 5],
    [v, v + 5],
    [v + 5, ((v + 2) % 5) + 5],
  ]);
  const graph = join(scratchFolder(), "petersen.rudy");
  writeFileSync(graph, `10 15\n${edges.map(([u, v]) => `${u + 1} ${v + 1} 1\n`).join("")}`);
  const runs = Array.from({ length: 21 }, () => {
    const start = performance.now();
    spawnSync(process.execPath, ["-e", "0"], { env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } });
    const idle = (performance.now() - start) / 1000;
    const { stdout, wall } = runCommand(["solve", graph, "--json"], comparison);
    if (JSON.parse(stdout).objective !== 12) throw new Error("the largest cut of the Petersen graph is 12");
    return { idle, wall };
  });
  const printRow = startTable(["Process", "Median (s)"]);
  printRow(["`node -e 0`", median(runs.map(({ idle }) => idle))]);
  printRow(["`biqsolve solve`, 10 vertices", median(runs.map(({ wall }) => wall))]);
}
