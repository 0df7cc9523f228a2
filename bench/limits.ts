/**
 * Two tables. `stops`: on models at the edge of the limits, how long after a time limit or SIGTERM the process has
 * printed its result and ended. Both come so many seconds after the file has been read, and the worst run is shown.
 * `floats`: what 16-digit weights cost beside whole ones, up to the first node. `--all` adds the rarer formats.
 *
 *     npm run bench -- limits [stops] [floats] [--limits 0.3,3] [--signals 1] [--only REGEX] [--all]
 */
import { execFileSync, spawn } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { saveFile } from "../src/formats/save.js";
import { COMMAND, type Measured, runCommand } from "./harness/command.js";
import { type Content, DENSE, EDGES, floatWeights, wholeWeights } from "./harness/large-models.js";
import { scratchFolder } from "./harness/scratch.js";
import { startTable } from "./harness/table.js";

const COMMANDS = ["solve", "heuristic", "bound"];
const USUAL_FORMATS = 6;

/** Makes a matrix with no help from the package, and prints the seconds and the memory up to the first node. */
const FROM_MATRIX = `
  const [library, size, kind] = process.argv.slice(1);
  const { Model, solve } = await import(library);
  const next = kind === "whole" ? () => Math.round(200 * Math.random() - 100) : () => 2 * Math.random() - 1;
  const rows = Array.from({ length: size }, () => new Float64Array(Number(size)).map(next));
  const start = performance.now();
  await solve(Model.fromMatrix(rows), { nodeLimit: 0 });
  console.log(JSON.stringify({ wall: (performance.now() - start) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      limits: { type: "string", default: "0.3,3" },
      signals: { type: "string", default: "1" },
      only: { type: "string", default: "." },
      all: { type: "boolean", default: false },
    },
  });
  const folder = scratchFolder();
  const only = new RegExp(values.only);
  const [limits, signals] = [values.limits, values.signals].map((list) => list.split(",").map(Number));
  const isAsked = (table: string): boolean => positionals.length === 0 || positionals.includes(table);
  if (isAsked("stops")) await stops(folder, only, limits, signals);
  if (isAsked("floats")) await floats(folder, only, values.all);
}

async function stops(folder: string, only: RegExp, limits: number[], signals: number[]): Promise<void> {
  const row = startTable(["Model", "Command", "Read, s", "Past the time limit, s", "After SIGTERM, s"]);
  for (const [name, { file, content }] of Object.entries(EDGES)) {
    if (!only.test(name)) continue;
    const path = await saved(folder, file, content());
    for (const command of COMMANDS) {
      const [afterSignal, pastLimit]: number[][] = [[], []];
      let read = 0;
      for (const delay of signals) {
        const times = await timed([command, path, "--time-limit", "600"], delay);
        read = times.read;
        afterSignal.push(times.ended - times.read - delay);
      }
      for (const delay of limits) {
        const times = await timed([command, path, "--time-limit", (read + delay).toFixed(3)]);
        pastLimit.push(times.ended - Math.max(times.read, read + delay));
      }
      row([name, command, read.toFixed(1), ...[pastLimit, afterSignal].map((runs) => Math.max(0, ...runs).toFixed(2))]);
    }
    rmSync(path);
  }
  console.log();
}

/** Seconds from the start until the log says that the file is read, and until the end. */
function timed(args: readonly string[], signalAfter?: number): Promise<{ read: number; ended: number }> {
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const child = spawn(COMMAND, args);
  let [read, printed, log] = [Number.NaN, "", ""];
  let timer: NodeJS.Timeout | undefined;
  child.stdout.on("data", (text) => (printed += text));
  child.stderr.on("data", (text) => {
    log += text;
    if (!Number.isNaN(read) || !/(max|min)imise\n/.test(log)) return;
    read = seconds();
    if (signalAfter !== undefined) timer = setTimeout(() => child.kill("SIGTERM"), 1000 * signalAfter);
  });
  return new Promise((resolve, reject) =>
    child.on("close", () => {
      clearTimeout(timer);
      if (printed.startsWith("Status")) resolve({ read, ended: seconds() });
      else reject(new Error(`biqsolve ${args.join(" ")} gave no result: ${log}`));
    }),
  );
}

async function floats(folder: string, only: RegExp, all: boolean): Promise<void> {
  const row = startTable(["Dense model", "Whole, s", "Floats, s", "Ratio", "Whole, MB", "Floats, MB", "Ratio"]);
  const show = (name: string, [whole, float]: Omit<Measured, "stdout">[]): void =>
    row([
      name,
      ...[whole.wall, float.wall, float.wall / whole.wall].map((figure) => figure.toFixed(2)),
      ...[whole.megabytes, float.megabytes].map(Math.round),
      (float.megabytes / whole.megabytes).toFixed(2),
    ]);
  for (const [file, content] of Object.entries(DENSE).slice(0, all ? Infinity : USUAL_FORMATS)) {
    if (!only.test(file)) continue;
    const runs: Measured[] = [];
    for (const weights of [wholeWeights, floatWeights]) {
      const path = await saved(folder, file, content(2000, weights()));
      runs.push(runCommand(["solve", path, "--node-limit", "0", "--quiet"]));
      rmSync(path);
    }
    show(`${file}, 2,000`, runs);
  }
  const library = new URL("../src/index.js", import.meta.url).href;
  for (const size of only.test("fromMatrix") ? [1000, 2000] : []) {
    const measure = (kind: string): Measured =>
      JSON.parse(
        `${execFileSync(process.execPath, ["--input-type=module", "-e", FROM_MATRIX, library, `${size}`, kind])}`,
      );
    show(`Model.fromMatrix, ${size.toLocaleString("en")}`, ["whole", "float"].map(measure));
  }
}

async function saved(folder: string, file: string, content: Content): Promise<string> {
  const path = join(folder, file);
  if (Buffer.isBuffer(content)) writeFileSync(path, content);
  else await saveFile(path, content);
  return path;
}
