/** The first part of a heuristic run on a penalty QUBO, in which the rows that were found are constraints. */
import { now } from "../../core/clock.js";
import type { Spins } from "../../core/terms.js";
import { type MultistartSettings, runMultistart } from "../heuristics/multistart.js";
import { isFeasible } from "../model/data.js";
import { absolute, compare, type Exact, toNumber } from "../model/exact.js";
import { valueAt } from "../model/polynomial.js";
import type { Recovery } from "../penalty/settle.js";
import { type Encoding, encode, leastReaching, modelValue } from "../reformulate/encode.js";
import { spinsFor, valuesAt } from "../reformulate/expansion.js";

/** Of the time and the moves: where the first point keeps the rows, and where it does not. The QUBO itself gets the rest. */
const SHARE = { kept: 0.85, missed: 0.3 };

/** `job` is the run on the QUBO, whose encoding this is. Returns a start for it. */
export async function searchWithRows(
  { form, best: first, isSoft }: Recovery,
  encoding: Encoding,
  job: MultistartSettings,
  onImproved: (objective: Exact) => void,
  signal?: Pick<AbortSignal, "aborted">,
): Promise<{ start: Spins; moves: number }> {
  const { qubo, rows } = form;
  const target = modelValue(encoding.objective, job.target);
  const direction = qubo.model.sense === "max" ? 1 : -1;
  let { bits } = first;
  let value = valueAt(qubo.model.objective, qubo.valuesAt(bits));
  const offer = (found: ArrayLike<number>): void => {
    const point = form.completed(found);
    const own = valueAt(qubo.model.objective, qubo.valuesAt(point));
    if (compare(own, value) !== direction) return;
    [bits, value] = [point, own];
    onImproved(value);
  };
  const isOver = (): boolean => !!signal?.aborted || now() >= job.deadline || compare(value, target) !== -direction;
  onImproved(value);
  let moves = 0;
  if (!isSoft && !isOver() && job.moves * SHARE.missed >= 1) {
    const model = form.model(rows.map(() => [0, 0]));
    const { maxcut: problem, expansion, objective: scale } = encode(model);
    const isKept = isFeasible(model, bits);
    const share = SHARE[isKept ? "kept" : "missed"];
    const limits = { moves: Math.floor(share * job.moves), deadline: now() + share * (job.deadline - now()) };
    const start = isKept ? spinsFor(expansion, bits) : undefined;
    let told = -Infinity;
    const found = await runMultistart(
      { ...job, ...limits, problem, start, target: leastReaching(scale, target), unit: toNumber(absolute(scale.unit)) },
      ({ best }) => {
        if (best && best.value > told) offer(valuesAt(expansion, best.spins));
        told = best?.value ?? told;
      },
      signal,
    );
    if (found.best) offer(valuesAt(expansion, found.best.spins));
    moves = found.moves;
  }
  return { start: spinsFor(encoding.expansion, qubo.valuesAt(bits)), moves };
}
