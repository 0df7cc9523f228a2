import type { Verdict, VerifyProgress } from "../proof/checker/index.js";
import { checkOptions, pick } from "../solve/option-kinds.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";

export interface VerifyOptions {
  /** Ends the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: VerifyProgress) => void;
}

/** Checks a proof in exact arithmetic, and returns what it establishes. Rejects with a `ProofError` if it fails. */
export async function verify(model: Model, proof: string | URL, options: VerifyOptions = {}): Promise<Verdict> {
  const callbacks = checkOptions(pick(CALLBACK_OPTIONS, "signal", "onProgress"), options);
  return inThread("verify", { model: modelData(model), path: pathOf(proof) }, callbacks);
}
