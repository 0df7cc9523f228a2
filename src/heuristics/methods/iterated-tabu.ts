/**
 * The iterated tabu search of Palubeckis (2006): Beasley's tabu search for a fixed number of moves, and then a kick
 * from where it ended, each flip of which is one of the five best that are left.
 */
import type { Driver } from "../common/driver.js";
import { beasleyWalk } from "./beasley.js";

const PARAMETERS = {
  /** The paper's mu, the moves between two kicks, by size and for all larger problems. */
  runs: [
    { mostVertices: 3000, moves: 10_000 },
    { mostVertices: 5000, moves: 12_000 },
  ],
  largeRun: 15_000,
  /** Ours: a small problem is kicked sooner, and a huge one not before every vertex could have moved. */
  movesPerVertex: { least: 1, most: 100 },
  /** The paper's b, d1 and d2: each flip is one of the five best, and a kick has from 10 to n/10 of them. */
  candidates: 5,
  shortestKick: 10,
  longestKickDivisor: 10,
};

export function iteratedTabu(driver: Driver): never {
  const { n } = driver;
  const { runs, largeRun, movesPerVertex } = PARAMETERS;
  const published = runs.find(({ mostVertices }) => n <= mostVertices)?.moves ?? largeRun;
  const moves = Math.min(Math.max(published, movesPerVertex.least * n), movesPerVertex.most * n);
  driver.state.moveTo(driver.freshSpins());
  for (;;) {
    driver.walk(beasleyWalk(driver), moves);
    kick(driver, n / PARAMETERS.longestKickDivisor);
  }
}

/** Flips up to `longest` vertices. On a small problem the shortest kick shrinks to half of them, a random restart. */
export function kick(driver: Driver, longest: number): void {
  const shortest = Math.ceil(Math.min(PARAMETERS.shortestKick, driver.n / 2));
  const flips = driver.random.between(shortest, Math.max(shortest, Math.floor(longest)));
  driver.walk({ pick: "among-best", choices: PARAMETERS.candidates }, flips);
}
