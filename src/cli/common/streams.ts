/**
 * Standard output and error, written straight to their descriptors: nothing is left in a buffer at exit, and Node's
 * stream and socket modules, which take milliseconds to load, are not needed.
 */
import { fstatSync, statSync, writeSync } from "node:fs";
import { OutputError, systemCause } from "../../model/errors.js";

/** Writes a line of a result to standard output. */
export function print(line: string): void {
  try {
    writeAll(1, `${line}\n`);
  } catch (error) {
    throw new OutputError("the result", "standard output", systemCause(error));
  }
}

/** Writes a line of progress, or a notice, to standard error. */
export function say(line: string): void {
  writeError(`${line}\n`);
}

/** A log that cannot be written is no reason to lose a solve. */
export function writeError(text: string): void {
  try {
    writeAll(2, text);
  } catch {}
}

/** Asking the stream loads those modules, so files, pipes and /dev/null are ruled out first. */
export function errorIsTerminal(): boolean {
  const target = fstatSync(2);
  if (!target.isCharacterDevice()) return false;
  return target.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev && process.stderr.isTTY;
}

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
