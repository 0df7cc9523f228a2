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

function listed(folder: string): Instance[] {
  const [head, ...rows] = readFileSync(join(folder, "optima.tsv"), "utf8").trim().split("\n");
  return rows.map((row) => {
    const field = (column: string): string => row.split("\t")[head.split("\t").indexOf(column)];
    const [name, format, sense, value] = ["file", "format", "sense", "value"].map(field);
    const [file, problem] = name.split("#");
    const path = join(folder, file);
    const args = [path, "--format", format, `--${sense}imize`, ...(problem ? ["--problem", problem] : [])];
    const known = Number.isNaN(Number(value)) ? null : Number(value);
    return { name, path, args, format, sense, value: known, proven: field("proven") !== "no" };
  });
}
