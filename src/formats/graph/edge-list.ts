/** A Max-Cut graph as NetworkX or a spreadsheet has it: two names and perhaps a weight on each line, and no sizes. */
import type { Parsed, Source } from "../common/source.js";
import { holdsValues } from "../parsing/code.js";
import { readPairs } from "../parsing/pair-table.js";

export async function read(source: Source): Promise<Parsed> {
  if (holdsValues(source)) return (await import("../python/read.js")).readAs("edge-list", source);
  return readPairs(source, "graph").toModel(source, "graph");
}
