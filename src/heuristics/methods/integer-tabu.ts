/**
 * The tabu search with oscillation of Wang and Alidaee (2025), on the integer variables themselves. A move sets one
 * variable to its best value with the others held, which binary expansion could reach only by many flips. Sweeps in
 * random order alternate with a kick that redraws a few variables and makes them tabu for a while.
 */
import { spinsFor, valuesAt } from "../../reformulate/expansion.js";
import type { Driver } from "../common/driver.js";
import { IntegerState } from "../common/integer-state.js";
import type { MethodContext } from "../common/method.js";

const PARAMETERS = {
  /** In moves. The paper gives no figure, and the kick adds its own length to it. */
  tenure: 5,
  /** Sweeps are counted because doubles may round a long coefficient into a gain both ways. */
  mostSweeps: 50,
  /** The paper's kick redraws from 0.0025n + 5 to 0.0125n + 30 variables. */
  shortestKick: { share: 0.0025, variables: 5 },
  kickRange: { share: 0.01, variables: 25 },
};

export function integerTabu(driver: Driver, { integers, incumbent }: MethodContext): never {
  if (!integers) throw new Error("integer-tabu needs the model's own variables");
  const { random } = driver;
  const { expansion } = integers;
  const state = new IntegerState(integers, valuesAt(expansion, incumbent()?.spins ?? driver.freshSpins()));
  const n = state.values.length;
  const order = Int32Array.from(state.values, (_, i) => i);
  const until = new Float64Array(n);
  const shortestKick = PARAMETERS.shortestKick.share * n + PARAMETERS.shortestKick.variables;
  const kickRange = PARAMETERS.kickRange.share * n + PARAMETERS.kickRange.variables;
  let moves = 0;
  let record = -Infinity;
  const sweep = (admits: (i: number, gain: number) => boolean): void => {
    for (let sweeps = 0, before = -1; before < moves && sweeps < PARAMETERS.mostSweeps; sweeps++) {
      driver.budget.next();
      before = moves;
      for (const i of random.shuffle(order)) {
        const value = state.bestValue(i);
        const gain = state.gain(i, value);
        if (gain <= 0 || !admits(i, gain)) continue;
        state.set(i, value);
        moves++;
      }
      driver.budget.charge(moves - before);
    }
  };
  for (let known = incumbent(); ; known = incumbent()) {
    sweep((i, gain) => until[i] <= moves || state.total + gain > record);
    sweep(() => true);
    record = Math.max(record, state.total);
    driver.visit(spinsFor(expansion, state.values));
    // Under constraints, the repair may have found a better point than the one that it was given.
    const found = incumbent();
    if (found && found !== known)
      for (const [i, value] of valuesAt(expansion, found.spins).entries()) state.set(i, value);

    const kicked = Math.min(n, Math.floor(shortestKick + random.fraction() * kickRange));
    for (const [k, i] of random.shuffle(order).subarray(0, kicked).entries()) {
      state.set(i, state.randomValue(i, random));
      until[i] = moves + PARAMETERS.tenure + kicked - k;
    }
  }
}
