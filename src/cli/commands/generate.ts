/** `biqsolve generate KIND`. Each kind is a subcommand, so that it has its own flags and its own help. */
import { type Command, Option as Flag } from "commander";
import { Random } from "../../../core/random.js";
import { WRITER_NAMES, type WriterName } from "../../formats/common/names.js";
import { saveFile } from "../../formats/save.js";
import { writeModel } from "../../formats/write.js";
import type { ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { compare, parseExact } from "../../model/exact.js";
import { FAMILIES, type Family } from "../../problems/generators/index.js";
import type { GivenParameters } from "../../problems/generators/parameters.js";
import { penaltyQubo, shuffled } from "../../reformulate/penalty-qubo.js";
import { choice, exactValue, type Given, type OptionTable, text, toggle } from "../../solve/option-kinds.js";
import { checkOutputs } from "../../solve/output-paths.js";
import { Log } from "../common/log.js";
import { addOptions } from "../common/options.js";
import { formatFor } from "../convert/format.js";

const FILE_OPTIONS = {
  output: { ...text("FILE"), help: "where to write it (default: standard output)" },
  format: { ...choice(WRITER_NAMES), help: "the format, if not by the file's ending" },
  as: { ...choice(["qubo"]), help: "square the constraints into the objective" },
  penalty: { ...exactValue, help: "their weight (default: more than two flips can gain)" },
  shuffle: { ...toggle, help: "put the QUBO's variables in a random order" },
} as const satisfies OptionTable;

export function define(command: Command): void {
  command.usage("KIND [options]").commandsGroup("Kinds:").helpCommand(false);
  command.showHelpAfterError(
    "`biqsolve generate --help` lists the kinds, and `biqsolve generate KIND --help` its options.",
  );
  for (const [kind, family] of Object.entries<Family>(FAMILIES)) {
    const subcommand = command.command(kind).description(family.summary);
    for (const [name, { help, initial, expected }] of Object.entries(family.parameters)) {
      const flag = typeof initial === "string" ? [`--${name} <NAME>`, `${help}: ${expected}`] : [`--${name} <N>`, help];
      subcommand.addOption(new Flag(flag[0], flag[1]).default(initial));
    }
    addOptions(subcommand, FILE_OPTIONS).action((options) => run(family, options));
  }
}

async function run(family: Family, options: Given<typeof FILE_OPTIONS>): Promise<void> {
  const { output = "-", format = formatFor(output), as, penalty, shuffle, ...rest } = options;
  const given: GivenParameters = rest;
  if (!as && (penalty !== undefined || shuffle)) throw new InputError("--penalty and --shuffle need --as qubo");
  const weight = penalty === undefined ? undefined : parseExact(String(penalty));
  if (compare(weight ?? 1, 0) <= 0) throw new InputError(`--penalty must be positive, not ${penalty}`);
  checkOutputs({ "--output": output });
  let model = family.make(given);
  if (as) model = penaltyQubo(model, weight);
  if (shuffle) model = shuffled(model, new Random(Number(given.seed ?? 1)));
  await saveFile(output, await writeModel(model, format ?? usualFormat(model), { onNotice: new Log({}).notice }));
}

/** Only JSON records which named problem a model is, and so gives answers in its terms. */
function usualFormat({ problem }: ModelData): WriterName {
  if (!problem) return "lp";
  return problem.kind === "max-cut" ? "rudy" : "json";
}
