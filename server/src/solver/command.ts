/** The `biqsolve` command of this clone, which is all that the server knows of the solver. */
import { execFile } from "node:child_process";
import { delimiter, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { ReadOptions } from "../schemas/instance.js";

/** The server runs from its bundle, in `server/dist/`. */
export const COMMAND = fileURLToPath(new URL("../../bin/biqsolve.cjs", import.meta.url));

export const execute = promisify(execFile);

/** The server's own, with its Node first on the path. */
export const ENVIRONMENT: NodeJS.ProcessEnv = {
  ...process.env,
  PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
};

/** Also builds the solver's addons if they are missing, so that no job has to. */
export async function solverVersion(): Promise<string> {
  const asking = execute(COMMAND, ["info", "--json"], { env: ENVIRONMENT });
  asking.child.stderr?.pipe(process.stderr);
  const { stdout } = await asking.catch((cause) => {
    throw new Error("the solver does not start", { cause });
  });
  return (JSON.parse(stdout) as { version: string }).version;
}

/** `timeLimit: 5` is `--time-limit=5`, and `cuts: false` is `--no-cuts`. True is such an option's default. */
export function flagsOf(options: Readonly<Record<string, string | number | boolean | undefined>>): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (value === undefined || value === true) return [];
    return value === false ? `--no-${name}` : `--${name}=${value}`;
  });
}

export function readFlags({ sense, exact, ...others }: ReadOptions): string[] {
  return [...flagsOf(others), ...(sense ? [`--${sense}imize`] : []), ...(exact ? ["--exact"] : [])];
}

/** Keeps Node's heap within the megabytes that a process has in all. */
export function heapFlag(memory: number): string {
  return `--max-old-space-size=${memory}`;
}

export const OUT_OF_MEMORY = /out of memory|bad_alloc|allocation failed|cannot allocate/i;

/** The command's last error message, with the indented lines that belong to it. */
export function errorIn(output: string): string | undefined {
  return [...output.matchAll(/^(?:internal )?error: (.*(?:\n {2}\S.*)*)/gm)].at(-1)?.[1].slice(0, 4000);
}
