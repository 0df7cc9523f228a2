/** What a method is. */

import type { Solution } from "../../../core/maxcut.js";
import type { Driver } from "./driver.js";
import type { IntegerModel } from "./integer-state.js";

/** What a few methods need beside the driver. */
export interface MethodContext {
  /** The number of this thread, from 0, and how many there are. */
  readonly thread: number;
  readonly threads: number;
  /** The size in the model of one unit of the MaxCut's objective. */
  readonly unit: number;
  readonly integers?: IntegerModel;
  /** The best feasible point so far. */
  incumbent(): Solution | undefined;
  /** Sends points to the next thread of the ring, and gives those that the one before sent one migration earlier. */
  migrate(points: readonly Solution[]): readonly Solution[];
}

/** Runs until the driver throws `LimitReached`. */
export type Method = (driver: Driver, context: MethodContext) => never;
