/** A first schedule: never leave a machine idle while it could work, and prefer the job with the most work left. */
import { machineOf, NONE, type Shop } from "./shop.js";

export function dispatch(shop: Shop): Float64Array {
  const { duration, before, after, tail } = shop;
  const machine = machineOf(shop);
  const free = new Float64Array(shop.machines.length);
  const starts = new Float64Array(duration.length);
  const ready = [...duration.keys()].filter((o) => before[o] === NONE);
  const earliest = (o: number): number => Math.max(starts[o], free[machine[o]]);
  const workLeft = (o: number): number => duration[o] + tail[o];
  while (ready.length > 0) {
    let at = 0;
    for (let other = 1; other < ready.length; other++) {
      if ((earliest(ready[other]) - earliest(ready[at]) || workLeft(ready[at]) - workLeft(ready[other])) < 0)
        at = other;
    }
    const o = ready[at];
    starts[o] = earliest(o);
    free[machine[o]] = starts[o] + duration[o];
    if (after[o] === NONE) {
      ready.splice(at, 1);
    } else {
      ready[at] = after[o];
      starts[after[o]] = free[machine[o]];
    }
  }
  return starts;
}
