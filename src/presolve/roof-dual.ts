/**
 * The roof dual, and the iterated roof dual of Boros, Hammer, Sun and Tavares (2008). The objective is the sum of the
 * weights' sizes, less twice the weight of the violated edges, and a maximum flow from vertex 0 shows how much of that
 * loss is unavoidable. The iterated bound takes the flow out of the weights and goes on from every other vertex.
 */
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";
import { Network } from "./flow.js";
import { MOST_DOUBLED_NORM } from "./limits.js";

export interface RoofOptions {
  readonly iterated?: boolean;
  /** Milliseconds left. Once there are none, the bound so far is returned. */
  readonly timeLeft?: () => number;
}

/** A rigorous upper bound on the objective, rows ignored, and not rounded to the lattice. */
export function roofBound(
  { size, objective }: MaxCut,
  { iterated, timeLeft = () => Infinity }: RoofOptions = {},
): number {
  const l1 = l1Norm(objective);
  if (l1 === 0) return 0;
  // Each round halves the flows, so whole capacities are made as large as they can be.
  let scale = 1;
  while (l1 * scale <= MOST_DOUBLED_NORM) scale *= 2;
  const network = new Network(size, objective, scale);
  const isSettled = new Uint8Array(size);
  const shouldContinue = (): boolean => timeLeft() > 0;
  let bound = l1 * scale;
  for (let root = objective.from.reduce((least, vertex) => Math.min(least, vertex)); root < size; root++) {
    if (isSettled[root]) continue;
    bound -= network.send(root, shouldContinue).flow;
    if (!iterated || !shouldContinue()) break;
    network.subtractFlow();
    // What the root still reaches has no frustrated cycle left.
    for (const literal of network.reached) isSettled[literal >> 1] = 1;
  }
  return bound / scale;
}
