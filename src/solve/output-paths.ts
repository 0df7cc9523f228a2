/** Checks the files that a run will write before it starts, so that no long run is lost and no input is overwritten. */
import { accessSync, constants, fstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, printable } from "../model/errors.js";

/** Paths by what messages call them, such as `--proof` or `the model`. `-` is standard input or output. */
export type Paths = Readonly<Record<string, string | undefined>>;

export function checkOutputs(outputs: Paths, inputs: Paths = {}): void {
  const files = (paths: Paths): [string, string][] =>
    Object.entries(paths).filter((entry): entry is [string, string] => entry[1] !== undefined && entry[1] !== "-");
  const written = files(outputs);
  if (written.length === 0) return;
  const taken = new Map(files(inputs).map(([role, path]) => [identityOf(path), role]));
  for (const [role, path] of Object.entries(inputs)) {
    if (path !== "-") continue;
    const { dev, ino } = fstatSync(0);
    taken.set(`${dev}:${ino}`, role);
  }
  for (const [role, path] of written) {
    const other = taken.get(identityOf(path));
    const fault = faultOf(path) ?? (other && !isDevice(statOf(path)) ? `it would overwrite ${other}` : undefined);
    if (fault) throw new InputError(`cannot write ${role} to ${printable(path)}: ${fault}`);
    taken.set(identityOf(path), `the file of ${role}`);
  }
}

/** A proof or a checkpoint grows under this name until it is whole. */
export function unfinished(path: string | undefined): string | undefined {
  return path === undefined || path === "-" ? undefined : `${path}.partial`;
}

function faultOf(path: string): string | undefined {
  const [file, folder] = [statOf(path), dirname(path)];
  if (file?.isDirectory() || path.endsWith("/")) return "it is a folder";
  if (!statOf(folder)?.isDirectory()) return "its folder does not exist";
  if (Buffer.byteLength(basename(path)) > 230) return "its name is too long";
  try {
    if (file) accessSync(path, constants.W_OK);
    if (!isDevice(file)) accessSync(folder, constants.W_OK);
  } catch {
    return "permission denied";
  }
}

function isDevice(file: Stats | undefined): boolean {
  return file !== undefined && !file.isFile();
}

/** The same for every name of one file, links included. */
function identityOf(path: string): string {
  const file = statOf(path);
  if (file) return `${file.dev}:${file.ino}`;
  return statOf(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
