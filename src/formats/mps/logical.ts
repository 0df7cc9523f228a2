/** The sections of an MPS file that hold special ordered sets, and Gurobi's general and nonlinear constraints. */
import type { Constraint } from "../../model/data.js";
import { type Polynomial, polynomial } from "../../model/polynomial.js";
import type { TermBudget } from "../../model/products.js";
import { polynomialOfTree, type TreeNode } from "../parsing/expression-tree.js";
import type { LogicalRows, SetMember } from "../parsing/logical.js";
import { numeral, type Scanner } from "../parsing/scanner.js";

/** A line that opens a constraint, and what the lines after it have listed. */
interface Block {
  readonly section: string;
  readonly line: number;
  readonly name: string;
  /** S1, S2, AND, OR or NL; or L, G or E in NLCONS. */
  readonly kind: string;
  readonly side?: string;
  readonly members: SetMember[];
  readonly nodes: TreeNode[];
}

export class LogicalSections {
  private readonly blocks: Block[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly rows: LogicalRows,
    private readonly budget: TermBudget,
    private readonly find: (name: string) => number | undefined,
    private readonly column: (name: string) => number,
  ) {}

  entry(section: string, words: readonly string[]): void {
    const { scanner } = this;
    const [first, second, third] = words;
    const last = this.blocks.at(-1);
    const open = (name: string, kind: string, side?: string): Block => {
      const block = { section, line: scanner.line, name, kind: kind.toUpperCase(), side, members: [], nodes: [] };
      this.blocks.push(block);
      return block;
    };
    const block = (): Block =>
      last?.section === section ? last : scanner.fail("expected a constraint's type and name");
    if (section === "SOS") {
      const isMember = this.find(first) !== undefined && words.length === 2 && numeral(second) !== undefined;
      if (/^S\d$/i.test(first) && !isMember)
        open((second === "SOS" && third) || second || `s${this.blocks.length + 1}`, first);
      else block().members.push(this.member(words, block().members.length));
    } else if (section === "GENCONS" && words.length === 2) {
      this.rows.checkKind(open(second, first).kind, scanner.line);
    } else if (section === "GENCONS" && words.length === 1)
      block().members.push({ column: this.column(first), weight: 0 });
    else if (words.length !== 3) scanner.fail("expected an operation, its datum and its parent");
    else if (section === "NLCONS" && /^[LGE]$/.test(second) && first !== "VARIABLE") open(first, second, third);
    else {
      const datum = first === "VARIABLE" ? this.column(second) : scanner.valueOf(second, "a number");
      const { nodes } = section === "NLOBJ" && last?.section !== section ? open("", "") : block();
      nodes.push({ operation: first, datum, parent: scanner.valueOf(third, "a node's parent"), line: scanner.line });
    }
  }

  /** What NLOBJ adds to the objective. */
  objective(): Polynomial {
    const [block, another] = this.blocks.filter(({ section }) => section === "NLOBJ");
    if (another) this.scanner.fail("there is a second NLOBJ", another.line);
    return block ? polynomialOfTree(block.nodes, this.budget) : polynomial();
  }

  constraints(): Constraint[] {
    const { rows, scanner } = this;
    return this.blocks.flatMap(({ section, line, name, kind, side = "0", members, nodes }) => {
      if (section === "NLOBJ") return [];
      if (section === "SOS") return rows.set(name, kind, members, line);
      const body = polynomialOfTree(nodes, this.budget);
      if (section === "NLCONS") {
        const value = numeral(side) ?? scanner.fail("expected a row's name, type and right-hand side", line);
        return { name, body, lower: kind === "L" ? null : value, upper: kind === "G" ? null : value };
      }
      const [result, ...operands] = members.map(({ column }) => column);
      if (result === undefined || (kind === "NL" ? operands : nodes).length > 0) {
        scanner.fail(`expected the result of ${kind}, and then its ${kind === "NL" ? "nodes" : "operands"}`, line);
      }
      return kind === "NL" ? rows.definition(name, result, body) : rows.gate(name, kind, result, operands, line);
    });
  }

  /** `column weight`, `column:weight`, `set column weight`, or a column alone. */
  private member(words: readonly string[], place: number): SetMember {
    if (words.length > 3) this.scanner.fail("expected a column and its weight");
    const isJoined = words.length === 1 && this.find(words[0]) === undefined;
    const [name, weight] = isJoined ? words[0].split(/:(?=[^:]*$)/) : words.slice(-2);
    return { column: this.column(name), weight: weight ? this.scanner.valueOf(weight, "a weight") : place };
  }
}
