/**
 * BiqCrunch's generic heuristic (Algorithm 3 of Krislock, Malick and Roupin, 2017): round a factor of the primal matrix
 * by many random hyperplanes, keep the best point that satisfies the rows, and improve it by single feasible flips.
 */
import { tuned } from "../../core/parameters.js";
import { meetsRows } from "../../core/rows.js";
import type { Spins } from "../../core/terms.js";
import type { BoundHeuristics, Factor, RelaxationOptions } from "../relaxation.js";
import { roundFactor } from "../rounding.js";
import type { Subproblem } from "../subproblem.js";
import { TUNING } from "./tuning.js";

/** The work of this many multiplications caps a call at each hyperplane per vertex, so that large nodes stay quick. */
const WORK = 2e6;

export const heuristics: BoundHeuristics = {
  runsBeforeRoot: (tuning) => tuned(TUNING, tuning).heur_1 === 1,
  round: roundAsBiqCrunch,
};

/**
 * The best feasible point found, in the node's vertices. `stage` is `bounding` between rounds and `node` after the last;
 * BiqCrunch's keys say how many hyperplanes each gets, if any.
 */
export function roundAsBiqCrunch(
  problem: Subproblem,
  factor: Factor,
  stage: "bounding" | "node",
  { random, tuning, timeLeft }: Pick<RelaxationOptions, "random" | "tuning" | "timeLeft">,
): Spins | undefined {
  const keys = tuned(TUNING, tuning);
  const { size, rows } = problem;
  const effort = stage === "bounding" ? keys.heur_2 * keys.NBGW1 : keys.heur_3 * keys.NBGW2;
  const hyperplanes = effort * Math.min(size, Math.ceil(WORK / (size * (size + factor.rank) + rows.weight.length)));
  let best: { spins: Spins; value: number } | undefined;
  for (let tried = 0; tried < hyperplanes && timeLeft() > 0; tried++) {
    const spins = roundFactor(factor, size, random);
    if (!meetsRows(problem.rows, spins)) continue;
    let value = 0;
    for (let v = 1; v < size; v++) value += spins[v] * fieldAt(problem, spins, v, v);
    if (!best || value > best.value) best = { spins, value };
  }
  if (best && keys.local_search) oneOpt(problem, best.spins, timeLeft);
  return best?.spins;
}

function oneOpt(problem: Subproblem, spins: Spins, timeLeft: () => number): void {
  for (let improved = true; improved && timeLeft() > 0; ) {
    improved = false;
    for (let v = 0; v < problem.size; v++) {
      if (spins[v] * fieldAt(problem, spins, v, problem.size) >= 0) continue;
      spins[v] *= -1;
      if (meetsRows(problem.rows, spins)) improved = true;
      else spins[v] *= -1;
    }
  }
}

/** The pull on vertex `v` from the vertices before `end`. */
function fieldAt({ size, weights }: Subproblem, spins: Spins, v: number, end: number): number {
  let field = 0;
  for (let u = 0; u < end; u++) field += weights[v * size + u] * spins[u];
  return field;
}
