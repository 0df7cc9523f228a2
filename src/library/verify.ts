import type { InterpretationOptions } from "../model/interpret.js";
import type { VerifyProgress } from "../proof/checker/index.js";
import { checkOptions, pick } from "../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS } from "../solve/options.js";
import { type Model, writtenData } from "./model.js";
import { CALLBACK_OPTIONS, pathOf } from "./options.js";
import { inThread } from "./thread.js";
import { type Verification, verificationOf } from "./verification.js";

export type { Verification };

/** The proof says which reading it proves. `exact` and `feasibilityTolerance` reject a proof of another. */
export interface VerifyOptions extends InterpretationOptions {
  /** Ends the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: VerifyProgress) => void;
}

/** Checks a proof in exact arithmetic. Rejects with a `ProofError` that says which node fails, and why. */
export async function verify(model: Model, proof: string | URL, options: VerifyOptions = {}): Promise<Verification> {
  const table = { ...INTERPRETATION_OPTIONS, ...pick(CALLBACK_OPTIONS, "signal", "onProgress") };
  const { signal, onProgress, ...asked } = checkOptions(table, options);
  const data = writtenData(model);
  const verdict = await inThread("verify", { model: data, path: pathOf(proof) }, { signal, onProgress });
  return verificationOf(data, verdict, asked);
}
