/**
 * GRASP with tabu search, of Wang, Lü, Glover and Hao (2013). A start is built from all zeros by setting one of the
 * most profitable bits at a time. The second form keeps a pool, and rebuilds a member but for the bits that cost most to flip.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const PARAMETERS = {
  /** The paper's restricted candidate list, pool and alpha, in this order. */
  candidates: 50,
  population: 10,
  keptShare: 1 / 4,
};

export function grasp(driver: Driver): never {
  for (;;) rebuild(driver, driver.best.spins, driver.vertices);
}

export function graspPool(driver: Driver): never {
  const pool = new Pool(driver, PARAMETERS.population);
  const visited = new WeakSet<Solution>();
  for (;;) {
    pool.fill(() => driver.tabu(driver.freshSpins()));
    for (;;) {
      const member = driver.random.shuffle([...pool.members]).find((point) => !visited.has(point));
      if (!member) break;
      visited.add(member);
      driver.state.moveTo(member.spins);
      const gains = driver.gains();
      const costliestFirst = driver.vertices.toSorted((u, v) => gains[u] - gains[v]);
      pool.offer(rebuild(driver, member.spins, costliestFirst.subarray(Math.floor(PARAMETERS.keptShare * driver.n))));
    }
    pool.members = [{ ...pool.best() }];
  }
}

/** Clears the bits of `open`, sets the best one and then others by rank while any gains, and runs tabu search. */
function rebuild(driver: Driver, spins: Spins, open: Int32Array): Solution {
  const cleared = spins.slice();
  for (const v of open) cleared[v] = 1;
  driver.state.moveTo(cleared);
  const first = new Int32Array(1);
  driver.walk({ allowed: open, trail: first }, 1);
  driver.walk({
    allowed: open.filter((v) => v !== first[0]),
    pick: "by-rank",
    choices: PARAMETERS.candidates,
    leastGain: 0,
  });
  return driver.tabu();
}
