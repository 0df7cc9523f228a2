/** `convert --recover`: a penalty QUBO with its constraints stated again. */
import { labelOf } from "../../formats/parsing/text.js";
import type { ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { isQubo } from "../../model/qubo.js";
import { recoveredModel } from "../../penalty/recovered-model.js";
import { encode } from "../../reformulate/encode.js";
import { lookForPenalties } from "../../solve/recovery.js";
import type { Log } from "../common/log.js";

export async function recover(model: ModelData, input: string, log: Log): Promise<ModelData> {
  const where = { file: labelOf(input) };
  if (!isQubo(model))
    throw new InputError("--recover needs a QUBO, an Ising model or a graph, without constraints", where);
  const control = { timeLeft: () => Infinity, seed: 0, heuristics: true };
  const recovery = await lookForPenalties(model, encode(model), control, { onStep: log.line });
  if (!recovery) throw new InputError("no squared constraints were found in the objective", where);
  const recovered = recoveredModel(recovery.form);
  const slack = model.variables.length - recovered.variables.length;
  if (slack > 0) log.line(`Slack bits left out, as their rows are now inequalities: ${slack}`);
  return recovered;
}
