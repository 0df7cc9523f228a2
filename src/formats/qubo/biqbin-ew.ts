/** BiqBin's "edge weight" QUBOs: laid out as Biq Mac's, but maximised, and with every entry counted once. */

import type { Parsed, Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";
import { readQubo } from "./biqmac.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const { model, summary } = readQubo(scanner, "max", 1);
  scanner.endFile("the entries that its header counts");
  return { model, summary: `BiqBin QUBO, ${summary}` };
}
