/** The stand-alone solver that speed targets are ratios to. It is built from the shared folder, when that is there. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SHARED_FOLDER, sharedInstances } from "./instances.js";

const FOLDER = join(SHARED_FOLDER, "yardstick");
export const hasYardstick: boolean = existsSync(join(FOLDER, "build"));
let program: string | undefined;

/** A fresh folder that is removed at exit. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "biqsolve-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Seconds that the yardstick's whole process takes on a graph in rudy format. */
export function timeYardstick(path: string): number {
  if (!hasYardstick) throw new Error(`this benchmark needs the yardstick in ${FOLDER}`);
  if (!program) {
    program = join(scratchFolder(), "yardstick");
    execFileSync(join(FOLDER, "build"), [program], { cwd: FOLDER });
  }
  const start = performance.now();
  execFileSync(program, [path]);
  return (performance.now() - start) / 1000;
}

/** Y, the unit of the targets for other problems: the yardstick's total time over g05_100.0 to .9. */
export function yardstickUnit(): number {
  return sharedInstances(/^rudy\/g05_100\.\d$/).reduce((sum, { path }) => sum + timeYardstick(path), 0);
}
