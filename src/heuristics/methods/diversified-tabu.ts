/**
 * The diversification-driven tabu search of Glover, Lü and Hao (2010). Each start is a member of a small pool with a
 * quarter of its bits flipped, by preference those that the members dispute and that the search has seldom moved.
 */
import { flipped } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";

const POPULATION = 8;
const FREQUENCY_WEIGHT = 0.3;
const RANK_POWER = 1.2;
const KICK_SHARE = 1 / 4;
const LONGEST_TRAIL = 2 ** 22;

export function diversifiedTabu(driver: Driver): never {
  const { n, problem } = driver;
  const pool = new Pool(driver, POPULATION);
  const flips = new Float64Array(problem.size);
  const trail = new Int32Array(Math.min(100 * n, LONGEST_TRAIL));
  const walk = { tenure: Math.floor(driver.standardTabu().tenure) + 1, spread: 9, patience: 20 * n, trail };
  for (let start = driver.freshSpins(); ; start = flipped(pool.any().spins, critical(driver, pool, flips))) {
    driver.state.moveTo(start);
    const found = driver.walk(walk);
    for (const v of trail.subarray(0, found.moves)) flips[v]++;
    const reference = pool.members[0]?.spins ?? found.spins;
    const mirrored = driver.symmetric && driver.vertices.reduce((sum, v) => sum + reference[v] * found.spins[v], 0) < 0;
    pool.offer(mirrored ? { ...found, spins: flipped(found.spins, driver.vertices) } : found);
  }
}

/** Draws without replacement, rank `j` with weight `j^-1.2`, by letting exponential clocks race. */
function critical({ vertices, random, n }: Driver, { members }: Pool, flips: Float64Array): Int32Array {
  const most = flips.reduce((a, b) => Math.max(a, b), 1);
  const score = flips.map((count, v) => {
    const set = members.reduce((sum, { spins }) => sum + Number(spins[v] < 0), 0) / members.length;
    return set * (1 - set) + FREQUENCY_WEIGHT * (1 - count / most);
  });
  const ranked = vertices.toSorted((u, v) => score[v] - score[u]);
  const clocks = Float64Array.from(ranked, (_, rank) => -Math.log(1 - random.fraction()) * (rank + 1) ** RANK_POWER);
  const last = clocks.toSorted()[Math.floor(KICK_SHARE * n)];
  return ranked.filter((_, rank) => clocks[rank] <= last);
}
