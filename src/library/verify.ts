import type { VerifyProgress } from "../proof/checker/index.js";
import { checkOptions, pick } from "../solve/option-kinds.js";
import { figuresOf, type Result, solutionOf } from "../solve/result.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";

export interface VerifyOptions {
  /** Ends the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: VerifyProgress) => void;
}

/** What a proof establishes, in the fields of the result that it was written with. */
export interface Verification
  extends Pick<Result, "status" | "sense" | "objective" | "bound" | "gap" | "solution" | "nodes" | "exact"> {
  leaves: number;
}

/** Checks a proof in exact arithmetic. Rejects with a `ProofError` that says which node fails, and why. */
export async function verify(model: Model, proof: string | URL, options: VerifyOptions = {}): Promise<Verification> {
  const callbacks = checkOptions(pick(CALLBACK_OPTIONS, "signal", "onProgress"), options);
  const data = modelData(model);
  const { status, sense, objective, bound, values, nodes, leaves } = await inThread(
    "verify",
    { model: data, path: pathOf(proof) },
    callbacks,
  );
  return {
    status,
    sense,
    ...figuresOf(sense, objective, bound),
    solution: values && solutionOf(data, values),
    nodes,
    leaves,
  };
}
