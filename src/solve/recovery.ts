/** The look for squared rows that `solve` and `heuristic` begin with. Most models load none of the code that finds them. */
import type { ModelData } from "../model/data.js";
import { LIMITS } from "../model/limits.js";
import type { PenaltyForm } from "../model/penalty-form.js";
import { isQubo } from "../model/qubo.js";
import { referenceIfPenalised } from "../penalty/screening.js";
import type { Recovery, RecoveryControl } from "../penalty/settle.js";
import type { Encoding } from "../reformulate/encode.js";
import type { Hooks } from "./hooks.js";
import type { Result } from "./result.js";

/** Building the penalty form and encoding it cannot pause, and take about this many milliseconds for each term. */
const MILLISECONDS_PER_TERM = { whole: 0.002, fractional: 0.01 };
/** The share of the time that this and the search for rows may each take. */
const TIME_SHARE = 0.25;

export async function lookForPenalties(
  model: ModelData,
  encoding: Encoding,
  control: RecoveryControl,
  { onStep }: Hooks,
): Promise<Recovery | undefined> {
  const { timeLeft } = control;
  const { first, coefficients } = model.objective;
  const cost = first.length * MILLISECONDS_PER_TERM[coefficients.tails ? "fractional" : "whole"];
  const isAffordable = first.length <= LIMITS.penaltyTerms && cost < TIME_SHARE * timeLeft();
  const reference = isAffordable ? referenceIfPenalised(encoding.maxcut) : undefined;
  if (reference === undefined || !isQubo(model)) return undefined;
  const reserve = Number.isFinite(timeLeft()) ? (1 - TIME_SHARE) * timeLeft() : 0;
  const { recoverPenalties } = await import("../penalty/recover.js");
  const form = recoverPenalties(model, encoding, reference, () => timeLeft() <= reserve, control.isForProof);
  const recovery = form && (await (await import("../penalty/settle.js")).settled(form, encoding, control));
  if (recovery) onStep?.((await import("../penalty/report.js")).describeFound(recovery.form));
  return recovery;
}

/** Says in the result whether its solution keeps the rows, and gives notice of an optimum that does not. */
export async function withPenalties<Of extends Pick<Result, "status" | "penalties">>(
  result: Of,
  form?: PenaltyForm,
  values?: ArrayLike<number>,
  onNotice?: (message: string) => void,
): Promise<Of> {
  if (!form || !values) return result;
  const { penalties, notice } = (await import("../penalty/report.js")).penaltiesAt(form, values);
  if (notice && result.status === "optimal") onNotice?.(notice);
  return { ...result, penalties };
}
