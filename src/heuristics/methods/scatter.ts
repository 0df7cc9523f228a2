/**
 * The scatter search of Liu and others (2025). Every solution carries the tabu tenure that found it: short searches
 * find a good range, and a child takes the mean of its parents'. Children come from relinking both ends at once.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import { differing, flipped, mutated } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const PARAMETERS = {
  /** The paper's pool, its weight of value in a score, and its usual 5n moves without a new best. */
  population: 10,
  valueShare: 0.9,
  patiencePerVertex: 5,
  /** The paper's first phase: short searches with random tenures of up to 0.2n. */
  shortRuns: { count: 120, tenureShare: 0.2, patiencePerVertex: 0.6 },
  /** Its second: full searches with tenures spread over a range of 0.05n around the best. */
  longRuns: { count: 30, rangeShare: 0.05 },
  /** The paper's distance scale of 1/3: relinking stops at random within that share of the path. */
  distanceDivisor: 3,
  /** As in the paper, a restart flips half of each member's bits. */
  restartDivisor: 2,
  /** Ours. The ends take turns in strides, since each change of end costs a flip for every vertex between them. */
  turns: 8,
};

interface Tuned extends Solution {
  readonly tenure: number;
}

export function scatter(driver: Driver): never {
  const { n, random } = driver;
  const { shortRuns, longRuns } = PARAMETERS;
  const pool = new Pool<Tuned>(driver, PARAMETERS.population);
  const search = (start: Spins, tenure: number, patience = PARAMETERS.patiencePerVertex * n): Tuned => ({
    ...driver.tabu(start, { tenure, patience }),
    tenure,
  });
  for (let run = 0; run < shortRuns.count; run++) {
    pool.offer(
      search(driver.freshSpins(), shortRuns.tenureShare * n * random.fraction(), shortRuns.patiencePerVertex * n),
    );
  }
  const centre = pool.best().tenure;
  for (let run = 0; run < longRuns.count; run++) {
    const offset = longRuns.rangeShare * n * (run / (longRuns.count - 1) - 0.5);
    pool.offer(search(driver.freshSpins(), Math.max(0, centre + offset)));
  }
  for (;;) {
    for (const [a, b] of pool.newPairs()) {
      pool.offerByScore(
        search(relinkBothEnds(driver, a.spins, b.spins), (a.tenure + b.tenure) / 2),
        PARAMETERS.valueShare,
      );
    }
    const old = pool.members.splice(0);
    for (const { spins, tenure } of old)
      pool.offer(search(mutated(driver, spins, n / PARAMETERS.restartDivisor), tenure));
    pool.fill(() => search(driver.freshSpins(), centre));
  }
}

/** The parents take turns to make their best flips towards each other, and stop at random in the last third. */
function relinkBothEnds(driver: Driver, a: Spins, b: Spins): Spins {
  const apart = differing(driver, a, b);
  const ends = [a, flipped(a, apart)];
  const stride = Math.ceil(
    (apart.length * (1 - driver.random.fraction() / PARAMETERS.distanceDivisor)) / PARAMETERS.turns,
  );
  for (let turn = 0; turn < PARAMETERS.turns; turn++) {
    driver.state.moveTo(ends[turn % 2]);
    driver.walk({ allowed: apart.filter((v) => ends[0][v] !== ends[1][v]) }, stride);
    ends[turn % 2] = driver.state.spins();
  }
  return ends[driver.random.below(2)];
}
