/** A model as the penalty QUBO that people would make of it, for benchmarks and tests. */
import type { Random } from "../../core/random.js";
import type { ModelData } from "../model/data.js";
import { add, type Exact, multiply } from "../model/exact.js";
import { collected, substituted } from "../model/polynomial.js";
import { penalise, quboOf } from "./export.js";
import { largestFlip } from "./penalty.js";

/** The default weight is more than any two flips can gain, which is usual and not always exact. */
export function penaltyQubo(model: ModelData, weight?: Exact): ModelData {
  const penalised = penalise(model);
  return quboOf(penalised, weight ?? add(multiply(2, largestFlip(penalised.cost)), 1));
}

/** The same QUBO, with its variables' names in the same order and their roles in a random one. */
export function shuffled(qubo: ModelData, random: Random): ModelData {
  const place = random.shuffle([...qubo.variables.keys()]);
  return { ...qubo, objective: collected(substituted(qubo.objective, (variable) => place[variable])) };
}
