/** Vitest fails a run whose worker reads no message for a minute, as in a long file of synchronous tests. */
import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

afterEach(() => setImmediate());
