/**
 * The diversification-driven tabu search of Glover, Lü and Hao (2010). Each start is a member of a small pool with a
 * quarter of its bits flipped, by preference those that the members dispute and that the search has seldom moved.
 */
import { flipped } from "../common/combine.js";
import { type Driver, tabuWalk } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const PARAMETERS = {
  /** The paper's pool, cutoff, beta, lambda and gamma, in this order. */
  population: 8,
  patiencePerVertex: 20,
  frequencyWeight: 0.3,
  rankPower: 1.2,
  kickShare: 1 / 4,
  /** Flips are counted from a record of each search's first moves: five times the patience, in bounded memory. */
  trail: { perVertex: 100, most: 2 ** 22 },
};

export function diversifiedTabu(driver: Driver): never {
  const { n, problem } = driver;
  const pool = new Pool(driver, PARAMETERS.population);
  const flips = new Float64Array(problem.size);
  const trail = new Int32Array(Math.min(PARAMETERS.trail.perVertex * n, PARAMETERS.trail.most));
  const walk = { ...tabuWalk({ ...driver.standardTabu(), patience: PARAMETERS.patiencePerVertex * n }), trail };
  for (let start = driver.freshSpins(); ; start = flipped(pool.any().spins, critical(driver, pool, flips))) {
    driver.state.moveTo(start);
    const found = driver.walk(walk);
    for (const v of trail.subarray(0, found.moves)) flips[v]++;
    const reference = pool.members[0]?.spins ?? found.spins;
    const mirrored = driver.symmetric && driver.vertices.reduce((sum, v) => sum + reference[v] * found.spins[v], 0) < 0;
    pool.offer(mirrored ? { ...found, spins: flipped(found.spins, driver.vertices) } : found);
  }
}

/** Draws without replacement, rank `j` with weight `j^-rankPower`, as the least of exponential variates. */
function critical({ vertices, random, n }: Driver, { members }: Pool, flips: Float64Array): Int32Array {
  const most = flips.reduce((a, b) => Math.max(a, b), 1);
  const score = flips.map((count, v) => {
    const set = members.reduce((sum, { spins }) => sum + Number(spins[v] < 0), 0) / members.length;
    return set * (1 - set) + PARAMETERS.frequencyWeight * (1 - count / most);
  });
  const ranked = vertices.toSorted((u, v) => score[v] - score[u]);
  const keys = Float64Array.from(
    ranked,
    (_, rank) => -Math.log(1 - random.fraction()) * (rank + 1) ** PARAMETERS.rankPower,
  );
  const last = keys.toSorted()[Math.floor(PARAMETERS.kickShare * n)];
  return ranked.filter((_, rank) => keys[rank] <= last);
}
