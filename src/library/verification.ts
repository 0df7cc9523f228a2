import type { ModelData } from "../model/data.js";
import { formatExact, toNumber } from "../model/exact.js";
import { type InterpretationOptions, interpret, interpretationFor } from "../model/interpret.js";
import { ProofError } from "../proof/checker/error.js";
import type { ProvenClaim } from "../proof/checker/index.js";
import { figuresOf, type Result, solutionOf } from "../solve/result.js";

/** What a proof establishes, in the fields of a result. `nodes` counts the whole tree, open leaves included. */
export interface Verification
  extends Pick<Result, "status" | "sense" | "objective" | "bound" | "gap" | "solution" | "nodes" | "exact"> {
  leaves: number;
  /** The reading of the model that is proven, as the options that ask for it. `exact` if no digit was changed. */
  reading: Required<InterpretationOptions>;
  /** The same as a sentence. */
  message: string;
}

/** Rejects the proof if it is of another reading than one that `asked` insists on. */
export function verificationOf(
  given: ModelData,
  verdict: ProvenClaim,
  asked: InterpretationOptions = {},
): Verification {
  const { status, sense, interpretation, objective, bound, values, nodes, leaves } = verdict;
  const model = interpret(given, interpretation);
  const reading = { exact: model.origin?.exact ?? true, feasibilityTolerance: toNumber(interpretation.tolerance) };
  if (asked.exact && !reading.exact)
    throw new ProofError(`it is about the model ${ROUNDED}, and not about every digit`);
  if ((asked.feasibilityTolerance ?? reading.feasibilityTolerance) !== reading.feasibilityTolerance) {
    throw new ProofError(`it is about a feasibility tolerance of ${reading.feasibilityTolerance}`);
  }
  const terms = [
    reading.exact ? hasRoundings(given) && "with every digit as written" : ROUNDED,
    reading.feasibilityTolerance > 0 && `within a feasibility tolerance of ${reading.feasibilityTolerance}`,
  ];
  const message = [sentence(verdict), ...terms.filter(Boolean)].join(", ");
  const solution = values && solutionOf(model, values);
  return { status, sense, ...figuresOf(sense, objective, bound), solution, nodes, leaves, reading, message };
}

const ROUNDED = "with rounded numbers read as what they stand for";

function hasRoundings(model: ModelData): boolean {
  return interpret(model, interpretationFor({})).origin?.exact === false;
}

function sentence({ sense, objective, bound }: ProvenClaim): string {
  if (bound === null) return "the model is infeasible";
  const [optimum, limit] = [`the ${sense}imum`, formatExact(bound)];
  if (objective === null) return `no solution is ${sense === "max" ? "above" : "below"} ${limit} (${sense}imising)`;
  const value = formatExact(objective);
  if (value === limit) return `${optimum} is ${value}`;
  return `${optimum} lies between ${value}, the value of its solution, and ${limit}`;
}
