import type { VerifyProgress } from "../proof/checker/index.js";
import { checkOptions, pick } from "../solve/option-kinds.js";
import { type Model, modelData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";
import { type Verification, verificationOf } from "./verification.js";

export type { Verification };

export interface VerifyOptions {
  /** Ends the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: VerifyProgress) => void;
}

/** Checks a proof in exact arithmetic. Rejects with a `ProofError` that says which node fails, and why. */
export async function verify(model: Model, proof: string | URL, options: VerifyOptions = {}): Promise<Verification> {
  const callbacks = checkOptions(pick(CALLBACK_OPTIONS, "signal", "onProgress"), options);
  const data = modelData(model);
  return verificationOf(data, await inThread("verify", { model: data, path: pathOf(proof) }, callbacks));
}
