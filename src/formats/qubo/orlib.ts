/** Beasley's OR-Library files: the number of problems, then each laid out as a Biq Mac QUBO, but to be maximised. */

import { counted, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";
import { fromEitherBase, readTriples } from "../parsing/triples.js";
import { readQubo } from "./biqmac.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const problems = scanner.need("the number of problems").whole("the number of problems", 1, 1_000_000);
  const wanted = source.problem ?? 1;
  if (wanted > problems) scanner.fail(`there is no problem ${wanted}: the file holds ${counted(problems, "problem")}`);
  scanner.endLine();
  for (let k = 1; k < wanted; k++) skipProblem(scanner);
  const { model, summary } = readQubo(scanner, "max", 2);
  for (let k = wanted; k < problems; k++) skipProblem(scanner);
  scanner.endFile(`its ${counted(problems, "problem")}`);
  if (source.problem === undefined && problems > 1) {
    source.notice(`reading the first of ${problems} problems; choose another with --problem`);
  }
  return { model, summary: `OR-Library QUBO, problem ${wanted} of ${problems}, ${summary}` };
}

function skipProblem(scanner: Scanner): void {
  const size = scanner.need("the next problem").count("variables", "variables");
  const count = scanner.count("entries", "terms");
  fromEitherBase(scanner, (base) => readTriples(scanner, { size, count, of: "matrix", base }));
}
