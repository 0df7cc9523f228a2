/** A Max-Cut graph as NetworkX or a spreadsheet has it: two names and perhaps a weight on each line, and no sizes. */
import { binary } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { maxCut } from "../../problems/max-cut.js";
import { ambiguous, graphSize, type Parsed, type Source } from "../common/source.js";
import { notANumber } from "../parsing/scanner.js";
import { BARE_TRIPLES, EDGE_HEADING } from "../parsing/shape.js";
import { Table } from "../parsing/table.js";
import { addTriple, noTriples, noteRepeats } from "../parsing/triples.js";

const MAX_TITLES = 5;

export function read(source: Source): Parsed {
  const table = new Table(source);
  const vertices = new Map<string, number>();
  const vertex = (name: string): number => vertices.get(name) ?? vertices.set(name, vertices.size).size - 1;
  const edges = noTriples();
  const heading = headingLine(table);
  let width: number | undefined;
  for (const { line, cells, width: count } of table.rows()) {
    if (line <= heading) continue;
    const fault = (reason: string): InputError => new InputError(reason, { file: source.file, line });
    const [u, v, weight] = cells;
    width ??= count === 2 ? 2 : 3;
    if (count !== width || !u || !v) throw fault(`expected two vertices${width > 2 ? " and a weight" : ""}`);
    if (u === v && source.guessed) throw ambiguous(source, "it has a loop, or a diagonal entry", BARE_TRIPLES, line);
    const value = width === 2 ? 1 : table.value(weight, line);
    if (value === undefined) throw fault(notANumber(weight, "a weight"));
    addTriple(edges, vertex(u), vertex(v), value);
  }
  const model = { ...maxCut(vertices.size, edges), variables: Array.from(vertices.keys(), binary) };
  noteRepeats(source, edges, model.variables, "edge");
  return { model, summary: `Max-Cut graph, ${graphSize(vertices.size, edges.from.length)}` };
}

/** The line of the column headings, or 0. "u v" could as well be an edge, so it needs a third word. */
function headingLine(table: Table): number {
  let rows = 0;
  for (const { line, cells } of table.rows()) {
    const text = cells.join(" ").trim();
    const isEdge =
      /\d/.test(cells[2] ?? "") || (!cells[2] && /^(u|node|vertex)/i.test(text) && table.separator === " ");
    if (!isEdge && (EDGE_HEADING.test(text) || /^(w|weights?|value|cost)$/i.test(cells[2] ?? ""))) return line;
    if (++rows > MAX_TITLES) break;
  }
  return 0;
}
