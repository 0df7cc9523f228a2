/** `biqsolve biqcrunch [-v 1] FILE.bc PARAMS`: the arguments and output of BiqCrunch 2 (Krislock, Malick and Roupin). */
import { type Command, Option } from "commander";
import { biqCrunchLines } from "../../compat/closing-lines.js";
import { type ParameterDialect, readParameters } from "../../compat/parameters.js";
import { runLikeOriginal } from "../../compat/run.js";
import { readModelFile } from "../../formats/read.js";
import type { Filled } from "../../solve/option-kinds.js";
import { interruptible } from "../common/exit.js";
import { addOptions } from "../common/options.js";
import { STAND_IN_OPTIONS, Transcript } from "../common/stand-in.js";

const DIALECT: ParameterDialect = { bound: "quasi-newton", skipsIndented: true, idle: [] };

export function define(command: Command): void {
  addOptions(command, STAND_IN_OPTIONS)
    .addOption(new Option("-v <LEVEL>", "1 adds the progress of the search to the output file").choices(["0", "1"]))
    .argument("<FILE.bc>", "the model")
    .argument("<PARAMS>", "BiqCrunch's parameter file")
    .action(biqcrunch);
}

async function biqcrunch(
  file: string,
  parameterFile: string,
  { v, bound, threads }: Filled<typeof STAND_IN_OPTIONS> & { v?: string },
): Promise<void> {
  const out = new Transcript();
  const { model, description } = await readModelFile(file, { format: "bc", onNotice: out.notice });
  const parameters = await readParameters(parameterFile, DIALECT, bound, out.notice);
  out.open(file);
  out.line(`Output file: ${out.path ?? "none"}`);
  out.line(`Input file:  ${file}`);
  out.line(`Parameter file: ${parameterFile}`);
  out.log.line(`${description}; ${bound} bound`);
  await interruptible(async (signal) => {
    const run = await runLikeOriginal(
      model,
      parameters,
      { threads },
      {
        signal,
        started: 0,
        onNotice: out.notice,
        onSolution: (objective, node) => out.line(`Node ${node} Feasible solution ${objective}`),
        ...(v === "1" && { onStep: out.log.line, onProgress: out.log.progress }),
      },
    );
    out.log.finish();
    const { user, system } = process.cpuUsage();
    for (const line of biqCrunchLines(model, run, (user + system) / 1e6)) out.line(line);
  });
}
