/** From a file to a model: decode, detect, and hand over to the one reader that is needed, which is loaded only then. */

import type { ModelData, Sense } from "../model/data.js";
import { InputError, printable, quote } from "../model/errors.js";
import { checkRanges, type InterpretationOptions, interpret, interpretationFor } from "../model/interpret.js";
import { FORMAT_NAMES, type FormatName } from "./common/names.js";
import type { Reader, Source } from "./common/source.js";
import { detect, refuseClauses } from "./detect.js";
import { holdsValues } from "./parsing/code.js";
import { applyScaleComments } from "./parsing/scale-comments.js";
import { plainNumbers } from "./parsing/shape.js";
import { noteNearNames, untypeset, withOneSpelling } from "./parsing/spelling.js";
import { cleanText, labelOf, readContent } from "./parsing/text.js";

export interface ReaderOptions extends InterpretationOptions {
  /** One of `FORMAT_NAMES`. By default it is detected from the name and the content. */
  readonly format?: string;
  /** Which of a file's several problems to read, from 1. */
  readonly problem?: number;
  /** Replaces the sense that the file or its format gives. */
  readonly sense?: Sense;
  /** Leaves the model as it was written, for a caller that will `interpret` it. */
  readonly asWritten?: boolean;
  readonly onNotice?: (message: string) => void;
}

export interface Reading {
  readonly model: ModelData;
  readonly format: FormatName;
  /** How the file was read: "Max-Cut graph, 100 vertices, 2475 edges, maximise". */
  readonly description: string;
}

const READERS: Record<FormatName, () => Promise<Reader>> = {
  rudy: () => import("./graph/rudy.js"),
  "edge-list": () => import("./graph/edge-list.js"),
  adjacency: () => import("./graph/adjacency.js"),
  biqmac: () => import("./qubo/biqmac.js"),
  orlib: () => import("./qubo/orlib.js"),
  qbsolv: () => import("./qubo/qbsolv.js"),
  dimod: () => import("./qubo/dimod.js"),
  ising: () => import("./qubo/ising.js"),
  qubist: async () => ({ read: (await import("./qubo/ising.js")).readQubist }),
  bqpjson: () => import("./json/bqpjson.js"),
  dict: () => valuesAs("dict"),
  matrix: () => import("./qubo/matrix.js"),
  numpy: () => valuesAs("numpy"),
  mtx: () => import("./qubo/mtx.js"),
  lp: () => import("./lp/read.js"),
  mps: () => import("./mps/read.js"),
  qplib: () => import("./constrained/qplib.js"),
  opb: () => import("./constrained/opb.js"),
  bc: () => import("./constrained/bc.js"),
  biqbin: () => import("./constrained/biqbin.js"),
  "biqbin-json": () => import("./json/biqbin.js"),
  "biqbin-ew": () => import("./qubo/biqbin-ew.js"),
  "k-cluster": () => import("./graph/k-cluster.js"),
  "dimacs-mis": async () => ({ read: (await import("./graph/dimacs.js")).readIndependentSet }),
  "dimacs-clique": async () => ({ read: (await import("./graph/dimacs.js")).readClique }),
  qaplib: () => import("./constrained/qaplib.js"),
  qkp: () => import("./constrained/qkp.js"),
  jobshop: () => import("./constrained/jobshop.js"),
  json: () => import("./json/read.js"),
};

/** The formats that are numbers alone, and so may have passed through a spreadsheet. */
const NUMBERS_ALONE: readonly FormatName[] = [
  "rudy",
  "biqmac",
  "biqbin-ew",
  "orlib",
  "qubist",
  "k-cluster",
  "qaplib",
  "jobshop",
];
/** The formats with no place for a scale or an offset but a comment. */
const SCALED_IN_COMMENTS: readonly FormatName[] = [
  "rudy",
  "biqmac",
  "biqbin-ew",
  "qbsolv",
  "dimod",
  "ising",
  "qubist",
  "matrix",
  "mtx",
];
/** The formats that a binary file may be read as. */
const OF_BYTES: readonly FormatName[] = ["numpy", "matrix", "adjacency", "edge-list", "ising", "dimod"];

/** Reads a file, which may be gzipped, or standard input for "-". */
export async function readModelFile(path: string, options: ReaderOptions = {}): Promise<Reading> {
  check(options);
  return parseClean(await readContent(path, options.onNotice), labelOf(path), options);
}

/** Reads a text. `file` names it in messages, and its ending helps to detect the format. */
export async function parseModel(text: string, options: ReaderOptions & { file?: string } = {}): Promise<Reading> {
  check(options);
  return parseClean(cleanText(text), options.file && printable(options.file), options);
}

async function valuesAs(format: "dict" | "numpy"): Promise<Reader> {
  const { readAs } = await import("./python/read.js");
  return { read: (source) => readAs(format, source) };
}

function check({ format, problem, sense }: ReaderOptions): void {
  if (format !== undefined && !Object.hasOwn(READERS, format)) {
    throw new InputError(`unknown format ${quote(String(format))}; the formats are ${FORMAT_NAMES.join(", ")}`);
  }
  if (problem !== undefined && !(Number.isInteger(problem) && problem >= 1)) {
    throw new InputError(`the problem must be a whole number from 1, not ${quote(String(problem))}`);
  }
  if (sense !== undefined && sense !== "min" && sense !== "max") {
    throw new InputError(`the sense must be "min" or "max", not ${quote(String(sense))}`);
  }
}

async function parseClean(
  content: string | Buffer,
  file: string | undefined,
  options: ReaderOptions,
): Promise<Reading> {
  const { problem, sense, onNotice } = options;
  const [text, bytes] = typeof content === "string" ? [content] : ["", content];
  if (!bytes && !/\S/.test(text)) throw new InputError("the file is empty", { file });
  const source: Source = {
    text: /^\s*\{/.test(text) ? text : withOneSpelling(untypeset(text)),
    bytes,
    file,
    problem,
    guessed: options.format === undefined,
    notice: (message, line) => onNotice?.(printable(new InputError(message, { file, line }).message)),
  };
  const format = (options.format as FormatName | undefined) ?? (await detect(source));
  if (bytes && !OF_BYTES.includes(format)) {
    throw new InputError(`this is not text, so it is no ${format} file; leave out --format`, { file });
  }
  if (!source.guessed) refuseClauses(source);
  if (format !== "orlib" && (problem ?? 1) > 1 && !holdsValues(source)) {
    throw new InputError(`there is no problem ${problem}: a ${format} file holds one problem`, { file });
  }
  const reader = await READERS[format]();
  try {
    const parsed = await reader.read(NUMBERS_ALONE.includes(format) ? await plainNumbers(source) : source);
    const { model, summary } = parsed;
    if (SCALED_IN_COMMENTS.includes(format)) applyScaleComments(source, model);
    noteNearNames(source, model.variables);
    const turned = sense !== undefined && sense !== model.sense;
    if (turned && model.problem?.kind === "job-shop") throw new InputError("a makespan cannot be maximised");
    model.sense = sense ?? model.sense;
    const meant = options.asWritten ? model : interpret(model, interpretationFor(options), source.notice);
    if (!options.asWritten) checkRanges(meant);
    return {
      model: meant,
      format: parsed.format ?? format,
      description: `${summary}, ${model.sense === "max" ? "maximise" : "minimise"}`,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const taken = source.guessed && !bytes && !error.reason.includes("--format") ? ` (read as ${format})` : "";
    throw new InputError(error.reason + taken, { file, line: error.line });
  }
}
