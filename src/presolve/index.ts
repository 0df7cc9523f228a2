/** Presolve: exact reductions that shrink a problem, and split it into parts, before any semidefinite work. */

import type { MaxCut } from "../../core/maxcut.js";
import { Interruption, interruptWhen, UNLIMITED } from "../model/interruption.js";
import { type Reduced, unreduced } from "./reduced.js";
import { isWorthReducing } from "./screening.js";

/** With more, gathering what is left into parts would itself overrun a time limit. */
const MOST_GATHERED_TERMS = 200_000;
/** The rules stop after this share of a time limit, since the search needs the rest to find a solution and a bound. */
const SHARE_OF_TIME = 0.25;
/** What passes before the first rule runs. A large problem whose share of the time is less is left as it is. */
const SET_UP_MILLISECONDS_PER_TERM = 1e-4;

export interface PresolveOptions {
  /** Milliseconds left. If they run out even so, presolve returns what it has, or a large problem as it was. */
  readonly timeLeft?: () => number;
}

export async function presolve(problem: MaxCut, { timeLeft = () => Infinity }: PresolveOptions = {}): Promise<Reduced> {
  const terms = problem.objective.weight.length + problem.rows.weight.length;
  const isLarge = terms > MOST_GATHERED_TERMS;
  if (SHARE_OF_TIME * timeLeft() <= (isLarge ? SET_UP_MILLISECONDS_PER_TERM * terms : 0)) return unreduced(problem);
  if (problem.rows.lower.length === 0 && !isWorthReducing(problem)) {
    return problem.objective.from.includes(0) ? unreduced(problem) : withoutFirstVertex(problem);
  }
  const kept = (1 - SHARE_OF_TIME) * timeLeft();
  const shouldContinue = (): boolean => timeLeft() > (Number.isFinite(kept) ? kept : 0);
  const { reduce } = await import("./reduce.js");
  try {
    return await reduce(problem, shouldContinue, isLarge ? interruptWhen(() => timeLeft() <= 0, 0) : UNLIMITED);
  } catch (error) {
    if (error instanceof Interruption) return unreduced(problem);
    throw error;
  }
}

function withoutFirstVertex(problem: MaxCut): Reduced {
  const { size, objective } = problem;
  const [from, to] = [objective.from.slice(), objective.to.slice()];
  for (let t = 0, { length } = from; t < length; t++) {
    from[t]--;
    to[t]--;
  }
  const whole = unreduced(problem);
  return {
    ...whole,
    parts: [{ ...problem, size: size - 1, objective: { ...objective, from, to } }],
    undo: { ...whole.undo, members: [whole.undo.members[0].slice(1)] },
    summary: { ...whole.summary, bitsAfter: size - 2, removedBy: { symmetry: 1 } },
  };
}
