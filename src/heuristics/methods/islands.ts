/**
 * The island framework of Goudet, Goëffon and Hao (2024), scaled down from a graphics card to one island on each thread.
 * Members keep their distance, mate with near ones that they have not met, and the best travel round a ring. On very
 * sparse graphs the paper's tabu search also flips pairs; here each child climbs by pairs once its search has ended.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import { differing, flipped } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import type { MethodContext } from "../common/method.js";
import { Pool } from "../common/pool.js";
import { SetClimber } from "../common/screening.js";

const POPULATION = 32;
const NEIGHBOURS = 8;
const MIGRANTS = 2;
const SPACING = 0.05;
/** Pairs are tried when there are at most this many moves for each vertex. */
const MOST_MOVES = 8;

export function islands(driver: Driver, { migrate }: MethodContext): never {
  const { n, random, problem } = driver;
  const pairs = n + problem.objective.weight.length <= MOST_MOVES * n ? new SetClimber(driver, 2) : undefined;
  const tenure = n * (driver.sparse ? 0.08 : 0.01);
  const improve = (start: Spins): Solution => {
    const point = driver.tabu(start, { tenure, patience: 2 * n });
    if (pairs) driver.state.returnToBest();
    return pairs?.climb() ?? point;
  };
  const pool = new Pool(driver, POPULATION);
  const met = new WeakMap<Solution, WeakSet<Solution>>();
  const sent = new WeakSet<Solution>();
  pool.fill(() => improve(driver.freshSpins()), SPACING * n);
  for (;;) {
    for (const member of pool.members) {
      const known = met.get(member) ?? new WeakSet([member]);
      const strangers = pool.members.filter((other) => !known.has(other));
      strangers.sort((a, b) => pool.distance(member, a) - pool.distance(member, b));
      const mate = strangers.at(random.below(Math.min(NEIGHBOURS, strangers.length)));
      if (mate) met.set(member, known.add(mate));
      pool.offer(improve(mate ? crossover(driver, member.spins, mate.spins) : driver.freshSpins()), SPACING * n);
    }
    const unsent = pool.members.filter((member) => !sent.has(member));
    const leaving = unsent.sort((a, b) => b.value - a.value).slice(0, MIGRANTS);
    for (const member of leaving) sent.add(member);
    for (const migrant of migrate(leaving)) pool.offer(migrant, SPACING * n);
  }
}

/**
 * Tabu search on the bits where the parents differ, for the value plus a reward for distance from the nearer parent.
 * The paper's reward of 1 for each bit is meant for cuts of unit weights, and here it is scaled like them.
 */
function crossover(driver: Driver, a: Spins, b: Spins): Spins {
  const apart = differing(driver, a, b);
  const count = apart.length;
  const { weight } = driver.problem.objective;
  const reward = 2 * Math.abs(weight[driver.random.below(weight.length)]);
  const away = new Int8Array(count).fill(1);
  const until = new Int32Array(count);
  const tenure = Math.min(count >> 1, Math.ceil(0.04 * count) + 10);
  let best = { score: -Infinity, away };
  driver.state.moveTo(a);
  for (let step = 0, fromA = 0; step < count; step++) {
    const gains = driver.gains();
    const outwards = 2 * fromA < count ? reward : -reward;
    let chosen = 0;
    for (let at = 0, top = -Infinity; at < count; at++) {
      const score = gains[apart[at]] + outwards * away[at];
      if (score > top && until[at] <= step) [top, chosen] = [score, at];
    }
    fromA += away[chosen];
    away[chosen] *= -1;
    until[chosen] = step + 1 + driver.random.between(tenure >> 1, tenure);
    const nearer = Math.min(fromA, count - fromA);
    const score = driver.flip(apart[chosen]) + reward * nearer;
    if (score > best.score && 4 * nearer >= count) best = { score, away: away.slice() };
  }
  return flipped(
    a,
    apart.filter((_, at) => best.away[at] < 0),
  );
}
