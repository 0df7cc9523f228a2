/**
 * Path relinking, of Wang, Lü, Glover and Hao (2012). Walk from one member of the pool to another, by the best flips
 * (their PR1) or by random ones (PR2), and run tabu search from the best point in the middle third of the path.
 */

import type { Spins } from "../../../core/terms.js";
import { differing, sample } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const PARAMETERS = {
  /** The paper's pool. */
  population: 10,
  /** The paper's gamma of 1/3: a start is at least that share of the path from both ends. */
  marginDivisor: 3,
};

export const pathRelinking = (driver: Driver): never => relinking(driver, "best");
export const randomRelinking = (driver: Driver): never => relinking(driver, "in-order");

function relinking(driver: Driver, pick: "best" | "in-order"): never {
  const pool = new Pool(driver, PARAMETERS.population);
  for (;;) {
    pool.fill(() => driver.tabu(driver.freshSpins()));
    for (const [a, b] of pool.newPairs()) {
      pool.offer(driver.tabu(between(driver, a.spins, b.spins, pick)));
      pool.offer(driver.tabu(between(driver, b.spins, a.spins, pick)));
    }
    pool.members = [pool.best()];
  }
}

/** The best point in the middle third of a path from `a` to `b`. */
export function between(driver: Driver, a: Spins, b: Spins, pick: "best" | "in-order"): Spins {
  const apart = differing(driver, a, b);
  const margin = Math.floor(apart.length / PARAMETERS.marginDivisor);
  driver.state.moveTo(a);
  return driver.walk({ pick, allowed: sample(driver, apart, apart.length), skip: margin }, apart.length - margin).spins;
}
