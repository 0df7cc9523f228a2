/**
 * The two heuristics of Beasley (1998), with his parameters. Each is a single run in the paper; here it starts again
 * from a random point until the budget is spent.
 */
import type { Walk } from "../../../native/flip.js";
import type { Driver } from "../common/driver.js";
import type { MethodContext } from "../common/method.js";

const PARAMETERS = {
  /** The paper's min(20, n/4). */
  tenure: { most: 20, divisor: 4 },
  /** The paper's max(500000, 5000n) evaluations of a neighbour, of which a move takes n. */
  run: { moves: 5000, evaluations: 500_000 },
  /** Ours: on a large problem the paper's run would end before it had climbed from a random start. */
  leastMovesPerVertex: 2,
  /** The paper's factor, applied at every proposal. */
  cooling: 0.995,
  /** Past this many the temperature has fallen by 10^20, and what is left of the paper's run is an ascent. */
  proposals: 9200,
  /** Keeps the first temperature and the last positive and finite, whatever the model's units. */
  temperature: { least: 1e-9, most: 1e18 },
};

/** A constant tenure. The paper's ascent at each new best is what aspiration does. */
export function beasleyWalk({ n }: Driver): Walk {
  return { tenure: Math.floor(Math.min(PARAMETERS.tenure.most, n / PARAMETERS.tenure.divisor)) };
}

export function beasleyTabu(driver: Driver): never {
  const { run, leastMovesPerVertex } = PARAMETERS;
  const moves = Math.max(run.moves, run.evaluations / driver.n, leastMovesPerVertex * driver.n);
  for (;;) {
    driver.walk(beasleyWalk(driver), moves);
    driver.state.moveTo(driver.freshSpins());
  }
}

/** The first temperature is the number of variables, in the model's own units. */
export function beasleyAnnealing(driver: Driver, { unit }: MethodContext): never {
  const hot = Math.min(Math.max(driver.n / unit, PARAMETERS.temperature.least), PARAMETERS.temperature.most);
  for (;;) {
    driver.state.moveTo(driver.freshSpins());
    driver.climb(
      driver.anneal(
        { hot, cold: hot * PARAMETERS.cooling ** PARAMETERS.proposals, atRandom: true },
        PARAMETERS.proposals,
      ).spins,
    );
  }
}
