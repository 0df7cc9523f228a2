/** QAPLIB (Burkard, Karisch and Rendl, 1997): `n`, perhaps with the optimum beside it, then two n x n matrices. */
import type { Exact } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { quadraticAssignment } from "../../problems/quadratic-assignment.js";
import type { Parsed, Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const size = scanner.need("the size").whole("the size", 1, Math.floor(Math.sqrt(LIMITS.variables)));
  if (scanner.more()) scanner.exact("the known optimum");
  scanner.endLine();
  const [a, b] = ["first", "second"].map((which): Exact[][] =>
    Array.from({ length: size }, () => scanner.numbers(size, `an entry of the ${which} matrix`)),
  );
  scanner.endFile(`two matrices of size ${size}`);
  return { model: quadraticAssignment(a, b), summary: `Quadratic assignment, size ${size}` };
}
