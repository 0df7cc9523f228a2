/** One call of Python's, from its request to its result, by the same tasks as the library's functions. */
import { TASKS, type TaskHooks } from "../library/tasks.js";
import { checkRanges, interpret, interpretationFor } from "../model/interpret.js";
import type { Hooks } from "../solve/hooks.js";
import type { Filled } from "../solve/option-kinds.js";
import type { Result } from "../solve/result.js";
import { modelIn } from "./model.js";
import { BRIDGE_OPTIONS, optionsIn, pathFrom } from "./options.js";
import type { BridgeRequest } from "./protocol.js";

export async function runRequest(
  request: Pick<BridgeRequest, "task" | "model" | "options" | "folder" | "proof" | "samples">,
  doubles: Float64Array,
  hooks: TaskHooks & Pick<Hooks, "onStep">,
): Promise<unknown> {
  const { task, folder } = request;
  const { onNotice } = hooks;
  const optionsOf = <Name extends keyof typeof BRIDGE_OPTIONS>(name: Name): Filled<(typeof BRIDGE_OPTIONS)[Name]> =>
    optionsIn(BRIDGE_OPTIONS[name], request.options, folder);
  const reading = optionsOf("model");
  const written = await modelIn(request.model, doubles, folder, { ...reading, onNotice });
  /** A solution goes as a list, unless Python does not know the names. */
  const listed = ({ solution, ...rest }: Pick<Result, "solution">): unknown => ({
    ...rest,
    solution:
      solution && request.model.kind !== "file" ? written.variables.map(({ name }) => solution[name]) : solution,
  });
  if (task === "verify") {
    const verdict = await TASKS.verify({ model: written, path: pathFrom(folder, request.proof ?? "") }, hooks);
    return listed((await import("../library/verification.js")).verificationOf(written, verdict, reading));
  }
  const model = interpret(written, interpretationFor(reading), onNotice);
  checkRanges(model);
  if (task === "check") return { status: "skipped" };
  if (task === "solve") return listed(await TASKS.solve({ model, options: optionsOf(task) }, hooks));
  if (task === "heuristic") return listed(await TASKS.heuristic({ model, options: optionsOf(task) }, hooks));
  const { layout, indexBase, order, reverseBits, ...options } = optionsOf(task);
  const { entriesIn } = await import("./samples.js");
  const form = { layout, indexBase, order, reverseBits, onNotice };
  const entries = await entriesIn(request.samples ?? [], doubles, folder, model, form);
  return TASKS.evaluate({ model, entries, options }, hooks);
}
