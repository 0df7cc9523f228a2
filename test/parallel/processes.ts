/** For tests that run the command on a graph with a long, cheap tree, and stop it on the way. */
import type { ChildProcess } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { Random } from "../../core/random.js";
import { readModelFile } from "../../src/formats/read.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { runSolve } from "../../src/solve/run.js";

/** The basic bound is weak, so trees are large. */
export const WEAK = ["--no-cuts", "--json"];

/** Writes a graph with half of all edges, and returns its path. */
export function writeGraph(folder: string, size: number) {
  const random = new Random(size);
  const edges = [];
  for (let i = 1; i <= size; i++) for (let j = i + 1; j <= size; j++) if (random.below(2)) edges.push(`${i} ${j} 1`);
  const path = join(folder, `graph${size}.rudy`);
  writeFileSync(path, `${size} ${edges.length}\n${edges.join("\n")}\n`);
  return path;
}

/** By one thread and the default bound, which make another tree. */
export async function optimumOf(graph: string) {
  return (await runSolve((await readModelFile(graph)).model, { threads: 1 })).objective;
}

export async function expectProven(graph: string, proof: string, { status, objective, bound }) {
  expect(await verifyProof((await readModelFile(graph)).model, proof)).toMatchObject({ status, objective, bound });
}

/** Collects a process's output, and ends the process if the test ends first. */
export function watch(child: ChildProcess) {
  const seen = { stdout: "", stderr: "", isOver: false };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.on("data", (data) => {
      seen[name] += data;
    });
  }
  const ended = new Promise<typeof seen & { status: number | null; signal: string | null }>((resolve) =>
    child.on("close", (status, signal) => resolve({ ...Object.assign(seen, { isOver: true }), status, signal })),
  );
  onTestFinished(() => void (seen.isOver || child.kill()));
  /** Waits until the condition holds, or the process has ended. */
  const until = async (condition: () => unknown) => {
    while (!seen.isOver && !condition()) await sleep(2);
  };
  const rewrites = (path: string) => {
    const stamp = () => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    const before = stamp();
    return until(() => stamp() !== before);
  };
  return { child, seen, ended, until, rewrites };
}
