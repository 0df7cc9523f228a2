/** The way back from an exported QUBO or graph to the model's variables. docs/convert.md specifies the file. */
import { type Field, parseJson } from "../formats/json/document.js";
import { labelOf, readText } from "../formats/text.js";
import { InputError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Penalised } from "./export.js";

const FORMAT = "biqsolve-map";
const VERSION = 1;

export interface MappedVariable {
  readonly name: string;
  /** Its value when all its bits are 0. */
  readonly offset: number;
  /** Places in `bits`, from 0, each with what it adds. */
  readonly terms: readonly (readonly [bit: number, weight: number])[];
}

export interface ExportMap {
  /** The exported model's variables, in order. */
  readonly bits: readonly string[];
  /** The place of the vertex that a graph's bits are read against: a bit is 1 when it differs from this one. */
  readonly reference: number | null;
  readonly variables: readonly MappedVariable[];
}

/** `bits` names the variables of the export; one more than the QUBO has is a graph's reference vertex. */
export function mapOf(penalised: Penalised, bits: readonly string[]): ExportMap {
  const { start, weight, lower } = penalised.expansion;
  const variables = penalised.model.variables.map(({ name }, i) => ({
    name,
    offset: lower[i],
    terms: Array.from(weight.subarray(start[i], start[i + 1]), (w, k) => [start[i] - 1 + k, w] as const),
  }));
  return { bits, reference: bits.length > penalised.bits ? penalised.bits : null, variables };
}

/** The variables' values for a 0 or 1 at each of the exported variables. */
export function mapBack({ reference, variables }: ExportMap, sample: ArrayLike<number>): number[] {
  const zero = reference === null ? 0 : sample[reference];
  return variables.map(({ offset, terms }) =>
    terms.reduce((value, [bit, weight]) => (sample[bit] === zero ? value : value + weight), offset),
  );
}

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
