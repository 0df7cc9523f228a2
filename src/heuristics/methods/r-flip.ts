/** Two searches that flip several bits at once, both ending their climbs with the screened sets of `screening.ts`. */
import { mutated, sample } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { SetClimber } from "../common/screening.js";

const PARAMETERS = {
  /** The tenure of Alidaee, Wang and Liu, whose problems have thousands of variables. */
  mostTenure: 100,
  /** Ours: on a smaller problem the tenure is n over this, or most vertices would be tabu. */
  tenureDivisor: { sparse: 10, dense: 50 },
  /** They flip at random with a probability of under 2%. Here up to that share of the vertices flips after a search. */
  randomShare: 0.02,
  /** Ours: so many flips more, since that share of a small problem is none. */
  randomExtra: 3,
  /** The wider of the two limits on `r` in Anacleto, Meneses and Ravelo, n/5. */
  widestShakeDivisor: 5,
  /** Ours: on a small problem a shorter shake would seldom leave the local optimum. */
  leastWidestShake: 10,
};

/** Alidaee, Wang and Liu (2021): tabu search with a few random flips, and sets of flips where it meets the record. */
export function rFlip(driver: Driver): never {
  const { n, random, vertices } = driver;
  const climber = new SetClimber(driver, 3);
  const tenure = Math.min(
    PARAMETERS.mostTenure,
    n / (driver.sparse ? PARAMETERS.tenureDivisor.sparse : PARAMETERS.tenureDivisor.dense),
  );
  driver.state.moveTo(driver.freshSpins());
  for (let polished = -Infinity; ; ) {
    const found = driver.tabu(undefined, { tenure, patience: n });
    if (found.value >= driver.best.value && found.value > polished) {
      driver.state.returnToBest();
      polished = climber.climb().value;
    }
    driver.walk({
      pick: "in-order",
      allowed: sample(driver, vertices, 1 + random.below(PARAMETERS.randomShare * n + PARAMETERS.randomExtra)),
    });
  }
}

/** Anacleto, Meneses and Ravelo (2020): shake by `r` random flips and climb, with `r` growing until that succeeds. */
export function variableNeighbourhood(driver: Driver): never {
  const climber = new SetClimber(driver, 2);
  const widest = Math.max(driver.n / PARAMETERS.widestShakeDivisor, Math.min(driver.n, PARAMETERS.leastWidestShake));
  let point = driver.climb(driver.freshSpins());
  for (let r = 1; ; ) {
    driver.state.moveTo(mutated(driver, point.spins, r));
    const next = climber.climb();
    r = next.value > point.value || r >= widest ? 1 : r + 1;
    if (next.value >= point.value) point = next;
  }
}
