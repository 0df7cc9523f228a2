/** What passes between the library's caller and the thread that works for it. */

import { SetupError } from "../../native/setup-error.js";
import { InputError } from "../model/errors.js";
import { ProofError } from "../proof/checker/error.js";
import type { HeuristicQuestion } from "../solve/hooks.js";
import type { TravellingModel } from "./model-transfer.js";
import type { TaskName } from "./tasks.js";

export type ToThread =
  | {
      readonly kind: "run";
      readonly task: TaskName;
      readonly model: TravellingModel;
      /** The rest of the task's input. */
      readonly input: object;
      /** The moment of the call, by `now()`. */
      readonly called: number;
      /** One entry in shared memory, set when the task is to stop. Work that reads no messages can see it. */
      readonly stopFlag: Int32Array;
      readonly consult: boolean;
    }
  | { readonly kind: "abort" }
  | { readonly kind: "proposal"; readonly proposal: unknown };

export type FromThread =
  | { readonly kind: "progress"; readonly progress: unknown }
  | { readonly kind: "notice"; readonly message: string }
  | { readonly kind: "question"; readonly question: HeuristicQuestion }
  | { readonly kind: "done"; readonly value: unknown }
  | { readonly kind: "failed"; readonly error: PlainError };

/** An error loses its class and its fields on the way to another thread, so it travels as this. */
interface PlainError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly reason?: string;
  readonly file?: string;
  readonly line?: number;
  readonly node?: number;
  readonly code?: unknown;
}

export function flatten(error: unknown): PlainError {
  const { name, message, stack, reason, file, line, node, code }: PlainError =
    error instanceof Error ? error : new Error(String(error));
  return { name, message, stack, reason, file, line, node, code };
}

export function revive({ name, message, stack, reason = message, file, line, node, code }: PlainError): Error {
  if (name === "InputError") return new InputError(reason, { file, line });
  if (name === "ProofError") return new ProofError(reason, node);
  if (name === "SetupError") return new SetupError(message);
  return Object.assign(new Error(message), { name, stack }, code === undefined ? {} : { code });
}
