/** A solution in the terms of the problem that the model was built from. */
import type { ModelData } from "../model/data.js";
import { printable } from "../model/errors.js";
import type { Operation } from "../model/problem.js";

export interface ScheduledOperation extends Operation {
  readonly start: number;
}

/** Vertices and items go by their variables' names, as in a result's `solution`. */
export type Answer =
  /** One side of the cut, or the chosen vertices. */
  | { readonly kind: "max-cut" | "bisection" | "k-cluster" | "independent-set" | "clique"; readonly vertices: string[] }
  | { readonly kind: "quadratic-knapsack"; readonly items: string[] }
  /** The location of each facility in turn, from 1 as in QAPLIB. */
  | { readonly kind: "quadratic-assignment"; readonly permutation: number[] }
  /** For each job, its operations in order. */
  | { readonly kind: "job-shop"; readonly makespan: number; readonly schedule: ScheduledOperation[][] };

/** Undefined unless the model came from a named problem. `values` are those of a feasible point. */
export function answerOf({ problem, variables }: ModelData, values: ArrayLike<number>): Answer | undefined {
  if (!problem) return undefined;
  const chosen = (): string[] => variables.filter((_, i) => values[i] === 1).map(({ name }) => name);
  switch (problem.kind) {
    case "quadratic-knapsack":
      return { kind: problem.kind, items: chosen() };
    case "quadratic-assignment": {
      const { kind, size } = problem;
      const permutation = new Array<number>(size).fill(0);
      for (let at = 0; at < size * size; at++)
        if (values[at] === 1) permutation[Math.floor(at / size)] = 1 + (at % size);
      return { kind, permutation };
    }
    case "job-shop": {
      let next = 0;
      const schedule = problem.jobs.map((job) =>
        job.map(({ machine, duration }) => ({ machine, duration, start: values[next++] })),
      );
      const makespan = schedule.flat().reduce((latest, { start, duration }) => Math.max(latest, start + duration), 0);
      return { kind: problem.kind, makespan, schedule };
    }
    default:
      return { kind: problem.kind, vertices: chosen() };
  }
}

const HEADINGS = {
  "max-cut": "One side of the cut",
  bisection: "One side of the cut",
  "k-cluster": "Cluster",
  "independent-set": "Independent set",
  clique: "Clique",
} as const;

/** Lines for a terminal. */
export function describeAnswer(answer: Answer): string[] {
  switch (answer.kind) {
    case "quadratic-knapsack":
      return [listed("Items", answer.items)];
    case "quadratic-assignment":
      return [`Permutation: ${answer.permutation.join(" ")}`];
    case "job-shop":
      return [
        `Schedule of makespan ${answer.makespan}, as machine:start-end`,
        ...answer.schedule.map((job, j) => {
          const spans = job.map(({ machine, start, duration }) => `${machine}:${start}-${start + duration}`);
          return `  job ${j + 1}: ${spans.join(" ")}`;
        }),
      ];
    default:
      return [listed(HEADINGS[answer.kind], answer.vertices)];
  }
}

function listed(heading: string, names: readonly string[]): string {
  return `${heading} (${names.length}): ${names.length > 0 ? printable(names.join(" ")) : "none"}`;
}
