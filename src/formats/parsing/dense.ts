/** A square matrix written out in full. One triangle may be left empty, but no other cell: it may be a lost value. */

import { InputError } from "../../model/errors.js";
import { multiply } from "../../model/exact.js";
import { appendNumeral } from "../../model/exact-list.js";
import type { Triples } from "../../model/triples.js";
import type { Source } from "../common/source.js";
import { frameOf } from "./matrix-region.js";
import { notANumber, numeral } from "./scanner.js";
import { Table } from "./table.js";
import { addTriple, noTriples, placeLast } from "./triples.js";

export interface DenseMatrix {
  readonly size: number;
  readonly names?: readonly string[];
  /** A symmetric matrix has both of its triangles here. */
  readonly entries: Triples;
}

/** MATLAB and Octave display large and small entries under a common factor. */
const COMMON_FACTOR = /^[ \t]*(1\.0+e[+-]\d+)[ \t]+\*[ \t]*$/m;

export function readDense(original: Source): DenseMatrix {
  const common = COMMON_FACTOR.exec(original.text.slice(0, 200));
  const source = common ? { ...original, text: original.text.replace(common[0], "") } : original;
  const factor = (common && numeral(common[1])) ?? 1;
  if (common) source.notice(`the factor ${common[1]} counts, but a displayed matrix may have lost digits`);
  const table = new Table(source);
  const frame = frameOf(table, source);
  if (frame instanceof InputError) throw frame;
  const { size, top, left, names } = frame;
  const entries = noTriples();
  const blank = { count: 0, above: 0, below: 0, first: undefined as InputError | undefined };
  let i = -top;
  for (const { line, cells, width } of table.rows()) {
    const fault = (reason: string): InputError => new InputError(reason, { file: source.file, line });
    if (i >= 0 && width > size + left) throw fault(`this row has more than ${size} entries`);
    for (let j = 0; j < size && i >= 0; j++) {
      const cell = cells[left + j] ?? "";
      if (cell === "") {
        blank.count++;
        if (i !== j) blank[i < j ? "above" : "below"]++;
        blank.first ??= fault(`row ${i + 1} has no entry in column ${j + 1} of ${size}; write 0 if it is zero`);
      } else if (cell !== "0") {
        if (!common && appendNumeral(entries.weight, table.plain(cell, line))) {
          placeLast(entries, i, j);
          continue;
        }
        const value = table.value(cell, line);
        if (value === undefined) throw fault(notANumber(cell, `a number in column ${j + 1}`));
        if (value !== 0) addTriple(entries, i, j, common ? multiply(value, factor) : value);
      }
    }
    // Without labels, a triangle that lacks its diagonal would pass for a smaller one that has it.
    if (blank.first && !names && cells.length > size) throw blank.first;
    i++;
  }
  const triangle = (size * (size - 1)) / 2;
  if (blank.first) {
    if (blank.count !== triangle || Math.max(blank.above, blank.below) !== triangle) throw blank.first;
    source.notice("one triangle of the matrix is empty, and is taken as zeros");
  }
  if (names && left === 0 && /^[01]$/.test(names[0]))
    source.notice("the first row numbers the columns, and is taken as their labels");
  return { size, names, entries };
}
