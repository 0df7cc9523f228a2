/** The file that leads back from an exported QUBO or graph to the model. docs/convert.md specifies it. */

import { InputError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { ExportMap } from "../../reformulate/export-map.js";
import { labelOf, readText } from "../parsing/text.js";
import { type Field, parseJson } from "./document.js";

const FORMAT = "biqsolve-map";
const VERSION = 1;

/** `notes` are further members for the reader of the file; mapping back needs none of them. */
export function* writeMap({ bits, reference, variables }: ExportMap, notes: object): Generator<string> {
  yield "{\n";
  for (const [key, value] of Object.entries({ format: FORMAT, version: VERSION, ...notes, bits, reference })) {
    yield `  "${key}": ${JSON.stringify(value)},\n`;
  }
  yield '  "variables": [';
  for (const [i, variable] of variables.entries()) yield `${i > 0 ? "," : ""}\n    ${JSON.stringify(variable)}`;
  yield "\n  ]\n}\n";
}

export async function readMap(path: string): Promise<ExportMap> {
  const file = labelOf(path);
  const text = await readText(path);
  try {
    return parseMap(parseJson({ text, file, guessed: false, notice: () => {} }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file, line: error.line }) : error;
  }
}

function parseMap(document: Field): ExportMap {
  document.get("format").oneOf(FORMAT);
  const version = document.get("version");
  if (version.whole(1, Number.MAX_SAFE_INTEGER) > VERSION) version.fail("this map is from a newer biqsolve");
  const listed = <Item>(list: Field, read: (item: Field) => Item): Item[] =>
    Array.from({ length: list.length }, (_, at) => read(list.at(at)));
  const bits = listed(document.get("bits"), (name) => name.string());
  const place = (field: Field): number => field.whole(0, bits.length - 1);
  const reference = document.get("reference");
  const variables = listed(document.get("variables"), (variable) => ({
    name: variable.get("name").string(),
    offset: variable.get("offset").whole(-LIMITS.integerBound, LIMITS.integerBound),
    terms: listed(
      variable.get("terms"),
      (term) => [place(term.ofLength(2).at(0)), term.at(1).whole(1, 2 * LIMITS.integerBound)] as const,
    ),
  }));
  return { bits, reference: reference.present ? place(reference) : null, variables };
}
