/**
 * Penalty QUBOs, on generated models and one thread. Name the parts to run, or none for all:
 *
 *     twins       each model with its constraints stated, and as a QUBO with shuffled variables
 *     variants    QUBOs with floats, unequal or weak penalties and the like, beside what `convert --recover` makes of them
 *     small       models of 32 variables on which no bound helps
 *     screening   what looking for rows costs where there are none
 */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../core/random.js";
import type { Result } from "../src/solve/result.js";
import { runCommand } from "./harness/command.js";
import { runParts } from "./harness/parts.js";
import { VARIANTS } from "./harness/penalty-variants.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

const TWINS: readonly string[] = [
  "tour --size 11",
  "quadratic-assignment --size 9",
  "knapsack --size 100",
  "knapsack --size 40 --rows 3",
  "quadratic-knapsack --size 70",
  "portfolio --size 150 --k 20",
  "k-cluster --size 100",
  "bisection --size 100",
  "independent-set --size 150 --density 0.1",
  "independent-set --size 200 --density 0.5",
  "clustering --size 36 --clusters 4",
  "colouring --size 60",
  "set-partitioning --size 150 --elements 30",
  "market-split --rows 5",
  "market-split --rows 6",
];

const WITHOUT_ROWS: readonly string[] = [
  "g05 --size 100",
  "pw --size 100 --density 0.9",
  "billionnet-elloumi --size 150",
  "beasley --size 250",
  "spin-glass --side 7 --dimensions 3",
];

const SOURCES = new URL("../src/", import.meta.url).href;
/** Prints the milliseconds. */
const LOOK = `
  const [sources, file] = process.argv.slice(1);
  const { model } = await (await import(sources + "formats/read.js")).readModelFile(file);
  const encoding = (await import(sources + "reformulate/encode.js")).encode(model);
  const { lookForPenalties } = await import(sources + "solve/recovery.js");
  (await import(sources + "../native/addon.js")).addon();
  const start = performance.now();
  await lookForPenalties(model, encoding, { timeLeft: () => Infinity, seed: 0, heuristics: true }, {});
  console.log(performance.now() - start);`;

const folder = scratchFolder();
const file = join(folder, "model.json");

export async function run(args: string[]): Promise<void> {
  runParts({ twins, variants, small, screening }, args);
}

function solved(path: string): Result {
  return JSON.parse(runCommand(["solve", path, "--json", "--quiet", "--threads", "1", "--time-limit", "60"]).stdout);
}

function generated(recipe: string): string {
  runCommand(["generate", ...recipe.split(" "), "--output", file]);
  return file;
}

function twins(): void {
  const printRow = startTable(["`generate`", "Rows", "Conflicts", "Stated (s)", "QUBO (s)", "Status"]);
  for (const recipe of TWINS) {
    const [stated, qubo] = [recipe, `${recipe} --as qubo --shuffle`].map((each) => solved(generated(each)));
    printRow([recipe, ...compared(recipe, stated, qubo)]);
  }
}

function variants(): void {
  const printRow = startTable(["QUBO", "Rows", "Conflicts", "Recovered (s)", "QUBO (s)", "Status"]);
  const path = join(folder, "variant.json");
  for (const [name, make] of Object.entries(VARIANTS)) {
    writeFileSync(path, make(new Random(1)));
    runCommand(["convert", path, file, "--recover"]);
    const [stated, qubo] = [file, path].map(solved);
    printRow([name, ...compared(name, stated, qubo)]);
  }
}

function compared(name: string, stated: Result, qubo: Result): (string | number)[] {
  const isKept = qubo.penalties?.violated === 0 && [stated, qubo].every(({ status }) => status === "optimal");
  const allowed = Math.max(stated.tolerance ?? 0, qubo.tolerance ?? 0) * Math.abs(Number(qubo.objective));
  if (isKept && Math.abs(Number(stated.objective) - Number(qubo.objective)) > allowed)
    throw new Error(`the two forms of ${name} disagree`);
  const { rows = 0, conflicts = 0 } = qubo.penalties ?? {};
  return [rows, conflicts, stated.seconds, qubo.seconds, qubo.status];
}

/** Sums of squares of random real rows have a bound of zero at nearly every node. */
function small(): void {
  const printRow = startTable(["32 variables", "Nodes", "Time (s)"]);
  const path = join(folder, "model.qubo");
  for (const rows of [1, 3, 8]) {
    const random = new Random(rows);
    const matrix = Array.from({ length: rows }, () => Array.from({ length: 32 }, () => 1000 * random.fraction()));
    const sides = matrix.map((row) => row.reduce((sum, a) => sum + a) / 2);
    const entry = (i: number, j: number): number =>
      matrix.reduce((sum, row, r) => sum + (i === j ? row[i] * (row[i] - 2 * sides[r]) : 2 * row[i] * row[j]), 0);
    const lines = matrix[0].flatMap((_, i) =>
      matrix[0].slice(i).map((_, k) => `${i} ${i + k} ${Math.round(entry(i, i + k))}`),
    );
    writeFileSync(path, `p qubo 0 32 32 ${lines.length - 32}\n${lines.join("\n")}\n`);
    const { status, nodes, seconds } = solved(path);
    if (status !== "optimal") throw new Error(`${rows} rows were not proven`);
    printRow([`${rows} squared real ${rows === 1 ? "row" : "rows"}`, nodes, seconds]);
  }
}

/** The look is timed by itself in a fresh process, since its share is far under the noise between two solves. */
function screening(): void {
  const printRow = startTable(["`generate`", "Look (ms)", "Solve (s)", "Share (%)"]);
  for (const recipe of WITHOUT_ROWS) {
    const { seconds } = solved(generated(recipe));
    const look = median(
      Array.from({ length: 5 }, () =>
        Number(execFileSync(process.execPath, ["--input-type=module", "-e", LOOK, SOURCES, file])),
      ),
    );
    printRow([recipe, look, seconds, look / seconds / 10]);
  }
}
