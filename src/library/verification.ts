import type { ModelData } from "../model/data.js";
import { formatExact } from "../model/exact.js";
import type { ProvenClaim } from "../proof/checker/index.js";
import { figuresOf, type Result, solutionOf } from "../solve/result.js";

/** What a proof establishes, in the fields of a result. `nodes` counts the whole tree, open leaves included. */
export interface Verification
  extends Pick<Result, "status" | "sense" | "objective" | "bound" | "gap" | "solution" | "nodes" | "exact"> {
  leaves: number;
  /** The same as a sentence. */
  message: string;
}

export function verificationOf(model: ModelData, verdict: ProvenClaim): Verification {
  const { status, sense, objective, bound, values, nodes, leaves } = verdict;
  const solution = values && solutionOf(model, values);
  return { status, sense, ...figuresOf(sense, objective, bound), solution, nodes, leaves, message: sentence(verdict) };
}

function sentence({ sense, objective, bound }: ProvenClaim): string {
  if (bound === null) return "the model is infeasible";
  const [optimum, limit] = [`the ${sense}imum`, formatExact(bound)];
  if (objective === null) return `no solution is ${sense === "max" ? "above" : "below"} ${limit} (${sense}imising)`;
  const value = formatExact(objective);
  if (value === limit) return `${optimum} is ${value}`;
  return `${optimum} lies between ${value}, the value of its solution, and ${limit}`;
}
