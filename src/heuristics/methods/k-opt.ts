/**
 * The local searches of Merz and Freisleben (2002), each run from many starts. A k-opt pass, after Lin and Kernighan,
 * flips the best vertex that it has not yet used, even at a loss, and then returns to the best point that it saw.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Driver } from "../common/driver.js";
import { randomisedGreedy } from "./greedy.js";

const PARAMETERS = {
  /** The paper's m: a pass ends after this many flips without a new best. */
  patience: 100,
};

export function oneOpt(driver: Driver): never {
  for (;;) driver.climb(driver.freshSpins());
}

export function kOpt(driver: Driver): never {
  for (;;) repeatPasses(driver, driver.visit(driver.freshSpins()));
}

export function greedyKOpt(driver: Driver): never {
  for (;;) repeatPasses(driver, randomisedGreedy(driver));
}

/** Makes passes from `start`, where the state must be, until one gains nothing. */
export function repeatPasses(
  driver: Driver,
  start: Solution,
  pass: () => Solution = () => driver.walk({ patience: PARAMETERS.patience }),
): Solution {
  for (let point = start; ; ) {
    const next = pass();
    if (next.value <= point.value) return point;
    point = next;
    driver.state.returnToBest();
  }
}
