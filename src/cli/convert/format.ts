/** Which format a file's name asks for. */
import { extname } from "node:path";
import { WRITER_NAMES, type WriterName } from "../../formats/common/names.js";
import { InputError } from "../../model/errors.js";

const WRITTEN: Readonly<Record<string, WriterName>> = {
  ".json": "json",
  ".lp": "lp",
  ".bc": "bc",
  ".rudy": "rudy",
  ".mc": "rudy",
  ".qubo": "qbsolv",
  ".qbsolv": "qbsolv",
};

/** A file of another format under one of these endings would be misread later. */
const ONLY_READ = [".mps", ".qplib", ".sparse", ".mtx", ".csv", ".clq", ".gph", ".coo"];

export function endingOf(path: string): string {
  return extname(path.toLowerCase().replace(/\.gz$/, ""));
}

/** Undefined if the name says nothing. */
export function formatFor(path: string): WriterName | undefined {
  const ending = endingOf(path);
  if (!ONLY_READ.includes(ending)) return WRITTEN[ending];
  throw new InputError(`${ending} files can be read but not written; the choices are ${WRITER_NAMES.join(", ")}`);
}
