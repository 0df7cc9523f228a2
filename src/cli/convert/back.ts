/** `convert --back`: answers to an exported QUBO or graph, rewritten in the variables of the model that it came from. */

import { counted } from "../../formats/common/source.js";
import { readMap } from "../../formats/json/map.js";
import { saveFile } from "../../formats/save.js";
import { type ParsedSample, readSolutions, type SolutionOptions } from "../../formats/solutions/index.js";
import { binary, type ModelData } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { polynomial } from "../../model/polynomial.js";
import { type ExportMap, mapBack } from "../../reformulate/export-map.js";
import type { Log } from "../common/log.js";
import { endingOf } from "./format.js";

/** A name that needs no quotes, and that no spreadsheet takes for a formula. */
const PLAIN = /^[\p{L}\p{N}_][\p{L}\p{N}_.#@()[\]-]*$/u;

export async function mapAnswersBack(
  input: string,
  output: string,
  { back, layout, indexBase, order, reverseBits }: SolutionOptions & { back: string },
  log: Log,
): Promise<void> {
  const map = await readMap(back);
  const exported: ModelData = {
    sense: "min",
    variables: map.bits.map(binary),
    objective: polynomial(),
    constraints: [],
  };
  const { samples, description } = await readSolutions(input, exported, {
    layout,
    indexBase,
    order,
    reverseBits,
    onNotice: log.notice,
  });
  log.line(`${counted(samples.length, "answer")}: ${description}`);
  const ending = endingOf(output);
  const isTable = ending === ".csv" || (ending !== ".json" && samples.length > 1);
  if (!isTable && samples.some(({ count, weight }) => count > 1 || weight !== undefined))
    log.notice("only a CSV file keeps how often each answer was drawn");
  await saveFile(output, isTable ? asTable(map, samples) : asJson(map, samples), "the answers");
}

function asTable(map: ExportMap, samples: readonly ParsedSample[]): string[] {
  const names = map.variables.map(({ name }) => name);
  const frequency = samples.some(({ weight }) => weight !== undefined) ? "probability" : "num_occurrences";
  const awkward = names.find((name) => !PLAIN.test(name) || name === frequency);
  if (awkward !== undefined)
    throw new InputError(`${quote(awkward)} cannot head a column of a table; write a .json file`);
  const rows = samples.map(({ values, count, weight }) => [...mapBack(map, values), weight ?? count]);
  return [[...names, frequency], ...rows].map((row) => `${row.join(",")}\n`);
}

function asJson(map: ExportMap, samples: readonly ParsedSample[]): string[] {
  const solutions = samples.map(({ values }) =>
    Object.fromEntries(mapBack(map, values).map((value, i) => [map.variables[i].name, value])),
  );
  return [JSON.stringify(solutions.length === 1 ? { solution: solutions[0] } : { solutions }, null, 2), "\n"];
}
