/**
 * The two heuristics of Beasley (1998), with his parameters. Each is a single run in the paper; here it starts again
 * from a random point until the budget is spent.
 */
import type { Walk } from "../../../native/flip.js";
import type { Driver } from "../common/driver.js";
import type { MethodContext } from "../common/method.js";

const COOLING = 0.995;
/** Past this many proposals the temperature has fallen by 10^20, and what is left of the paper's run is an ascent. */
const PROPOSALS = 9200;

/** A constant tenure. The paper's ascent at each new best is what aspiration does. */
export function beasleyWalk({ n }: Driver): Walk {
  return { tenure: Math.floor(Math.min(20, n / 4)) };
}

export function beasleyTabu(driver: Driver): never {
  for (;;) {
    driver.walk(beasleyWalk(driver), Math.max(5000, 500_000 / driver.n, 2 * driver.n));
    driver.state.moveTo(driver.freshSpins());
  }
}

/** The first temperature is the number of variables, in the model's own units. */
export function beasleyAnnealing(driver: Driver, { unit }: MethodContext): never {
  const hot = Math.min(Math.max(driver.n / unit, 1e-9), 1e18);
  for (;;) {
    driver.state.moveTo(driver.freshSpins());
    driver.climb(driver.anneal({ hot, cold: hot * COOLING ** PROPOSALS, atRandom: true }, PROPOSALS).spins);
  }
}
