/** `biqsolve evaluate FILE SOLUTION...`. Every file is read before the solve begins, so that a fault in one costs no time. */
import type { Command } from "commander";
import { type Entry, gradeSamples } from "../../evaluate/grade.js";
import { EVALUATE_OPTIONS } from "../../evaluate/options.js";
import { labelOf } from "../../formats/parsing/text.js";
import { readSolutions } from "../../formats/solutions/index.js";
import { InputError } from "../../model/errors.js";
import { type Filled, pick } from "../../solve/option-kinds.js";
import { checkOutputs } from "../../solve/output-paths.js";
import type { Result } from "../../solve/result.js";
import { interruptible, writeEach } from "../common/exit.js";
import { readInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions, INPUT_OPTIONS, OUTPUT_OPTIONS } from "../common/options.js";
import { printOrSay } from "../common/output.js";
import { resultAsJson } from "../common/render.js";
import { evaluationAsText } from "../common/render-evaluation.js";

const OPTIONS = {
  ...INPUT_OPTIONS,
  ...pick(OUTPUT_OPTIONS, "json", "quiet"),
  output: { ...OUTPUT_OPTIONS.output, help: "also save the evaluation as JSON" },
  ...EVALUATE_OPTIONS,
};

export function define(command: Command): void {
  addOptions(command, OPTIONS)
    .argument("<FILE>", "the model")
    .argument("<SOLUTION...>", "files with one solution or many; - is standard input")
    .action(evaluate);
}

async function evaluate(file: string, paths: string[], options: Filled<typeof OPTIONS>): Promise<void> {
  const { optimum, layout, indexBase, order, reverseBits, json, output, timeLimit, nodeLimit, threads, seed, bound } =
    options;
  if ([file, ...paths].filter((path) => path === "-").length > 1)
    throw new InputError("standard input can be read only once");
  for (const path of [file, ...paths]) checkOutputs({ "--output": output }, { "an input": path });
  const log = new Log(options);
  const { model } = await readInput(file, options, log);
  const entries: Entry[] = [];
  for (const path of paths) {
    const { samples, description } = await readSolutions(path, model, {
      layout,
      indexBase,
      order,
      reverseBits,
      onNotice: log.notice,
    });
    log.line(`${labelOf(path)}: ${description}${samples.length > 1 ? `; ${samples.length} samples` : ""}`);
    for (const sample of samples) entries.push({ ...sample, file: path });
  }
  const solve = (start?: Record<string, number>): Promise<Result> =>
    interruptible(async (signal) => {
      const { runSolve } = await import("../../solve/run.js");
      const hooks = { signal, started: 0, onNotice: log.notice, onStep: log.line, onProgress: log.progress };
      return runSolve(model, { timeLimit, nodeLimit, threads, seed, bound, start }, hooks)
        .catch((error: unknown) => {
          throw error instanceof InputError
            ? new InputError(`${error.reason}; to grade without a proof, give --optimum or --no-solve`)
            : error;
        })
        .finally(() => log.finish());
    });
  const evaluation = await gradeSamples(model, entries, { optimum, solve: options.solve ? solve : undefined });
  if (evaluation.samples.some(({ verdict }) => verdict === "better")) {
    log.notice(`a feasible solution has the value ${evaluation.summary.best}, so ${optimum} is not the optimum`);
  }
  await writeEach(
    () => printOrSay(json || output === "-" ? resultAsJson(evaluation) : evaluationAsText(evaluation)),
    async () => {
      if (output === undefined || output === "-") return;
      await (await import("../../formats/save.js")).saveFile(
        output,
        [resultAsJson(evaluation), "\n"],
        "the evaluation",
      );
    },
  );
}
