/** Runs the command as a user would, in a process of its own, and measures it. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import type { Result } from "../../src/solve/result.js";
import type { Instance } from "./instances.js";

export const COMMAND: string = join(PACKAGE_FOLDER, "bin", "biqsolve.cjs");
const PEAK_MEMORY = fileURLToPath(new URL("peak-memory.cjs", import.meta.url));

export interface Launch {
  /** Added to the environment, such as `BIQSOLVE_KERNELS`. */
  readonly env?: Readonly<Record<string, string>>;
  /** A program that starts the command, such as `["mpirun", "-n", "2"]`. Memory is then not measured. */
  readonly launcher?: readonly string[];
}

export interface Measured {
  readonly stdout: string;
  /** Seconds for the whole process. */
  readonly wall: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

export interface Solved extends Measured {
  readonly result: Result;
}

/** Throws unless the command exits with status 0. */
export function runCommand(args: readonly string[], { env, launcher = [] }: Launch = {}): Measured {
  const preload = launcher.length > 0 ? {} : { NODE_OPTIONS: `--require ${JSON.stringify(PEAK_MEMORY)}` };
  const [program, ...rest] = [...launcher, COMMAND, ...args];
  const start = performance.now();
  const { status, output, error } = spawnSync(program, rest, {
    env: { ...process.env, ...preload, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`biqsolve ${args.join(" ")} failed: ${error?.message ?? output[2]}`);
  return { stdout: output[1] ?? "", wall, megabytes: Math.max(...`${output[3]}`.split("\n").map(Number)) / 1024 };
}

/** Solves an instance, and throws if the result contradicts its known value. A stopped run is no contradiction. */
export function solveInstance(instance: Instance, flags: readonly string[] = [], launch: Launch = {}): Solved {
  const measured = runCommand(["solve", ...instance.args, "--json", "--quiet", ...flags], launch);
  const result: Result = JSON.parse(measured.stdout);
  if (contradicts(result, instance)) {
    const { status, objective, bound } = result;
    throw new Error(
      `${instance.name} has the value ${instance.value}, but got ${status}, ${objective}, bound ${bound}`,
    );
  }
  return { ...measured, result };
}

export const isProven = ({ status }: Result): boolean => status === "optimal" || status === "infeasible";

export function contradicts({ status, sense, objective, bound }: Result, { value, proven }: Instance): boolean {
  if (value === null) return objective !== null;
  if (Number.isNaN(value)) return false;
  const slack = Number.isInteger(value) ? 0 : 1e-6 * Math.abs(value);
  const beats = (a: number, b: number): boolean => (sense === "max" ? a - b : b - a) > slack;
  if (status === "infeasible" || (bound !== null && beats(value, bound))) return true;
  return (
    objective !== null && ((proven && beats(objective, value)) || (status === "optimal" && beats(value, objective)))
  );
}
