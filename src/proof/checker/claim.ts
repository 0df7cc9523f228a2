/** Holds the proof's last record, its claim, against the model and against what the leaves have shown. */

import { admits, holds, type Interpretation, type ModelData, type Sense } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { absolute, add, compare, decimal, type Exact, formatExact, multiply, subtract } from "../../model/exact.js";
import { valueAt } from "../../model/polynomial.js";
import { termwiseBound } from "../../model/termwise.js";
import { demand, ProofError } from "./error.js";
import { RECORD } from "./format.js";
import type { Header } from "./header.js";
import type { ByteReader } from "./reader.js";
import type { ExactScale } from "./system.js";
import type { Tree } from "./tree.js";

const STATUSES = ["optimal", "infeasible", "cutoff", "gap-limit", "time-limit", "node-limit", "interrupted"] as const;
/** The share of the optimum by which its bound may miss it, when the objective lost digits. */
const TOLERANCE = decimal(1n, 6);

/** What a proof establishes, in the model's own terms. */
export interface ProvenClaim {
  /** How the run ended. Only `optimal` and `infeasible` say more than `objective` and `bound` do. */
  readonly status: (typeof STATUSES)[number];
  readonly sense: Sense;
  /** The reading of the model that all of this is about. */
  readonly interpretation: Interpretation;
  /** A feasible point, and its value. */
  readonly values: readonly number[] | null;
  readonly objective: Exact | null;
  /** No feasible point is better. Null if there is none. */
  readonly bound: Exact | null;
  readonly nodes: number;
  readonly leaves: number;
}

export function checkClaim(reader: ByteReader, header: Header, tree: Tree): ProvenClaim {
  const { model, form, root, interpretation, penalties } = header;
  const { sense } = model;
  const word = reader.text();
  const status = STATUSES.find((known) => known === word);
  demand(status !== undefined, `it claims the unknown status ${quote(word)}`);
  const bound = reader.flag() ? reader.exact() : null;
  const values = reader.flag() ? model.variables.map(() => reader.integer()) : null;
  const objective = values && feasibleValue(model, values);
  for (const node of tree.open.keys())
    throw new ProofError("it has no record, so the leaves do not cover every point", node);
  // A claim that the terms' signs already show needs no leaf.
  const isTrivialFor = (of: ModelData): boolean => bound !== null && !isBetter(termwiseBound(of), bound, sense);
  if (!isTrivialFor(form)) {
    if (penalties) checkBeyond(penalties.beyond, bound, sense);
    if (!penalties || !isTrivialFor(penalties.form)) checkLeaves(tree, bound, sense);
  }
  demand((status === "infeasible") === (bound === null), "a claim has a bound unless it is one of infeasibility");
  if (objective !== null) {
    demand(bound !== null && !isBetter(objective, bound, sense), "its solution is better than its bound");
  }
  if (status === "optimal") {
    demand(objective !== null && bound !== null, "it claims an optimum, but has no solution");
    demand(
      compare(absolute(subtract(bound, objective)), allowance(root.objective, objective)) <= 0,
      `it claims an optimum, but its solution has the value ${formatExact(objective)} and its bound is ${formatExact(bound)}`,
    );
  }
  return { status, sense, interpretation, values, objective, bound, nodes: tree.nodes, leaves: tree.leaves };
}

function feasibleValue({ variables, constraints, objective }: ModelData, values: readonly number[]): Exact {
  const outside = variables.find((variable, i) => !admits(variable, values[i]));
  if (outside) throw new ProofError(`its solution gives ${quote(outside.name)} a value that it cannot take`);
  const broken = constraints.find((constraint) => !holds(constraint, values));
  if (broken) throw new ProofError(`its solution is infeasible: it violates constraint ${quote(broken.name)}`);
  return valueAt(objective, values);
}

function checkBeyond(beyond: Exact | null, claimed: Exact | null, sense: Sense): void {
  demand(claimed !== null, "it claims that a model without constraints has no feasible point");
  if (beyond === null || !isBetter(beyond, claimed, sense)) return;
  const [proven, claim] = [beyond, claimed].map(formatExact);
  throw new ProofError(
    `points that miss a squared row by more than its leeway are only bounded by ${proven}, but the claim is ${claim}`,
  );
}

function checkLeaves({ worst, root }: Tree, claimed: Exact | null, sense: Sense): void {
  if (!worst) return;
  const { constant, unit, error } = root.objective;
  const proven = multiply(add(constant, multiply(unit, decimal(worst.bound + error))), sense === "max" ? 1 : -1);
  if (claimed !== null && !isBetter(proven, claimed, sense)) return;
  const kind = Object.entries(RECORD).find(([, record]) => record === worst.record)?.[0];
  const claim = claimed === null ? "that no point is feasible" : formatExact(claimed);
  const reason = `this ${kind} leaf proves only the bound ${formatExact(proven)}, but the claim is ${claim}`;
  throw new ProofError(reason, worst.node);
}

/** How far the bound of an optimal claim may lie from its solution's value. */
function allowance({ error, unit, l1 }: ExactScale, objective: Exact): Exact {
  const [size, span] = [absolute(objective) || 1, multiply(unit, decimal(2n * l1))];
  return error === 0n ? 0 : multiply(compare(size, span) < 0 ? size : span, TOLERANCE);
}

function isBetter(a: Exact, b: Exact, sense: Sense): boolean {
  return compare(a, b) === (sense === "max" ? 1 : -1);
}
