/**
 * Job shop as Manne's disjunctive model: a start time for each operation, the makespan, and for each pair of rivals
 * on a machine a bit that says which goes first. It is exact and small, so it is what gets evaluated, converted and
 * checked. Its relaxation is weak, so `searchMakespan` solves time-indexed models instead.
 */
import { binary, type Constraint, type ModelData, type Variable } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { checkSize, LIMITS } from "../../model/limits.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { type Jobs, makespanOf, NONE, rivalsOf, type Shop, shopOf } from "./shop.js";

/** Each job is a list of operations, to be done in order. */
export function jobShop(jobs: Jobs): ModelData {
  const shop = shopOf(jobs);
  const { duration, label, after, head, tail } = shop;
  const horizon = duration.reduce((sum, time) => sum + time, 0);
  if (horizon > LIMITS.integerBound) {
    throw new InputError(`the durations add up to ${horizon}; the limit is ${LIMITS.integerBound}`);
  }
  checkSize(
    "constraints",
    shop.machines.reduce((sum, { length }) => sum + length * (length - 1), duration.length),
  );
  const variables: Variable[] = duration.map((time, o) => ({
    name: `start_${label[o]}`,
    lower: head[o],
    upper: horizon - tail[o] - time,
    spin: false,
  }));
  const makespan = variables.push({ name: "makespan", lower: 0, upper: horizon, spin: false }) - 1;
  const constraints = duration.map((time, o) =>
    follows(`finish_${label[o]}`, o, after[o] === NONE ? makespan : after[o], time),
  );
  for (const [a, b] of rivalsOf(shop)) {
    const aFirst = variables.push(binary(`order_${label[a]}_${label[b]}`)) - 1;
    const early = follows(`before_${label[a]}_${label[b]}`, a, b, duration[a] - horizon);
    const late = follows(`before_${label[b]}_${label[a]}`, b, a, duration[b]);
    addTerm(early.body, -horizon, aFirst);
    addTerm(late.body, horizon, aFirst);
    constraints.push(early, late);
  }
  const objective = polynomial();
  addTerm(objective, 1, makespan);
  return { sense: "min", variables, objective, constraints, problem: { kind: "job-shop", jobs } };
}

/** The values that the model's variables take under a schedule. */
export function valuesOfSchedule(shop: Shop, starts: ArrayLike<number>): number[] {
  const order = Array.from(rivalsOf(shop), ([a, b]) => (starts[a] + shop.duration[a] <= starts[b] ? 1 : 0));
  return [...Array.from(starts), makespanOf(shop, starts), ...order];
}

function follows(name: string, earlier: number, later: number, gap: number): Constraint {
  const body = polynomial();
  addTerm(body, 1, later);
  addTerm(body, -1, earlier);
  return { name, body, lower: gap, upper: null };
}
