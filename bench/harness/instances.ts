/** Instances with known optima: our own in `instances/`, and the public ones if they lie beside the checkout. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../../native/paths.js";

export interface Instance {
  /** As in `optima.tsv`, such as `rudy/g05_100.0`. */
  readonly name: string;
  readonly path: string;
  /** The file and the flags that read it as `optima.tsv` means it. */
  readonly args: readonly string[];
  readonly format: string;
  readonly sense: string;
  /** Null for an infeasible model. */
  readonly value: number | null;
  /** False where the value is only the best known. */
  readonly proven: boolean;
}

export const SHARED_FOLDER: string = join(PACKAGE_FOLDER, "..", "shared");
export const hasShared: boolean = existsSync(join(SHARED_FOLDER, "instances", "optima.tsv"));

export function ownInstances(pattern: RegExp = /./): Instance[] {
  return listed(join(PACKAGE_FOLDER, "instances")).filter(({ name }) => pattern.test(name));
}

export function sharedInstances(pattern: RegExp = /./): Instance[] {
  if (!hasShared) throw new Error(`this benchmark needs the public instances in ${SHARED_FOLDER}`);
  return listed(join(SHARED_FOLDER, "instances")).filter(({ name }) => pattern.test(name));
}

/** The rows of a table with tabs between its cells, each by its columns' names. */
export function readIndex(path: string): Readonly<Record<string, string>>[] {
  const lines = readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
  const [head, ...rows] = lines.map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(head.map((column, at) => [column, cells[at] ?? ""])));
}

function listed(folder: string): Instance[] {
  return readIndex(join(folder, "optima.tsv")).map(({ file: name, format, sense, value, proven }) => {
    const [file, problem] = name.split("#");
    const path = join(folder, file);
    const args = [path, "--format", format, `--${sense}imize`, ...(problem ? ["--problem", problem] : [])];
    const known = Number.isNaN(Number(value)) ? null : Number(value);
    return { name, path, args, format, sense, value: known, proven: proven !== "no" };
  });
}
