/**
 * The `problem` of a stored model. Answers are worded by it, and a job shop is even solved from it, so it is not
 * trusted: the problem is built again, from what the model holds, and must come out as the same model.
 */

import type { Constraint, ModelData } from "../../model/data.js";
import { compare, type Exact, halve, negate } from "../../model/exact.js";
import { entriesIn, entryAt } from "../../model/exact-list.js";
import { LIMITS } from "../../model/limits.js";
import { collected, LINEAR, type Polynomial } from "../../model/polynomial.js";
import type { Operation, Problem } from "../../model/problem.js";
import { isPlain } from "../../model/quadratic-form.js";
import { exactly } from "../../problems/graph.js";
import { jobShop } from "../../problems/job-shop/model.js";
import { cutWeight } from "../../problems/max-cut.js";
import { quadraticAssignment } from "../../problems/quadratic-assignment.js";
import type { Field } from "./document.js";

export function problemOf(field: Field, model: ModelData): Problem {
  const problem = parse(field);
  if (!fits(problem, model))
    field.fail(`the model is not this ${problem.kind} problem; if it was edited, remove "problem"`);
  return problem;
}

function parse(field: Field): Problem {
  const count = (key: string): number => field.get(key).whole(0, Number.MAX_SAFE_INTEGER);
  const graphs = ["max-cut", "bisection", "independent-set", "clique"] as const;
  const kind = field
    .get("kind")
    .oneOf(...graphs, "k-cluster", "quadratic-assignment", "quadratic-knapsack", "job-shop");
  switch (kind) {
    case "k-cluster":
      return { kind, edges: count("edges"), k: count("k") };
    case "quadratic-assignment":
      return { kind, size: count("size") };
    case "quadratic-knapsack":
      return { kind };
    case "job-shop":
      return { kind, jobs: Array.from(field.get("jobs").items(), (job) => Array.from(job.items(), operationOf)) };
    default:
      return { kind, edges: count("edges") };
  }
}

function operationOf(field: Field): Operation {
  return {
    machine: field.get("machine").whole(0, LIMITS.variables),
    duration: field.get("duration").whole(0, LIMITS.integerBound),
  };
}

function fits(problem: Problem, model: ModelData): boolean {
  const { variables, objective, constraints } = model;
  if (!isPlain(model) || variables.some(({ stated }) => stated)) return false;
  if (problem.kind === "job-shop") return isJobShop(problem.jobs, model);
  if (!variables.every(({ lower, upper }) => lower === 0 && upper === 1)) return false;
  const choosing = (count: number): boolean => sameRows(constraints, [exactly("", count, variables.keys())]);
  switch (problem.kind) {
    case "max-cut":
      return constraints.length === 0 && isCut(model);
    case "bisection":
      return choosing(Math.floor(variables.length / 2)) && isCut(model);
    case "k-cluster":
      return choosing(problem.k);
    case "independent-set":
    case "clique":
      return isLinear(objective) && constraints.every(isConflict);
    case "quadratic-knapsack":
      return constraints.length === 1 && constraints[0].lower === null && isLinear(constraints[0].body);
    case "quadratic-assignment": {
      if (problem.size ** 2 !== variables.length) return false;
      const zeros = new Array<Exact[]>(problem.size).fill(new Array<Exact>(problem.size).fill(0));
      return sameRows(constraints, quadraticAssignment(zeros, zeros).constraints);
    }
  }
}

function isJobShop(jobs: readonly (readonly Operation[])[], model: ModelData): boolean {
  const { sense, variables, objective, constraints } = jobShop(jobs);
  return (
    sense === model.sense &&
    variables.length === model.variables.length &&
    model.variables.every(
      ({ lower, upper, spin }, i) => !spin && lower === variables[i].lower && upper === variables[i].upper,
    ) &&
    sameFunction(objective, model.objective) &&
    sameRows(constraints, model.constraints)
  );
}

function isCut({ variables, objective }: ModelData): boolean {
  const { first, second, coefficients } = objective;
  const to = second.map((j, t) => (j === LINEAR ? first[t] : j));
  const weight = entriesIn(coefficients).map((coefficient) => negate(halve(coefficient)));
  return sameFunction(objective, cutWeight(variables.length, { from: first, to, weight }));
}

function isLinear({ second }: Polynomial): boolean {
  return second.every((j) => j === LINEAR);
}

function isConflict({ body, lower, upper }: Constraint): boolean {
  return lower === 0 && upper === 0 && body.constant === 0 && body.second.length === 1 && !isLinear(body);
}

function sameRows(these: readonly Constraint[], those: readonly Constraint[]): boolean {
  const same = (a: Exact | null, b: Exact | null): boolean =>
    a === null || b === null ? a === b : compare(a, b) === 0;
  return (
    these.length === those.length &&
    these.every(
      ({ body, lower, upper }, r) =>
        same(lower, those[r].lower) && same(upper, those[r].upper) && sameFunction(body, those[r].body),
    )
  );
}

function sameFunction(one: Polynomial, other: Polynomial): boolean {
  const [a, b] = [collected(one), collected(other)];
  return (
    compare(a.constant, b.constant) === 0 &&
    a.first.length === b.first.length &&
    a.first.every(
      (i, t) =>
        i === b.first[t] &&
        a.second[t] === b.second[t] &&
        compare(entryAt(a.coefficients, t), entryAt(b.coefficients, t)) === 0,
    )
  );
}
