/** Which format a file's name asks for. */
import { extname } from "node:path";
import { WRITER_NAMES, type WriterName } from "../../formats/common/names.js";
import { InputError } from "../../model/errors.js";

const WRITTEN: Readonly<Record<string, WriterName>> = {
  ".json": "json",
  ".lp": "lp",
  ".bc": "bc",
  ".rudy": "rudy",
  ".rud": "rudy",
  ".mc": "rudy",
  ".qubo": "qbsolv",
  ".qbsolv": "qbsolv",
};

/** A file of another format under one of these endings would be misread later. */
const ONLY_READ = /^\.(mps|qps|qplib|opb|wbo|sparse|qs|qh|qubist|mtx|csv|clq|gph|mis|coo|np[yz]|[bc]qm)$/;

export function endingOf(path: string): string {
  return extname(path.toLowerCase().replace(/\.gz$/, ""));
}

/** Undefined if the name says nothing. */
export function formatFor(path: string): WriterName | undefined {
  const ending = endingOf(path);
  if (!ONLY_READ.test(ending)) return WRITTEN[ending];
  throw new InputError(`${ending} files can be read but not written; the choices are ${WRITER_NAMES.join(", ")}`);
}
