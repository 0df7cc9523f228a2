/**
 * The tabu search with oscillation of Wang and Alidaee (2025), on the integer variables themselves. A move sets one
 * variable to its best value with the others held, which binary expansion could reach only by many flips. Sweeps in
 * random order alternate with a kick that redraws a few variables and bans them for a while.
 */
import { spinsFor, valuesAt } from "../../reformulate/expansion.js";
import type { Driver } from "../common/driver.js";
import { IntegerState } from "../common/integer-state.js";
import type { MethodContext } from "../common/method.js";

/** In moves. The paper gives no figure. */
const TENURE = 5;
const MOST_SWEEPS = 50;

export function integerTabu(driver: Driver, { integers, incumbent }: MethodContext): never {
  if (!integers) throw new Error("integer-tabu needs the model's own variables");
  const { random } = driver;
  const { expansion } = integers;
  const state = new IntegerState(integers, valuesAt(expansion, incumbent()?.spins ?? driver.freshSpins()));
  const n = state.values.length;
  const order = Int32Array.from(state.values, (_, i) => i);
  const until = new Float64Array(n);
  let moves = 0;
  let record = -Infinity;
  /** The sweeps are counted because doubles may round a long coefficient into a gain both ways. */
  const sweep = (admits: (i: number, gain: number) => boolean): void => {
    for (let sweeps = 0, before = -1; before < moves && sweeps < MOST_SWEEPS; sweeps++) {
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

    const kicked = Math.min(n, Math.floor(0.0025 * n + 5 + random.fraction() * (0.01 * n + 25)));
    for (const [k, i] of random.shuffle(order).subarray(0, kicked).entries()) {
      state.set(i, state.randomValue(i, random));
      until[i] = moves + TENURE + kicked - k;
    }
  }
}
