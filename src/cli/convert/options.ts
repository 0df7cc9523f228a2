/** The options of `convert`. */
import { EVALUATE_OPTIONS } from "../../evaluate/options.js";
import { WRITER_NAMES } from "../../formats/common/names.js";
import { compare, parseExact } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { PENALTY_METHODS, type PenaltyMethod } from "../../reformulate/penalty.js";
import {
  choice,
  type Filled,
  type OptionKind,
  type OptionTable,
  pick,
  text,
  toggle,
  whole,
} from "../../solve/option-kinds.js";
import { SOLVE_OPTIONS } from "../../solve/options.js";
import { INPUT_OPTIONS, OUTPUT_OPTIONS } from "../common/options.js";

const FORMS = ["qubo", "max-cut"] as const;
export type ExportForm = (typeof FORMS)[number];

const methodOrWeight: OptionKind<string> = {
  placeholder: "METHOD",
  expects: `one of ${PENALTY_METHODS.join(", ")}, or a positive number`,
  accepts: (value): value is string =>
    PENALTY_METHODS.includes(value as PenaltyMethod) || compare(parseExact(String(value)) ?? 0, 0) > 0,
};

export const CONVERT_OPTIONS = {
  ...INPUT_OPTIONS,
  to: { ...choice(WRITER_NAMES), help: "the format of OUT, if not by its ending" },
  as: { ...choice(FORMS), help: "remove constraints and integers, as qbsolv and rudy always do" },
  recover: { ...toggle, help: "write the constraints that were squared into a QUBO as constraints again" },
  penalty: { ...methodOrWeight, help: "the weight of the constraints (default: expedis)" },
  start: { ...text("FILE"), help: "a feasible solution, which lowers the exact weight" },
  heuristics: { ...toggle, default: true, help: "do not look for a feasible solution to lower the exact weight" },
  scale: { ...whole("N", 1), help: "multiply the export's objective, so that its weights are whole" },
  horizon: {
    ...whole("T", 0, LIMITS.integerBound),
    help: "of a job shop, write the time-indexed model that ends by T",
  },
  map: { ...text("FILE"), help: "where to write the map back (default: OUT.map.json, when one is needed)" },
  back: { ...text("MAP"), help: "IN holds answers to an export; write them to OUT in the model's own variables" },
  ...pick(EVALUATE_OPTIONS, "layout", "indexBase", "order", "reverseBits"),
  ...pick(SOLVE_OPTIONS, "seed"),
  ...pick(OUTPUT_OPTIONS, "quiet"),
} as const satisfies OptionTable;

export type ConvertOptions = Filled<typeof CONVERT_OPTIONS>;
