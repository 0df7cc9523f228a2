/** What users may ask of an engine. The names are apart from the code, so that `--help` loads none of it. */
import type { Job } from "../../search/job.js";

/** The semidefinite relaxations. */
export const BOUND_NAMES = ["low-rank", "bundle", "quasi-newton"] as const;
export const BOUND_CHOICES = ["auto", ...BOUND_NAMES, "linear"] as const;
export const BRANCHING_NAMES = ["pair", "most-fractional", "least-fractional", "closest-to-one"] as const;
export type BoundName = (typeof BOUND_NAMES)[number];
export type BoundChoice = (typeof BOUND_CHOICES)[number];
export type BranchingName = (typeof BRANCHING_NAMES)[number];
export type EngineName = "semidefinite" | "linear" | "race";

/** The relaxation for whatever the semidefinite engine gets to solve. */
export function semidefiniteBound(choice: BoundChoice): BoundName {
  return choice === "auto" || choice === "linear" ? "low-rank" : choice;
}

/** A job with the fields that only engines read. The tree and the transports pass them on unseen. */
export interface EngineJob extends Job {
  readonly engine: EngineName;
  readonly bound: BoundName;
  readonly branching: BranchingName;
  readonly cuts: boolean;
  /** Whether small nodes are enumerated, or searched depth first, without a relaxation. */
  readonly enumeration: boolean;
  readonly tuning: Readonly<Record<string, number>>;
}
