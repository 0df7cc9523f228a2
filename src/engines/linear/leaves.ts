/** Why the linear engine closes a node, and how a proof stores that (docs/proofs.md). */
import type { ByteWriter } from "../../proof/bytes.js";
import { INEQUALITY } from "../../proof/checker/format.js";
import type { PairColumns } from "./columns.js";
import type { Inequality } from "./inequalities.js";
import type { LinearMultipliers } from "./relaxation.js";

/** Plain data in the root's vertices, since a checkpoint may hold it. Each inequality comes after those that it rounds. */
export interface LinearCertificate {
  readonly kind: "linear";
  /** The whole numbers that derive the inequalities, as the proof has them. */
  readonly derivations: Float64Array;
  /** One for each inequality, and zero for one that only serves to derive others. */
  readonly multipliers: Float64Array;
}

export function certificateOf({ from, to }: PairColumns, { values, inequality }: LinearMultipliers): LinearCertificate {
  const [numbers, multipliers]: number[][] = [[], []];
  const places = new Map<Inequality, number>();
  const placeOf = (derived: Inequality): number => {
    const known = places.get(derived);
    if (known !== undefined) return known;
    const { origin, columns, coefficients, side } = derived;
    if (origin.kind === "row") numbers.push(INEQUALITY.row, origin.row, origin.isUpper ? 1 : 0, side);
    else if (origin.kind === "cycle") {
      numbers.push(INEQUALITY.cycle, columns.length);
      const [first, last] = [columns[0], columns[columns.length - 1]];
      let vertex = from[first] === from[last] || from[first] === to[last] ? from[first] : to[first];
      for (const [k, column] of columns.entries()) {
        numbers.push(2 * vertex + (coefficients[k] < 0 ? 1 : 0));
        vertex ^= from[column] ^ to[column];
      }
    } else if (origin.kind === "clique") throw new Error("a proof has no record for a clique cut");
    else {
      const parts = origin.parts.map(placeOf);
      numbers.push(INEQUALITY.rounding, origin.divisor, origin.scale, parts.length);
      for (const [p, place] of parts.entries()) numbers.push(place, origin.factors[p]);
      numbers.push(origin.complemented.length);
      for (const column of origin.complemented) numbers.push(from[column], to[column]);
    }
    places.set(derived, multipliers.length);
    return multipliers.push(0) - 1;
  };
  for (const [i, value] of values.entries()) {
    if (value === 0) continue;
    // The same cut may stand twice in a program, and the sum of two multipliers need not be a double.
    if (multipliers[places.get(inequality(i)) ?? -1] > 0) places.delete(inequality(i));
    multipliers[placeOf(inequality(i))] = value;
  }
  return { kind: "linear", derivations: Float64Array.from(numbers), multipliers: Float64Array.from(multipliers) };
}

export function writeLinearCertificate(out: ByteWriter, { derivations, multipliers }: LinearCertificate): void {
  out.count(multipliers.length);
  for (const number of derivations) out.integer(number);
  for (let i = 0; i < multipliers.length; i++) out.grid(multipliers.subarray(i, i + 1));
}
