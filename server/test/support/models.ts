import { execFileSync } from "node:child_process";
import { COMMAND } from "./server.js";

/** A Max-Cut instance. One of 250 vertices outlasts any test. */
export function randomGraph(size: number, seed = 1): Buffer {
  return execFileSync(COMMAND, ["generate", "g05", `--size=${size}`, `--seed=${seed}`], {
    stdio: "pipe",
    maxBuffer: 2 ** 26,
  });
}

/** The weight of a cut of a rudy file, computed without the solver. */
export function cutOf(graph: Buffer, sides: Record<string, number> | null | undefined): number {
  const edges = `${graph}`
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(/\s+/));
  return edges.reduce((sum, [i, j, weight]) => sum + (sides?.[i] === sides?.[j] ? 0 : Number(weight)), 0);
}

/** Text that would act if a page, a shell, a query or a spreadsheet took it for code. */
export const AWKWARD_NAME = `=1+1 <img src=x onerror="alert(1)"> '; $(touch made) \`id\` %s ünï`;
