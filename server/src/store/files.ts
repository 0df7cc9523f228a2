/** The names of a task's files, and what the server does with files in general. */
import { open, readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import type { FileKind } from "../schemas/task.js";

export const TASK_FILES: Readonly<Record<FileKind, string>> = {
  solution: "solution.sol",
  result: "result.json",
  report: "report.html",
  proof: "search.proof",
  checkpoint: "search.ckpt",
  log: "log.txt",
};

/** The files by which the server and a job talk. */
export const JOB_FILES = {
  script: "job.sh",
  /** Names the one run that may work in the folder. */
  run: "run",
  /** Exists once the job should end. */
  stop: "stop",
  /** The solver's exit status, and then the checker's. */
  statuses: "statuses",
  /** The solver's standard output, which becomes the result if it is whole. */
  output: "result.partial",
  verification: "verification.json",
} as const;

/**
 * A name that is safe in any folder, command or header. The endings are kept, since formats are detected by them.
 */
export function safeName(name: string): string {
  const last = name.split(/[/\\]/).at(-1) ?? "";
  const plain = last.replace(/[^\w.-]+/g, "_").slice(-100);
  return /^\w/.test(plain) ? plain : `model${plain}`;
}

/** For `catch`: a file that is not there gives undefined. */
export function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
  return undefined;
}

export async function textOf(path: string): Promise<string> {
  return (await readFile(path, "utf8").catch(ifMissing)) ?? "";
}

export async function sizeOf(path: string): Promise<number | undefined> {
  return (await stat(path).catch(ifMissing))?.size;
}

export async function sizesIn(folder: string): Promise<Map<string, number>> {
  const names = (await readdir(folder).catch(ifMissing)) ?? [];
  return new Map(
    await Promise.all(names.map(async (name) => [name, (await sizeOf(join(folder, name))) ?? 0] as const)),
  );
}

/** Waits until files, or the entries of folders, are on the disk. */
export async function flush(...paths: string[]): Promise<void> {
  for (const path of paths) {
    const handle = await open(path, "r");
    await handle.sync().finally(() => handle.close());
  }
}
