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

const PARAMETERS = {
  /** The paper's 1,000 members, 48 neighbours and 10 migrants to an island, cut to what one thread can evolve. */
  population: 32,
  neighbours: 8,
  migrants: 2,
  /** The paper's least distance between members, as a share of the vertices. */
  spacing: 0.05,
  /** The paper's rho: pairs are tried when there are at most this many single and pair moves for each vertex. */
  mostMovesPerVertex: 8,
  /**
   * The paper's alpha for random matrices. Its 0.04 for graphs is a share of all moves, and ours of the vertices
   * alone.
   */
  tenureShare: { dense: 0.01, sparse: 0.08 },
  /** The paper's length of a tabu search. */
  patiencePerVertex: 2,
  /** The paper's alpha and the range of its random part, here for the bits where the parents differ. */
  crossoverTenure: { share: 0.04, moves: 10 },
  /** Ours: a child is this share of the parents' distance from both, or tabu search would lead back to one. */
  leastChildDistance: 1 / 4,
};

export function islands(driver: Driver, { migrate }: MethodContext): never {
  const { n, random, problem } = driver;
  const pairs =
    n + problem.objective.weight.length <= PARAMETERS.mostMovesPerVertex * n ? new SetClimber(driver, 2) : undefined;
  const tenure = n * (driver.sparse ? PARAMETERS.tenureShare.sparse : PARAMETERS.tenureShare.dense);
  const improve = (start: Spins): Solution => {
    const point = driver.tabu(start, { tenure, patience: PARAMETERS.patiencePerVertex * n });
    if (pairs) driver.state.returnToBest();
    return pairs?.climb() ?? point;
  };
  const pool = new Pool(driver, PARAMETERS.population);
  const met = new WeakMap<Solution, WeakSet<Solution>>();
  const sent = new WeakSet<Solution>();
  pool.fill(() => improve(driver.freshSpins()), PARAMETERS.spacing * n);
  for (;;) {
    for (const member of pool.members) {
      const known = met.get(member) ?? new WeakSet([member]);
      const unmated = pool.members.filter((other) => !known.has(other));
      unmated.sort((a, b) => pool.distance(member, a) - pool.distance(member, b));
      const mate = unmated.at(random.below(Math.min(PARAMETERS.neighbours, unmated.length)));
      if (mate) met.set(member, known.add(mate));
      pool.offer(
        improve(mate ? crossover(driver, member.spins, mate.spins) : driver.freshSpins()),
        PARAMETERS.spacing * n,
      );
    }
    const unsent = pool.members.filter((member) => !sent.has(member));
    const leaving = unsent.sort((a, b) => b.value - a.value).slice(0, PARAMETERS.migrants);
    for (const member of leaving) sent.add(member);
    for (const migrant of migrate(leaving)) pool.offer(migrant, PARAMETERS.spacing * n);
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
  const tenure = Math.min(
    count >> 1,
    Math.ceil(PARAMETERS.crossoverTenure.share * count) + PARAMETERS.crossoverTenure.moves,
  );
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
    if (score > best.score && nearer >= PARAMETERS.leastChildDistance * count) best = { score, away: away.slice() };
  }
  return flipped(
    a,
    apart.filter((_, at) => best.away[at] < 0),
  );
}
