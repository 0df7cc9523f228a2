/** The model files in a folder, with what its index knows of them. docs/benchmarks.md describes the index. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { PACKAGE_FOLDER } from "../../native/paths.js";

export interface Instance {
  /** The path within the folder, such as `rudy/g05_100.0`, and `#k` for the k-th problem of a file. */
  readonly name: string;
  readonly path: string;
  /** The file and the flags that read it as the index means it. */
  readonly args: readonly string[];
  readonly format?: string;
  readonly sense?: string;
  /** Null for an infeasible model, and NaN if it is not known. */
  readonly value: number | null;
  /** False where the value is only the best known. */
  readonly proven: boolean;
  /** Another solver's seconds, and its name. */
  readonly published?: string;
}

const INDEX_NAMES = ["optima.tsv", "index.tsv"];
const NO_MODEL = /(^|\/)(\.|readme|licen[cs]e)|\.(md|tsv|sol|sln|log|proof)$/i;

/** `npm run` starts in the package's folder, but paths are meant from where it was typed. */
export const typedPath = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

export const hasPublicInstances: boolean = Boolean(process.env.BIQSOLVE_DATA);

export function ownInstances(): Instance[] {
  return instancesIn(join(PACKAGE_FOLDER, "instances"));
}

export function publicInstances(pattern: RegExp): Instance[] {
  const data = process.env.BIQSOLVE_DATA;
  if (!data) throw new Error("set BIQSOLVE_DATA to the folder of public instances; see docs/benchmarks.md");
  return instancesIn(join(typedPath(data), "instances"), pattern);
}

/** The files that the nearest index lists in the folder, or all of its files if no index does. Never none. */
function instancesIn(folder: string, only = /(?:)/, skip?: RegExp): Instance[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`there is no folder ${folder}`);
  const chosen = (listed(folder) ?? unlisted(folder)).filter(({ name }) => only.test(name) && !skip?.test(name));
  if (chosen.length === 0) throw new Error(`no file in ${folder} matches ${only}`);
  return chosen;
}

/** For `parseArgs`, in a benchmark that takes one folder. */
export const CHOICE = { only: { type: "string", default: "" }, skip: { type: "string", default: "^$" } } as const;

export function chosenIn(folder: string | undefined, { only, skip }: { only: string; skip: string }): Instance[] {
  if (!folder) throw new Error("name a folder of model files");
  return instancesIn(typedPath(folder), new RegExp(only), new RegExp(skip));
}

export function knownValue({ name, value }: Instance): number {
  if (value === null || Number.isNaN(value)) throw new Error(`this benchmark needs the value of ${name} in an index`);
  return value;
}

function unlisted(folder: string): Instance[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => !NO_MODEL.test(name) && statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => ({ name, path: join(folder, name), args: [join(folder, name)], value: Number.NaN, proven: false }));
}

function listed(folder: string, home = folder): Instance[] | undefined {
  const inside = INDEX_NAMES.map((name) => join(home, name))
    .filter((path) => existsSync(path))
    .flatMap((path) => readIndex(path, folder))
    .filter(({ name }) => !name.startsWith("../"));
  if (inside.length > 0) return inside;
  return dirname(home) === home ? undefined : listed(folder, dirname(home));
}

function readIndex(index: string, folder: string): Instance[] {
  const [head, ...rows] = readFileSync(index, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  if (!head.includes("file")) throw new Error(`${index}:1: there is no column "file"`);
  return rows.flatMap((cells, at) => {
    const cell = (column: string): string | undefined => cells[head.indexOf(column)] || undefined;
    const [entry, format, sense, value] = ["file", "format", "sense", "value"].map(cell);
    if (!entry) return [];
    const fault = (cause: string): Error => new Error(`${index}:${at + 2}: ${cause}`);
    if (sense && sense !== "min" && sense !== "max") throw fault(`the sense is min or max, not "${sense}"`);
    if (value && value !== "infeasible" && Number.isNaN(Number(value))) throw fault(`"${value}" is not a number`);
    const [, file, problem] = /^(.*?)(?:#(\d+))?$/.exec(entry) ?? [];
    const path = resolve(dirname(index), file);
    const [seconds, solver] = ["published_seconds", "published_solver"].map(cell);
    return {
      name: relative(folder, resolve(dirname(index), entry)),
      path,
      args: [
        path,
        ...(format ? ["--format", format] : []),
        ...(sense ? [`--${sense}imize`] : []),
        ...(problem ? ["--problem", problem] : []),
      ],
      format,
      sense,
      value: value === "infeasible" ? null : Number(value),
      proven: cell("proven") !== "no",
      published: solver ? `${seconds} (${solver})` : seconds,
    };
  });
}
