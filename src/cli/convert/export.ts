/** Writes a model as a QUBO or a graph, with its map, and says what the penalty weight proves. */

import type { WriterName } from "../../formats/common/names.js";
import { counted } from "../../formats/common/source.js";
import { writeMap } from "../../formats/json/map.js";
import { labelOf } from "../../formats/parsing/text.js";
import { saveFile } from "../../formats/save.js";
import { writeModel } from "../../formats/write.js";
import { binary, isFeasible, type ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { formatExact, multiply, parseExact } from "../../model/exact.js";
import { addMultiple, polynomial } from "../../model/polynomial.js";
import { pointOf } from "../../model/solution.js";
import { graphOf, type Penalised, penalise, quboOf } from "../../reformulate/export.js";
import { mapOf } from "../../reformulate/export-map.js";
import type { PenaltyMethod } from "../../reformulate/penalty.js";
import { chooseWeight, type Weight } from "../../solve/penalty-weight.js";
import { writeEach } from "../common/exit.js";
import { readStart } from "../common/input.js";
import type { Log } from "../common/log.js";
import type { ConvertOptions, ExportForm } from "./options.js";

export interface ExportTarget {
  readonly form: ExportForm;
  readonly format: WriterName;
  readonly output: string;
  readonly map?: string;
}

export async function exportModel(
  model: ModelData,
  target: ExportTarget,
  options: ConvertOptions,
  log: Log,
): Promise<void> {
  const { form, format, output, map } = target;
  const { penalty = "expedis", heuristics, seed, scale = 1 } = options;
  const start = options.start === undefined ? undefined : await feasibleStart(options.start, model, options, log);
  const penalised = penalise(model);
  const given = parseExact(penalty);
  const method = given === undefined ? penalty : "given";
  const chosen = canViolate(penalised)
    ? chooseWeight(penalised, {
        penalty: given ?? (penalty as PenaltyMethod),
        start,
        heuristics,
        seed,
        onNotice: log.notice,
      })
    : undefined;
  const qubo = quboOf(penalised, chosen?.weight ?? 0);
  const plain = form === "qubo" ? qubo : graphOf(qubo);
  const names = plain.variables.map((_, bit) => nameIn(format, bit));
  const objective = scale === 1 ? plain.objective : addMultiple(polynomial(), scale, plain.objective);
  const text = await writeModel({ ...plain, variables: names.map(binary), objective }, format, {
    onNotice: log.notice,
  });
  await writeEach(() => saveFile(output, text));
  log.line(describeBits(penalised, form, names.length));
  if (chosen) for (const line of describeWeight(chosen, method, model, scale)) log.line(line);
  if (!map) return log.notice("no map back was written; --map FILE writes one");
  const notes = { sense: model.sense, scale, penalty: chosen ? penaltyNote(chosen, method) : null };
  await saveFile(map, writeMap(mapOf(penalised, names), notes), "the map");
  log.line(`Map back: ${map === "-" ? "standard output" : map}`);
}

function canViolate({ violation }: Penalised): boolean {
  return violation.first.length > 0 || violation.constant !== 0;
}

/** What the variable will be called when the file is read. */
function nameIn(format: WriterName, bit: number): string {
  if (format === "qbsolv") return String(bit);
  return format === "lp" || format === "json" ? `x${bit + 1}` : String(bit + 1);
}

async function feasibleStart(
  path: string,
  model: ModelData,
  options: ConvertOptions,
  log: Log,
): Promise<ArrayLike<number>> {
  const values = await readStart(path, model, options, log).then((start) => pointOf(model, start));
  if (isFeasible(model, values)) return values;
  throw new InputError("the start is not feasible", { file: labelOf(path) });
}

function describeBits({ bits, slackBits, productBits }: Penalised, form: ExportForm, size: number): string {
  const parts = [
    `${bits - slackBits - productBits} for the variables`,
    slackBits > 0 && `${slackBits} for slack`,
    productBits > 0 && `${productBits} for products`,
    size > bits && "the last for reference",
  ];
  const whole = form === "qubo" ? `QUBO of ${counted(size, "bit")}` : `Graph of ${counted(size, "vertex", "vertices")}`;
  return `${whole}: ${parts.filter(Boolean).join(", ")}`;
}

function describeWeight(
  { weight, threshold, safe }: Weight,
  method: string,
  { sense }: ModelData,
  scale: number,
): string[] {
  const heading = `Penalty weight ${formatExact(weight)} (${method})`;
  if (threshold === null) return [`${heading}: not proven exact; ${formatExact(safe)} would be`];
  return [
    `${heading}: proven exact`,
    `Threshold ${formatExact(multiply(threshold, scale))}: any point with this value or ${sense === "min" ? "less" : "more"} is feasible, ` +
      "and if there is none the model is infeasible",
  ];
}

/** Numbers are strings, so that they keep every digit. */
function penaltyNote({ weight, threshold }: Weight, method: string): object {
  const exact = threshold !== null;
  return { method, weight: formatExact(weight), exact, threshold: exact ? formatExact(threshold) : null };
}
