/** How a command ends. */
import { signalWatch } from "../../../native/signals.js";
import { printable } from "../../model/errors.js";
import { polled, type StopSignal } from "../../threads/polled-signal.js";
import { say } from "./streams.js";

/** A command that does not end with `done`, and has nothing to throw, sets `process.exitCode` to one of these. */
export const EXIT = { done: 0, failure: 1, badInput: 2, interrupted: 130 } as const;

/** Prints an error for the user and sets the exit status. `BIQSOLVE_DEBUG=1` adds the stack. */
export function reportFailure(error: unknown): void {
  const { name, message, stack, code, syscall } = (
    error instanceof Error ? error : new Error(String(error))
  ) as NodeJS.ErrnoException;
  // A reader that has gone, such as `head`, has all that it wants.
  if (code === "EPIPE") return;
  const foreseen = ["InputError", "OutputError", "SetupError", "ProofError"].includes(name) || syscall !== undefined;
  say(
    `${foreseen ? "error" : "internal error"}: ${(process.env.BIQSOLVE_DEBUG ? `${stack}` : message).replace(/.+/g, printable)}`,
  );
  process.exitCode = name === "InputError" ? EXIT.badInput : name === "AbortError" ? EXIT.interrupted : EXIT.failure;
}

/** Writes a command's outputs in turn. One that fails is reported and sets the exit status, and the others still follow. */
export async function writeEach(...outputs: readonly (() => unknown)[]): Promise<void> {
  for (const write of outputs) {
    try {
      await write();
    } catch (error) {
      reportFailure(error);
    }
  }
}

/**
 * Runs work that can stop early. Ctrl-C or SIGTERM aborts the signal, and the exit status is then that of a process
 * which the signal ended, unless an output fails. A second Ctrl-C ends the process at once. The work must look at the signal, or let the event loop turn.
 */
export async function interruptible<Value>(work: (signal: StopSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  let first = Infinity;
  const setStatus = (name: string): void => {
    if (process.exitCode !== EXIT.failure) process.exitCode = name === "SIGINT" ? EXIT.interrupted : 143;
  };
  const stop = (name: string): void => {
    // npx and mpirun pass on the signal that the terminal has already sent, so a prompt repeat is not a second one.
    if (name === "SIGINT" && process.uptime() > first + 0.5) process.exit(EXIT.interrupted);
    first = Math.min(first, process.uptime());
    setStatus(name);
    controller.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  const received = signalWatch();
  const signal = polled(controller, () => {
    const name = received();
    if (name) setStatus(name);
    return name !== undefined;
  });
  try {
    return await work(signal);
  } finally {
    if (!controller.signal.aborted) process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}
