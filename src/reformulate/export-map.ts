/** The way back from an exported QUBO or graph to the model's variables. */
import type { Penalised } from "./export.js";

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
  const own = penalised.model.variables.slice(0, lower.length - penalised.auxiliaries.length);
  const variables = own.map(({ name }, i) => ({
    name,
    offset: lower[i],
    terms: Array.from(weight.subarray(start[i], start[i + 1]), (w, k) => [start[i] - 1 + k, w] as const),
  }));
  const shown = variables.filter((_, i) => own[i].complementOf === undefined);
  return { bits, reference: bits.length > penalised.bits ? penalised.bits : null, variables: shown };
}

/** The variables' values for a 0 or 1 at each of the exported variables. */
export function mapBack({ reference, variables }: ExportMap, sample: ArrayLike<number>): number[] {
  const zero = reference === null ? 0 : sample[reference];
  return variables.map(({ offset, terms }) =>
    terms.reduce((value, [bit, weight]) => (sample[bit] === zero ? value : value + weight), offset),
  );
}
