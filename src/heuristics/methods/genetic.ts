/**
 * The genetic local search of Katayama, Tani and Narihisa (2000): uniform crossover, mutation when the parents are
 * close, and a k-opt whose passes open with a sweep in random order.
 */

import type { Solution } from "../../../core/maxcut.js";
import type { Spins } from "../../../core/terms.js";
import { differing, flipped, mutated, sample, uniformCrossover } from "../common/combine.js";
import type { Driver } from "../common/driver.js";
import { Pool } from "../common/pool.js";
import { repeatPasses } from "./k-opt.js";

const PARAMETERS = {
  /** The paper's population, and its m: the flips without a new best that end a k-opt pass. */
  population: 20,
  patience: 50,
  /** As in the paper, a child of parents under n/10 apart is mutated by what is missing. */
  mutationDivisor: 10,
  /** The paper's restart: after so many generations without a new best, or under this mean distance, n/2 flips. */
  staleGenerations: 30,
  leastMeanDistance: 30,
  restartDivisor: 2,
};

export function genetic(driver: Driver): never {
  const pool = new Pool(driver, PARAMETERS.population);
  pool.fill(() => randomisedKOpt(driver, driver.freshSpins()));
  for (let stale = 0; ; ) {
    const record = pool.best().value;
    const parents = driver.random.shuffle([...pool.members]);
    for (let at = 1; at < parents.length; at += 2) {
      pool.offer(randomisedKOpt(driver, child(driver, parents[at - 1].spins, parents[at].spins)));
    }
    stale = pool.best().value > record ? 0 : stale + 1;
    if (stale < PARAMETERS.staleGenerations && pool.meanDistance() >= PARAMETERS.leastMeanDistance) continue;
    stale = 0;
    const old = [...pool.members];
    pool.members = [pool.best()];
    pool.fill(() =>
      randomisedKOpt(driver, mutated(driver, (old.pop() ?? pool.any()).spins, driver.n / PARAMETERS.restartDivisor)),
    );
  }
}

function child(driver: Driver, a: Spins, b: Spins): Spins {
  const mixed = uniformCrossover(driver, a, b);
  const apart = differing(driver, a, b);
  const missing = driver.n / PARAMETERS.mutationDivisor - apart.length;
  return missing > 0 ? flipped(mixed, sample(driver, without(driver, apart), missing)) : mixed;
}

function randomisedKOpt(driver: Driver, start: Spins): Solution {
  const trail = new Int32Array(driver.n);
  return repeatPasses(driver, driver.visit(start), () => {
    const order = sample(driver, driver.vertices, driver.n);
    const { moves } = driver.walk({ pick: "in-order", allowed: order, leastGain: 1, trail });
    return driver.walk({ allowed: without(driver, trail.subarray(0, moves)), patience: PARAMETERS.patience });
  });
}

function without({ vertices, problem }: Driver, some: Int32Array): Int32Array {
  const left = new Uint8Array(problem.size);
  for (const v of some) left[v] = 1;
  return vertices.filter((v) => !left[v]);
}
