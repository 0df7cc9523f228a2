/**
 * The scatter search of Liu and others (2025). Every solution carries the tabu tenure that found it: short searches
 * find a good range, and a child takes the mean of its parents'. Children come from relinking both ends at once.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import { differing, flipped, mutated } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";
import { newPairs } from "./relinking.js";

interface Tuned extends Solution {
  readonly tenure: number;
}

const POPULATION = 10;
const SHORT_RUNS = 120;
const LONG_RUNS = 30;
const VALUE_SHARE = 0.9;
/** The ends take turns in strides, since each change of end costs a flip for every vertex between them. */
const TURNS = 8;

export function scatter(driver: Driver): never {
  const { n, random } = driver;
  const pool = new Pool<Tuned>(driver, POPULATION);
  const search = (start: Spins, tenure: number, patience = 5 * n): Tuned => ({
    ...driver.tabu(start, { tenure, patience }),
    tenure,
  });
  for (let run = 0; run < SHORT_RUNS; run++)
    pool.offer(search(driver.freshSpins(), 0.2 * n * random.fraction(), 0.6 * n));
  const centre = pool.best().tenure;
  for (let run = 0; run < LONG_RUNS; run++) {
    pool.offer(search(driver.freshSpins(), Math.max(0, centre + 0.05 * n * (run / (LONG_RUNS - 1) - 0.5))));
  }
  for (;;) {
    for (const [a, b] of newPairs(pool)) {
      pool.offerByScore(search(meeting(driver, a.spins, b.spins), (a.tenure + b.tenure) / 2), VALUE_SHARE);
    }
    const old = pool.members.splice(0);
    for (const { spins, tenure } of old) pool.offer(search(mutated(driver, spins, n / 2), tenure));
    pool.fill(() => search(driver.freshSpins(), centre));
  }
}

/** The parents take turns to make their best flips towards each other, and stop at random in the last third. */
function meeting(driver: Driver, a: Spins, b: Spins): Spins {
  const apart = differing(driver, a, b);
  const ends = [a, flipped(a, apart)];
  const stride = Math.ceil((apart.length * (1 - driver.random.fraction() / 3)) / TURNS);
  for (let turn = 0; turn < TURNS; turn++) {
    driver.state.moveTo(ends[turn % 2]);
    driver.walk({ allowed: apart.filter((v) => ends[0][v] !== ends[1][v]) }, stride);
    ends[turn % 2] = driver.state.spins();
  }
  return ends[driver.random.below(2)];
}
