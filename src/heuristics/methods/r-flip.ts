/** Two searches that flip several bits at once, both ending their climbs with the screened sets of `screening.ts`. */
import { mutated, sample } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { SetClimber } from "../common/screening.js";

const TENURE = 100;
const RANDOM_SHARE = 0.02;

/** Alidaee, Wang and Liu (2021): tabu search with a few random flips, and sets of flips where it meets the record. */
export function rFlip(driver: Driver): never {
  const { n, random, vertices } = driver;
  const climber = new SetClimber(driver, 3);
  const tenure = Math.min(TENURE, n / (driver.sparse ? 10 : 50));
  driver.state.moveTo(driver.freshSpins());
  for (let polished = -Infinity; ; ) {
    const found = driver.tabu(undefined, { tenure, patience: n });
    if (found.value >= driver.best.value && found.value > polished) {
      driver.state.returnToBest();
      polished = climber.climb().value;
    }
    driver.walk({ pick: "in-order", allowed: sample(driver, vertices, 1 + random.below(RANDOM_SHARE * n + 3)) });
  }
}

/** Anacleto, Meneses and Ravelo (2020): shake by `r` random flips and climb, with `r` growing until that succeeds. */
export function variableNeighbourhood(driver: Driver): never {
  const climber = new SetClimber(driver, 2);
  const widest = Math.max(driver.n / 5, Math.min(driver.n, 10));
  let point = driver.climb(driver.freshSpins());
  for (let r = 1; ; ) {
    driver.state.moveTo(mutated(driver, point.spins, r));
    const next = climber.climb();
    r = next.value > point.value || r >= widest ? 1 : r + 1;
    if (next.value >= point.value) point = next;
  }
}
