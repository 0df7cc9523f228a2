/** One step of a job: it holds a machine, numbered from 0, for a whole number of time units. */
export interface Operation {
  readonly machine: number;
  readonly duration: number;
}

/** The named problem that a model was built from, so that answers can be given in its terms. */
export type Problem =
  | { readonly kind: "max-cut"; readonly edges: number }
  | { readonly kind: "bisection"; readonly edges: number }
  | { readonly kind: "k-cluster"; readonly edges: number; readonly k: number }
  | { readonly kind: "independent-set"; readonly edges: number }
  | { readonly kind: "clique"; readonly edges: number }
  | { readonly kind: "quadratic-assignment"; readonly size: number }
  | { readonly kind: "quadratic-knapsack" }
  | { readonly kind: "job-shop"; readonly jobs: readonly (readonly Operation[])[] };
