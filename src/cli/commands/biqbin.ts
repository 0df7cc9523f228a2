/** `biqsolve biqbin GRAPH PARAMS`: the arguments and output of BiqBin (Gusmeroli et al.), alone or under `mpirun`. */
import type { Command } from "commander";
import { biqBinLines, fixed } from "../../compat/closing-lines.js";
import { type ParameterDialect, readParameters } from "../../compat/parameters.js";
import { runLikeOriginal } from "../../compat/run.js";
import { labelOf, readText } from "../../formats/parsing/text.js";
import { parseModel } from "../../formats/read.js";
import { isUnderLauncher, launchedAs } from "../../parallel/launcher.js";
import type { Filled } from "../../solve/option-kinds.js";
import { usableCores } from "../../threads/cores.js";
import { interruptible } from "../common/exit.js";
import { addOptions } from "../common/options.js";
import { STAND_IN_OPTIONS, Transcript } from "../common/stand-in.js";

/** The idle keys are those of the serial program for constrained models, and of MADAM. */
const DIALECT: ParameterDialect = {
  bound: "bundle",
  skipsIndented: false,
  idle: ["detailedOutput", "sigma0", "scaleSigma", "ADMM_itermax", "tol0", "scaleTol", "minTol"],
};
/** Opens a section of a model with equalities. In a graph, a lone `c` before the header is a comment. */
const SECTION = /^[ \t]*[AbF][ \t]*$|^\d+ +0 *\nc *$/m;

export function define(command: Command): void {
  addOptions(command, STAND_IN_OPTIONS)
    .argument("<GRAPH>", "a Max-Cut graph, or a model with equalities in BiqBin's form")
    .argument("<PARAMS>", "BiqBin's parameter file")
    .action(biqbin);
}

async function biqbin(
  file: string,
  parameterFile: string,
  { bound, threads }: Filled<typeof STAND_IN_OPTIONS>,
): Promise<void> {
  const out = new Transcript();
  const text = await readText(file, out.notice);
  const format = SECTION.test(text) ? "biqbin" : "rudy";
  const { model, description } = await parseModel(text, {
    file: labelOf(file),
    format,
    sense: format === "rudy" ? "max" : "min",
    onNotice: out.notice,
  });
  const parameters = await readParameters(parameterFile, DIALECT, bound, out.notice);
  const mpi = isUnderLauncher();
  const sign = format === "rudy" ? 1 : -1;
  out.open(file);
  out.line(`Number of cores: ${mpi ? launchedAs()?.size : (threads ?? usableCores())}`);
  out.line(`Input file: ${file}`);
  if (model.problem?.kind === "max-cut")
    out.line(`Graph has ${model.variables.length} vertices and ${model.problem.edges} edges.`);
  out.log.line(`${description}; ${bound} bound`);
  await interruptible(async (signal) => {
    const run = await runLikeOriginal(
      model,
      parameters,
      { threads, mpi },
      {
        signal,
        started: 0,
        onNotice: out.notice,
        onSolution: (objective) => out.line(`Feasible solution ${sign * objective}`),
      },
    );
    out.line(`Root node bound: ${fixed(sign * run.rootBound, 2, "max")}`);
    if (run.rootObjective !== undefined) out.line(`Initial lower bound: ${sign * run.rootObjective}`);
    for (const line of biqBinLines(model, run)) out.line(line);
  });
}
