/** The sections of an LP file that hold special ordered sets, and Gurobi's general and nonlinear constraints. */
import type { Constraint } from "../../model/data.js";
import type { Polynomial } from "../../model/polynomial.js";
import type { TermBudget } from "../../model/products.js";
import { polynomialOfTree, type TreeNode } from "../parsing/expression-tree.js";
import type { LogicalRows, SetMember } from "../parsing/logical.js";
import type { Lexer } from "./lexer.js";
import { type Parser, signed } from "./parser.js";

export class LogicalParser {
  constructor(
    private readonly lexer: Lexer,
    private readonly parser: Parser,
    private readonly rows: LogicalRows,
    private readonly budget: TermBudget,
    private readonly indexOf: (name: string) => number,
  ) {}

  /** A whole section of `name: S1 :: x:1 y:2`, where a name may be left out. `add` makes up one that is. */
  sets(add: (name: string | undefined, make: (name: string) => Constraint) => void): void {
    const { lexer, parser } = this;
    const sets: { name?: string; type: string; members: SetMember[]; line: number }[] = [];
    let name: string | undefined;
    while (!lexer.is("section") && !lexer.is("end")) {
      const { line } = lexer;
      const word = lexer.is("label") ? lexer.advance() : lexer.expected('a set such as "S1 :: x:1 y:2"');
      if (lexer.accept(":")) {
        sets.push({ name, type: word, members: [], line });
        name = undefined;
      } else if (name !== undefined) lexer.expected('"S1 ::" or "S2 ::"');
      else if (lexer.is("label")) name = word;
      else {
        const set = sets.at(-1) ?? lexer.expected('"S1 ::" or "S2 ::"');
        set.members.push({ column: this.indexOf(word), weight: signed(parser.sign(), parser.number("a weight")) });
      }
    }
    for (const set of sets) add(set.name, (given) => this.rows.set(given, set.type, set.members, set.line));
  }

  /** `r = AND ( x , y )`, the same with OR, or `r = NL : tree`. */
  general(name: string): Constraint {
    const { lexer, rows } = this;
    const { line } = lexer;
    const result = this.indexOf(lexer.is("name") ? lexer.advance() : lexer.expected("a variable"));
    if (!lexer.accept("=")) lexer.expected('"="');
    const kind = lexer.is("name") || lexer.is("label") ? lexer.text.replace(/\(.*/, "") : lexer.expected("AND or OR");
    rows.checkKind(kind.toUpperCase(), line);
    if (kind.toUpperCase() === "NL") {
      lexer.advance();
      return rows.definition(name, result, this.tree());
    }
    return rows.gate(name, kind.toUpperCase(), result, lexer.list(kind.length).map(this.indexOf), line);
  }

  /** Nodes of the form `( operation , datum , parent )`. */
  tree(): Polynomial {
    const { lexer } = this;
    const nodes: TreeNode[] = [];
    do {
      const { line } = lexer;
      const words = lexer.list(0);
      if (words.length !== 3) lexer.fail("expected a node such as ( PLUS , -1 , 0 )", line);
      const [operation, datum, parent] = words;
      const value = operation === "VARIABLE" ? this.indexOf(datum) : lexer.valueOf(datum, "a number", line);
      nodes.push({ operation, datum: value, parent: lexer.valueOf(parent, "a node's parent", line), line });
    } while (lexer.is("name") && lexer.text.startsWith("("));
    return polynomialOfTree(nodes, this.budget);
  }
}
