/** `biqsolve solve FILE`. The search runs in the main thread, so that small instances wait for no other to start. */
import { basename } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../model/errors.js";
import { History } from "../../report/history.js";
import type { WorkerShare } from "../../solve/hooks.js";
import type { Filled } from "../../solve/option-kinds.js";
import { CLUSTER_OPTIONS, SOLVE_OPTIONS } from "../../solve/options.js";
import { checkOutputs, unfinished } from "../../solve/output-paths.js";
import { runSolve } from "../../solve/run.js";
import { interruptible } from "../common/exit.js";
import { checkStart, readInput, readStart, withoutInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions, INPUT_OPTIONS, OUTPUT_OPTIONS, SOLVE_FILE_OPTIONS } from "../common/options.js";
import { printResult } from "../common/output.js";
import { labelled, summaryOf } from "../common/render.js";

const OPTIONS = { ...INPUT_OPTIONS, ...OUTPUT_OPTIONS, ...SOLVE_FILE_OPTIONS, ...SOLVE_OPTIONS, ...CLUSTER_OPTIONS };

export function define(command: Command): void {
  addOptions(command, OPTIONS).argument("<FILE>", "the model, which may be gzipped; - is standard input").action(solve);
}

async function solve(file: string, options: Filled<typeof OPTIONS>): Promise<void> {
  const { json, output, quiet, start, order, reverseBits, log: logFile, report, ...search } = withoutInput(options);
  const outputs = {
    "--log": logFile,
    "--report": report,
    "--proof": search.proof,
    "--checkpoint": search.checkpoint,
    "the unfinished proof": unfinished(search.proof),
    "the unfinished checkpoint": unfinished(search.checkpoint),
  };
  if (report === "-") throw new InputError('--report needs a file, not "-"');
  checkStart(file, options);
  checkOutputs({ ...outputs, "--output": output }, { "the model": file });
  // A result may replace the start that it improves on, and a checkpoint the one that it goes on from.
  checkOutputs(outputs, { "the start": start });
  checkOutputs(
    { ...outputs, "--output": output, "--checkpoint": undefined },
    { "the checkpoint to resume": search.resume },
  );

  const log = new Log(options);
  // Left to Node, this signal would open a debugger.
  const requests: string[] = [];
  process.on("SIGUSR1", (name) => (search.checkpoint ? requests.push(name) : log.notice(`${name} needs --checkpoint`)));
  const { model, description } = await readInput(file, options, log);
  const known = start === undefined ? undefined : await readStart(start, model, options, log);
  const history = new History();
  let workers: readonly WorkerShare[] = [];
  await interruptible(async (signal) => {
    const result = await runSolve(
      model,
      { ...search, start: known },
      {
        signal,
        started: 0,
        wantsCheckpoint: () => requests.splice(0).length > 0,
        onNotice: log.notice,
        onStep: log.line,
        onProgress: (progress) => {
          log.progress(progress);
          if (report) history.add(progress);
        },
        onWorkers: (shares) => {
          workers = shares;
        },
      },
    ).finally(() => log.finish());
    const summary = summaryOf(result);
    log.toFile(`${labelled(summary).join("\n")}\n`);
    await printResult(result, options);
    if (!report) return;
    const [{ reportPage }, { saveFile }] = await Promise.all([
      import("../../report/page.js"),
      import("../../formats/save.js"),
    ]);
    const title = file === "-" ? "Standard input" : basename(file);
    await saveFile(
      report,
      [reportPage({ title, description, summary, model, result, history: history.points, workers })],
      "the report",
    );
  });
}
