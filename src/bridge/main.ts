/**
 * The helper process of the Python package: `biqsolve.cjs --bridge IN OUT`, with the descriptors of two pipes. It only
 * passes messages on, so it is always free to stop a call, and to end as soon as Python has closed its pipe or died.
 */
import { writeSync } from "node:fs";
import { Socket } from "node:net";
import { frameReader } from "./frames.js";
import { CallThreads } from "./threads.js";

const [input, output] = process.argv.slice(3).map(Number);

// These reach a whole process group, and what they mean is for Python to say.
for (const signal of ["SIGINT", "SIGHUP", "SIGUSR1", "SIGUSR2"]) process.on(signal, () => {});

/** `process.exit` would wait for every thread to leave its native call. */
function end(): void {
  process.kill(process.pid, "SIGKILL");
}

function write(line: string): void {
  const bytes = Buffer.from(line);
  try {
    for (let at = 0; at < bytes.length; ) at += writeSync(output, bytes, at);
  } catch {
    end();
  }
}

const threads = new CallThreads(write);
// Node reads a pipe through this class too, as it does for standard input.
new Socket({ fd: input, readable: true, writable: false })
  .on(
    "data",
    frameReader((frame) => threads.deliver(frame)),
  )
  .on("error", end)
  .on("close", end);
