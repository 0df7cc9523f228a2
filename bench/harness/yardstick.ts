/** A yardstick is another program that is timed in turn with the solver, since a ratio is steadier than a time. */
import { execFileSync } from "node:child_process";

/** Seconds that the program's whole process takes, with the file as its one argument. */
export function timeYardstick(program: string, path: string): number {
  const start = performance.now();
  execFileSync(program, [path], { stdio: ["ignore", "ignore", "inherit"] });
  return (performance.now() - start) / 1000;
}
