/**
 * Lets the event loop turn now and then during a long computation: signals, timers and the freeing of native memory
 * all wait for it. Only the moment at which a stop is noticed depends on this, never the course of the search.
 */
import { now } from "../../core/clock.js";

const TURN_MILLISECONDS = 10;

export class EventLoopTimer {
  private due = now() + TURN_MILLISECONDS;

  isDue(time: number): boolean {
    return time >= this.due;
  }

  async turn(): Promise<void> {
    await new Promise(setImmediate);
    this.due = now() + TURN_MILLISECONDS;
  }
}
