/** `biqsolve bound FILE`: the root bound alone. */
import type { Command } from "commander";
import { BOUND_OPTIONS, runBound } from "../../solve/bound.js";
import type { Filled } from "../../solve/option-kinds.js";
import { checkOutputs } from "../../solve/output-paths.js";
import { interruptible } from "../common/exit.js";
import { readInput, withoutInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions, INPUT_OPTIONS, OUTPUT_OPTIONS } from "../common/options.js";
import { printResult } from "../common/output.js";

const OPTIONS = { ...INPUT_OPTIONS, ...OUTPUT_OPTIONS, ...BOUND_OPTIONS };

export function define(command: Command): void {
  addOptions(command, OPTIONS).argument("<FILE>", "the model, which may be gzipped; - is standard input").action(bound);
}

async function bound(file: string, options: Filled<typeof OPTIONS>): Promise<void> {
  const { json, output, quiet, ...settings } = withoutInput(options);
  checkOutputs({ "--output": output }, { "the model": file });
  const log = new Log(options);
  const { model } = await readInput(file, options, log);
  await interruptible(async (signal) => {
    const hooks = { signal, started: 0, onNotice: log.notice, onStep: log.line };
    await printResult(await runBound(model, settings, hooks), options);
  });
}
