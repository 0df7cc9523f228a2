/** Lets code that gives the event loop no turn see SIGINT and SIGTERM. Both must have listeners, which are still called. */
import { addon, isAddonLoaded } from "./addon.js";

interface Part {
  watchSignals(): void;
  receivedSignal(): number;
}

const SIGINT = 2;

/** Returns what asks for the latest signal. It sees those that come after its first call with the addon loaded. */
export function signalWatch(): () => "SIGINT" | "SIGTERM" | undefined {
  let part: Part | undefined;
  return () => {
    if (!part && isAddonLoaded()) {
      part = addon<Part>();
      part.watchSignals();
    }
    const signal = part?.receivedSignal();
    return signal ? (signal === SIGINT ? "SIGINT" : "SIGTERM") : undefined;
  };
}
