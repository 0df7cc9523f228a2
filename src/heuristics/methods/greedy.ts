/**
 * The greedy construction of Merz and Freisleben (2002): all spins start undecided, and the most profitable one is set
 * next. After one plain run it repeats in their randomised form.
 */

import type { Solution } from "../../../core/maxcut.js";
import { undecided } from "../common/combine.js";
import type { Driver } from "../common/driver.js";

export function greedy(driver: Driver): never {
  driver.fillIn(undecided(driver.best.spins, driver.vertices));
  for (;;) randomisedGreedy(driver);
}

/** Sets one spin at random, and then draws between the best "to 0" and the best "to 1" in proportion to their gains. */
export function randomisedGreedy(driver: Driver): Solution {
  const { random, vertices, n } = driver;
  const point = undecided(driver.best.spins, vertices);
  point[vertices[random.below(n)]] = 2 * random.below(2) - 1;
  return driver.fillIn(point, "proportional");
}
