/** `biqsolve heuristic FILE`. */
import type { Command } from "commander";
import { runHeuristic } from "../../solve/heuristic.js";
import { HEURISTIC_OPTIONS } from "../../solve/heuristic-options.js";
import { type Filled, pick } from "../../solve/option-kinds.js";
import { checkOutputs } from "../../solve/output-paths.js";
import { interruptible } from "../common/exit.js";
import { checkStart, readInput, readStart, withoutInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions, INPUT_OPTIONS, OUTPUT_OPTIONS, SOLVE_FILE_OPTIONS } from "../common/options.js";
import { printResult } from "../common/output.js";

const OPTIONS = {
  ...INPUT_OPTIONS,
  ...OUTPUT_OPTIONS,
  ...pick(SOLVE_FILE_OPTIONS, "start", "order", "reverseBits", "log"),
  ...HEURISTIC_OPTIONS,
};

export function define(command: Command): void {
  addOptions(command, OPTIONS).argument("<FILE>", "the model, which may be gzipped; - is standard input").action(run);
}

async function run(file: string, options: Filled<typeof OPTIONS>): Promise<void> {
  const { json, output, quiet, start, order, reverseBits, log: logFile, ...search } = withoutInput(options);
  checkStart(file, options);
  checkOutputs({ "--log": logFile, "--output": output }, { "the model": file });
  checkOutputs({ "--log": logFile }, { "the start": start });
  const log = new Log(options);
  const { model } = await readInput(file, options, log);
  const known = start === undefined ? undefined : await readStart(start, model, options, log);
  await interruptible(async (signal) => {
    const hooks = { signal, started: 0, onNotice: log.notice, onStep: log.line, onProgress: log.progress };
    const result = await runHeuristic(model, { ...search, start: known }, hooks).finally(() => log.finish());
    log.line(`${result.moves} moves of ${search.method}${result.solution ? "" : " found no feasible point"}`);
    await printResult(result, options);
  });
}
