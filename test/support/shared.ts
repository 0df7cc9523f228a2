/** The public benchmark files, in `BIQSOLVE_DATA` or beside the checkout, when they are there at all. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PACKAGE_FOLDER } from "../../native/paths.js";

const DATA = process.env.BIQSOLVE_DATA || join(PACKAGE_FOLDER, "..", "shared");
export const sharedPath = (...parts: string[]) => resolve(DATA, ...parts);
export const hasShared = existsSync(sharedPath("instances", "optima.tsv"));

/** The rows of `optima.tsv`. `problem` is the k of a name that ends in `#k`. */
export function sharedOptima() {
  if (!hasShared) return [];
  const lines = readFileSync(sharedPath("instances", "optima.tsv"), "utf8").trim().split("\n").slice(1);
  return lines.map((line) => {
    const [name, format, sense, value, proven] = line.split("\t");
    const [file, problem] = name.split("#");
    const path = sharedPath("instances", file);
    return {
      name,
      path,
      problem: problem ? Number(problem) : undefined,
      format,
      sense,
      value,
      proven: proven === "yes",
    };
  });
}
