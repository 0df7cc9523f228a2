/**
 * How soon the gap closes from each side, on generated models and one thread. Name the parts to run, or none for both:
 *
 *     incumbent   a solve from cold against one that starts at the optimum
 *     bound       the bound of a solve that is stopped after T seconds against that of `bound` after T / 2
 */
import { join } from "node:path";
import type { Result } from "../src/solve/result.js";
import { runCommand } from "./harness/command.js";
import { runParts } from "./harness/parts.js";
import { scratchFolder } from "./harness/scratch.js";
import { startTable } from "./harness/table.js";

const LATTICES: readonly string[] = [
  "spin-glass --side 160 --seed 1",
  "spin-glass --side 10 --dimensions 3 --seed 1",
  "spin-glass --side 10 --dimensions 3 --seed 2",
  "chimera --side 13 --weights pm1 --seed 1",
  "chimera --side 14 --seed 1",
];

/** Each with its T. */
const OPEN: readonly (readonly [string, number])[] = [
  ["g05 --size 180 --seed 1", 2],
  ["beasley --size 500 --seed 1", 4],
  ["beasley --size 500 --seed 1", 20],
  ["spin-glass --side 11 --dimensions 3 --weights pm1 --seed 1", 10],
  ["chimera --side 13 --weights pm1 --seed 1", 10],
  ["k-cluster --size 200 --seed 1", 4],
  ["quadratic-knapsack --size 250 --seed 1", 4],
  ["quadratic-assignment --size 15 --seed 1", 6],
];

export async function run(args: string[]): Promise<void> {
  runParts({ incumbent, bound }, args);
}

const folder = scratchFolder();

function generated(recipe: string): string {
  const file = join(folder, "model.json");
  runCommand(["generate", ...recipe.split(" "), "--output", file]);
  return file;
}

function resultOf(...args: string[]): Result {
  return JSON.parse(runCommand([...args, "--json", "--quiet", "--threads", "1"]).stdout);
}

function incumbent(): void {
  const printRow = startTable(["`generate`", "Nodes", "Cold (s)", "From the optimum (s)", "Ratio"]);
  const solution = join(folder, "solution.json");
  for (const recipe of LATTICES) {
    const file = generated(recipe);
    const cold = resultOf("solve", file, "--output", solution);
    const warm = resultOf("solve", file, "--start", solution);
    if (cold.objective !== warm.objective) throw new Error(`the solves of ${recipe} disagree`);
    printRow([recipe, cold.nodes, cold.seconds, warm.seconds, cold.seconds / warm.seconds]);
  }
}

function bound(): void {
  const printRow = startTable(["`generate`", "T (s)", "Solution", "`solve`", "`bound`", "As tight"]);
  for (const [recipe, seconds] of OPEN) {
    const file = generated(recipe);
    const tree = resultOf("solve", file, "--time-limit", `${seconds}`);
    const root = resultOf("bound", file, "--time-limit", `${seconds / 2}`);
    const lead = (tree.sense === "max" ? 1 : -1) * (Number(root.bound) - Number(tree.bound));
    printRow([
      recipe,
      seconds,
      `${tree.objective}`,
      `${tree.bound}`,
      `${root.bound?.toFixed(1)}`,
      lead >= 0 ? "yes" : "no",
    ]);
  }
}
