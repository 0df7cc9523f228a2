/**
 * BiqBin's constrained problems: minimise x'Fx + c'x subject to Ax = b. After `n m` come sections headed A, b, F and c.
 * As in BiqBin, an entry of F is mirrored, so that it counts twice, and a repeated entry replaces the earlier one.
 */
import type { Constraint } from "../../model/data.js";
import { compare, type Exact, multiply } from "../../model/exact.js";
import { addTerm, LINEAR, polynomial } from "../../model/polynomial.js";
import { numbered } from "../../problems/graph.js";
import { counted, modelSize, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

export const SECTIONS = ["A", "b", "F", "c"] as const;
type Section = (typeof SECTIONS)[number];

export function read(source: Source): Parsed {
  const scanner = new Scanner(source, /[#%]/y);
  const size = scanner.need("the header").count("variables", "variables");
  const problem = new EqualityProblem(size, scanner.count("constraints", "constraints"), 1);
  scanner.endLine();
  for (const section of SECTIONS) {
    if (scanner.need(`section ${section}`).word("") !== section)
      scanner.fail(`expected a line with the letter ${section}`);
    scanner.endLine();
    const ranges = problem.rangesOf(section);
    while (scanner.next() && !(section !== "c" && /^[AbFc]\s?$/.test(source.text.slice(scanner.at, scanner.at + 2)))) {
      const indices = ranges.map((range) => scanner.whole(`an index of ${section}`, 1, range) - 1);
      problem.set(section, indices, scanner.exact(`a value of ${section}`));
      scanner.endLine();
    }
  }
  return problem.finish(source, 0);
}

export class EqualityProblem {
  /** For each section and first index, the values by second index. */
  private readonly entries: Record<Section, Map<number, Exact>[]> = { A: [], b: [], F: [], c: [] };
  private replaced = 0;

  /** `base` is the number that the file gives its first variable and row. */
  constructor(
    private readonly size: number,
    private readonly rows: number,
    private readonly base: number,
  ) {}

  /** How many values each index of a section's entries can take. */
  rangesOf(section: Section): number[] {
    const { size, rows } = this;
    return { A: [rows, size], b: [rows], F: [size, size], c: [size] }[section];
  }

  set(section: Section, indices: number[], value: Exact): void {
    const [i, j = LINEAR] = section === "F" ? indices.toSorted((a, b) => a - b) : indices;
    this.entries[section][i] ??= new Map();
    const row = this.entries[section][i];
    if (compare(row.get(j) ?? value, value) !== 0) this.replaced++;
    row.set(j, value);
  }

  finish(source: Source, constant: Exact): Parsed {
    const { A, b, F, c } = this.entries;
    if (this.replaced > 0)
      source.notice(`${counted(this.replaced, "entry", "entries")} replaced by a later one, as in BiqBin`);
    const objective = polynomial(constant);
    for (let i = 0; i < this.size; i++) {
      addTerm(objective, c[i]?.get(LINEAR) ?? 0, i);
      for (const [j, value] of F[i] ?? [])
        addTerm(objective, multiply(value, i === j ? 1 : 2), i, i === j ? LINEAR : j);
    }
    const constraints = Array.from({ length: this.rows }, (_, r): Constraint => {
      const body = polynomial();
      for (const [j, value] of A[r] ?? []) addTerm(body, value, j);
      const side = b[r]?.get(LINEAR) ?? 0;
      return { name: `c${r + this.base}`, body, lower: side, upper: side };
    });
    const model = { sense: "min" as const, variables: numbered(this.size, this.base), objective, constraints };
    return { model, summary: `BiqBin problem, ${modelSize(model)}` };
  }
}
