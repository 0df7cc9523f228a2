/**
 * A good point of a penalty QUBO, before any search. Single flips are walled in by the penalties, so the heuristics get
 * the rows as constraints. Tabu search on the QUBO itself then shows whether it pays to miss them.
 */
import { Random } from "../../core/random.js";
import { createImprover } from "../heuristics/improver.js";
import { createPortfolio } from "../heuristics/portfolio.js";
import { compare, type Exact, subtract, toNumber } from "../model/exact.js";
import type { PenaltyForm } from "../model/penalty-form.js";
import { valueAt } from "../model/polynomial.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import { spinsFor, valuesAt } from "../reformulate/expansion.js";
import { pointOnRows } from "./exact-rows.js";
import { firmRows } from "./leeways.js";

/** Work is in units of about a nanosecond. */
const PARAMETERS = {
  /** For the heuristics with rows: about the first rounds of a root, and more while they have no feasible point. */
  work: { perVertex: 5e4, perEntry: 500, withoutPoint: 4, leastStep: 1e4 },
  movesPerVertex: 20,
} as const;

export interface CostedPoint {
  readonly bits: readonly number[];
  readonly cost: Exact;
}

/** Yields the best point so far after each slice of work. `encoding` is that of the QUBO. */
export function* improvedPoints(
  form: PenaltyForm,
  encoding: Encoding,
  start: CostedPoint,
  seed: number,
): Generator<CostedPoint> {
  const { qubo, rows, floor } = form;
  const random = new Random(seed);
  let best = start;
  const offer = (bits: readonly number[]): void => {
    const cost = valueAt(qubo.cost, bits);
    if (compare(cost, best.cost) < 0) best = { bits, cost };
  };
  const isOptimal = (): boolean => compare(best.cost, floor) <= 0;

  let isFeasible = false;
  for (const bits of rows.length > 0 ? pointsWithRows(form, random.seed()) : []) {
    if (bits) offer(bits);
    isFeasible ||= bits !== undefined;
    yield best;
    if (isOptimal()) return;
  }

  const { size } = encoding.maxcut;
  const from = spinsFor(encoding.expansion, qubo.valuesAt(best.bits));
  const flipped = createImprover(encoding.maxcut).improve(from, PARAMETERS.movesPerVertex * size, random.seed());
  offer(form.completed(qubo.bitsAt(valuesAt(encoding.expansion, flipped))));
  yield best;
  if (isFeasible || isOptimal() || rows.length === 0 || firmRows(form, best.cost).length < rows.length) return;

  const search = pointOnRows(rows, best.bits, toNumber(subtract(best.cost, floor)), random);
  let step = search.next();
  for (; !step.done; step = search.next()) yield best;
  if (step.value) offer(step.value);
  yield best;
}

/** Yields after each step of the heuristics: a point that keeps the rows, if it is better than the last. */
function* pointsWithRows(form: PenaltyForm, seed: number): Generator<number[] | undefined> {
  const { maxcut, expansion } = encode(form.model(form.rows.map(() => [0, 0])));
  const found: number[][] = [];
  const portfolio = createPortfolio(maxcut, seed, ({ spins }) =>
    found.push(form.completed(valuesAt(expansion, spins))),
  );
  const { perVertex, perEntry, withoutPoint, leastStep } = PARAMETERS.work;
  const allowed = perVertex * maxcut.size + perEntry * maxcut.size ** 2;
  for (let work = 0; work < (found.length > 0 ? 1 : withoutPoint) * allowed; ) {
    const before = found.length;
    work += Math.max(leastStep, portfolio.step());
    yield found.length > before ? found.at(-1) : undefined;
  }
}
