/** What the logical constraints of LP and MPS files have in common, once their words have been read. */
import type { Constraint } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { compare, type Exact } from "../../model/exact.js";
import { conjunction, disjunction, specialOrderedSet } from "../../model/logic.js";
import { addTerm, type Polynomial } from "../../model/polynomial.js";
import type { TermBudget } from "../../model/products.js";
import type { Source } from "../common/source.js";
import type { Column } from "./columns.js";

export interface SetMember {
  readonly column: number;
  /** Its place in the order of the set. */
  readonly weight: Exact;
}

export class LogicalRows {
  /** The columns that must be binary, each with a row that says so. */
  private readonly bits = new Map<number, { name: string; line: number }>();

  constructor(
    private readonly columns: readonly Column[],
    private readonly budget: TermBudget,
  ) {}

  condition(name: string, variable: number, value: Exact, line: number): Constraint["when"] {
    if (value !== 0 && value !== 1)
      throw new InputError("an indicator's variable must be compared with 0 or 1", { line });
    this.bits.set(variable, { name, line });
    return { variable, value };
  }

  /** Refuses a kind of general constraint that cannot be read, before its words are. */
  checkKind(kind: string, line: number): void {
    if (/^(AND|OR|NL)$/.test(kind)) return;
    throw new InputError(`the general constraint ${quote(kind)} is not supported; AND, OR and polynomials are`, {
      line,
    });
  }

  gate(name: string, kind: string, result: number, operands: readonly number[], line: number): Constraint {
    if (operands.length === 0) throw new InputError(`${kind} needs one operand or more`, { line });
    for (const column of [result, ...operands]) this.bits.set(column, { name, line });
    return (kind === "AND" ? conjunction : disjunction)(name, result, operands);
  }

  /** `result = body` */
  definition(name: string, result: number, body: Polynomial): Constraint {
    addTerm(body, -1, result);
    return { name, body, lower: 0, upper: 0 };
  }

  set(name: string, type: string, members: readonly SetMember[], line: number): Constraint {
    if (!/^S[12]$/i.test(type)) throw new InputError(`a set is of type S1 or S2, not ${quote(type)}`, { line });
    const order = members.toSorted((a, b) => compare(a.weight, b.weight)).map(({ column }) => column);
    if (new Set(order).size < order.length)
      throw new InputError(`the set ${quote(name)} holds a variable twice`, { line });
    if (type[1] === "2") this.budget.spend(order.length ** 2 / 2, line);
    return specialOrderedSet(name, type[1] === "1" ? 1 : 2, order);
  }

  /** For the end of the file, when all types are known. As in Gurobi, a variable that has none becomes binary. */
  checkBits(source: Source): void {
    const untyped: string[] = [];
    for (const [index, { name, line }] of this.bits) {
      const column = this.columns[index];
      const { kind, lower, upper } = column;
      const fits = lower !== null && upper !== null && compare(lower, 0) >= 0 && compare(upper, 1) <= 0;
      if (kind === "integer" && !fits) {
        throw new InputError(`${quote(column.name)} must be binary to be part of ${quote(name)}`, { line });
      }
      if (kind === "continuous") untyped.push(column.name);
      column.kind = "binary";
    }
    if (untyped.length > 0) source.notice(`variables of logical constraints, such as ${quote(untyped[0])}, are binary`);
  }
}
