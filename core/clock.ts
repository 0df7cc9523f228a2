/**
 * Milliseconds since the process started, the same in all of its threads. This is the only clock. It serves limits and
 * reports; work counters decide all else, so that a seed gives the same run. It is not `performance.now()`, which
 * differs between threads and takes ten modules to load.
 */
export function now(): number {
  return 1000 * process.uptime();
}
