/**
 * What presolve removes and what it costs, on one thread. Its time is that of a first call in a fresh process,
 * the median of five.
 *
 *     npm run bench -- presolve [--only PATTERN]
 */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readModelFile } from "../src/formats/read.js";
import { presolve } from "../src/presolve/index.js";
import { encode } from "../src/reformulate/encode.js";
import type { Result } from "../src/solve/result.js";
import { runCommand } from "./harness/command.js";
import { hasPublicInstances, publicInstances } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

const PUBLIC = /^rudy\/(g05|w09)_100\.0|be100\.1\.sparse$|bqp(50|100|250)-1\.sparse$|ising2\.5-300|t2g20|t3g7_5555/;
const PLANAR = ["spin-glass", "--side", "30", "--boundary", "planar"];
const GENERATED: Readonly<Record<string, readonly string[]>> = {
  "tree of blocks of 20, 5,000 vertices": ["block-tree", "--size", "5000", "--block", "20"],
  "tree of blocks of 40, 5,000 vertices": ["block-tree", "--size", "5000", "--block", "40"],
  "planar 30 x 30, Gaussian": PLANAR,
  "planar 30 x 30, +-1": [...PLANAR, "--weights", "pm1"],
  "torus 30 x 30, Gaussian": ["spin-glass", "--side", "30"],
};

interface Measured {
  readonly bits: number;
  readonly left: number;
  readonly parts: number;
  readonly milliseconds: number;
}

export async function run(args: string[]): Promise<void> {
  const options = { only: { type: "string" }, measure: { type: "string" }, format: { type: "string" } } as const;
  const { only = ".", measure, format } = parseArgs({ args, options }).values;
  if (measure) return console.log(JSON.stringify(await measured(measure, format)));
  const printRow = startTable(["Instance", "Bits", "Left", "Parts", "Presolve (ms)", "Status", "Solve (s)", "Share"]);
  const print = (name: string, path: string, formatName: string | undefined, flags: readonly string[]): void => {
    const self = [
      fileURLToPath(new URL("main.js", import.meta.url)),
      "presolve",
      "--measure",
      path,
      ...(formatName ? ["--format", formatName] : []),
    ];
    const runs = Array.from({ length: 5 }, (): Measured => JSON.parse(`${execFileSync(process.execPath, self)}`));
    const { bits, left, parts } = runs[0];
    const milliseconds = median(runs.map((one) => one.milliseconds));
    const { stdout, wall } = runCommand([
      "solve",
      ...flags,
      "--threads",
      "1",
      "--time-limit",
      "120",
      "--json",
      "--quiet",
    ]);
    const { status }: Result = JSON.parse(stdout);
    printRow([name, bits, left, parts, milliseconds, status, wall, `${(milliseconds / wall / 10).toFixed(1)}%`]);
  };
  const wanted = new RegExp(only);
  for (const instance of hasPublicInstances ? publicInstances(PUBLIC) : []) {
    if (wanted.test(instance.name)) print(instance.name, instance.path, instance.format, instance.args);
  }
  const path = join(scratchFolder(), "graph.rudy");
  for (const [name, recipe] of Object.entries(GENERATED)) {
    if (!wanted.test(name)) continue;
    runCommand(["generate", ...recipe, "--output", path]);
    print(name, path, "rudy", [path]);
  }
}

async function measured(path: string, format: string | undefined): Promise<Measured> {
  const { maxcut } = encode((await readModelFile(path, { format })).model);
  const start = performance.now();
  const { summary, parts } = await presolve(maxcut);
  const milliseconds = performance.now() - start;
  return { bits: summary.bitsBefore, left: summary.bitsAfter, parts: parts.length, milliseconds };
}
