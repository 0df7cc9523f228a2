/** Lets the caller's event loop turn during a long check. Time decides nothing else here. */
import { setImmediate } from "node:timers/promises";

const SLICE_MILLISECONDS = 20;

export class ProgressMeter {
  private since = performance.now();

  /** `onRest` may throw, which ends the check. */
  constructor(private readonly onRest: () => void = () => {}) {}

  get isDue(): boolean {
    return performance.now() - this.since > SLICE_MILLISECONDS;
  }

  async rest(): Promise<void> {
    await setImmediate();
    this.onRest();
    this.since = performance.now();
  }
}
