/** `biqsolve convert IN OUT`: another format, a QUBO or graph for an annealer, or an annealer's answers mapped back. */

import { statSync } from "node:fs";
import type { Command } from "commander";
import { WRITER_NAMES, type WriterName } from "../../formats/common/names.js";
import { saveFile } from "../../formats/save.js";
import { writeModel } from "../../formats/write.js";
import type { ModelData } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { isQuadratic } from "../../model/polynomial.js";
import { flagOf } from "../../solve/option-kinds.js";
import { checkOutputs } from "../../solve/output-paths.js";
import { readInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions } from "../common/options.js";
import { formatFor } from "../convert/format.js";
import { CONVERT_OPTIONS, type ConvertOptions, type ExportForm } from "../convert/options.js";

/** The formats that hold nothing else. */
const FORMS: Partial<Record<WriterName, ExportForm>> = { rudy: "max-cut", qbsolv: "qubo" };

export function define(command: Command): void {
  addOptions(command, CONVERT_OPTIONS)
    .argument("<IN>", "the model, which may be gzipped; - is standard input")
    .argument("<OUT>", "the file to write, compressed if it ends in .gz; - is standard output")
    .action(convert);
}

async function convert(input: string, output: string, options: ConvertOptions): Promise<void> {
  const log = new Log(options);
  if (options.back !== undefined) {
    refuseIdle(options, "with --back", [
      "format",
      "problem",
      "maximize",
      "minimize",
      "exact",
      "feasibilityTolerance",
      "to",
      "as",
      "recover",
      "penalty",
      "start",
      "scale",
      "horizon",
      "map",
    ]);
    checkOutputs({ OUT: output }, { "the answers": input, "the map": options.back });
    return (await import("../convert/back.js")).mapAnswersBack(input, output, { ...options, back: options.back }, log);
  }
  refuseIdle(options, "without --back", ["layout", "indexBase"]);
  if (options.start === undefined) refuseIdle(options, "without --back or --start", ["order", "reverseBits"]);
  const format = options.to ?? formatFor(output);
  if (!format)
    throw new InputError(`${quote(output)} names no format; give --to with one of ${WRITER_NAMES.join(", ")}`);
  const form = FORMS[format] ?? options.as;
  if (options.as && options.as !== form) throw new InputError(`a ${format} file cannot be written --as ${options.as}`);
  if (form && options.recover)
    throw new InputError("--recover writes constraints, which a QUBO or a graph cannot hold");
  if (!form)
    refuseIdle(options, "unless the model is written --as qubo or --as max-cut", ["penalty", "start", "scale", "map"]);
  if (output === "-" && options.map === "-") throw new InputError("OUT and --map cannot both be standard output");
  const inputs = { "the model": input, "the start": options.start };
  checkOutputs({ OUT: output, "--map": options.map }, inputs);

  let { model } = await readInput(input, options, log);
  if (options.horizon !== undefined) model = await timeIndexedModel(model, options.horizon);
  if (options.recover) model = await (await import("../convert/recover.js")).recover(model, input, log);
  if (!form || (isQuboInBits(model) && !options.as && !options.map && !options.scale)) {
    if (options.penalty) log.notice("the model has no constraints, so --penalty has no effect");
    return saveFile(output, await writeModel(model, format, { onNotice: log.notice }));
  }
  const map = options.map ?? mapBeside(output);
  checkOutputs({ OUT: output, "the map": map }, inputs);
  await (await import("../convert/export.js")).exportModel(model, { form, format, output, map }, options, log);
}

/** An option that would be passed over is more likely a mistake than a wish. */
function refuseIdle(options: ConvertOptions, when: string, keys: readonly (keyof ConvertOptions)[]): void {
  const idle = keys.find((key) => options[key] !== undefined);
  if (idle) throw new InputError(`${flagOf(idle, CONVERT_OPTIONS[idle])} has no effect ${when}`);
}

function isQuboInBits({ variables, objective, constraints }: ModelData): boolean {
  return (
    isQuadratic(objective) &&
    constraints.length === 0 &&
    variables.every(({ lower, upper }) => lower === 0 && upper === 1)
  );
}

/** There is no place beside standard output, a pipe or a device. */
function mapBeside(output: string): string | undefined {
  const isFile = output !== "-" && (statSync(output, { throwIfNoEntry: false })?.isFile() ?? true);
  return isFile && !output.startsWith("/dev/") ? `${output}.map.json` : undefined;
}

async function timeIndexedModel({ problem }: ModelData, horizon: number): Promise<ModelData> {
  if (problem?.kind !== "job-shop") throw new InputError("--horizon is for job shops");
  const { decisionModel } = await import("../../problems/job-shop/time-indexed.js");
  const model = decisionModel(problem.jobs, horizon);
  if (model) return model;
  throw new InputError(`--horizon ${horizon} is too short: shaving proves that no schedule ends by then`);
}
