/**
 * The iterated tabu search of Palubeckis (2006): Beasley's tabu search for a fixed number of moves, and then a kick
 * from where it ended, each flip of which is one of the five best that are left.
 */
import type { Driver } from "../common/driver.js";
import { beasleyWalk } from "./beasley.js";

const CANDIDATES = 5;

export function iteratedTabu(driver: Driver): never {
  const { n } = driver;
  const moves = n <= 3000 ? Math.min(10_000, 100 * n) : n <= 5000 ? 12_000 : Math.max(15_000, n);
  driver.state.moveTo(driver.freshSpins());
  for (;;) {
    driver.walk(beasleyWalk(driver), moves);
    kick(driver, n / 10);
  }
}

/** Flips from 10 up to `longest` vertices. The paper's range is empty under 100 variables, so it shrinks there. */
export function kick(driver: Driver, longest: number): void {
  const shortest = Math.ceil(Math.min(10, driver.n / 2));
  const flips = driver.random.between(shortest, Math.max(shortest, Math.floor(longest)));
  driver.walk({ pick: "among-best", choices: CANDIDATES }, flips);
}
