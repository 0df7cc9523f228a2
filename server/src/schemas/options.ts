/** All that a user may choose of a task. None of it is free text, so none can name a path. */
import { type Static, Type } from "typebox";
import { nullable, someOf } from "./common.js";

const whole = (minimum: number, maximum: number, description: string) =>
  Type.Integer({ minimum, maximum, description });

const RESOURCES = {
  timeLimit: Type.Number({ minimum: 0, maximum: 1e8, description: "Stop after this many seconds" }),
  threads: whole(1, 1024, "Threads of each rank"),
  ranks: whole(1, 100_000, "MPI ranks; more than one needs Slurm"),
  memory: whole(128, 1e8, "Megabytes for each rank"),
};
const NodeLimit = whole(0, Number.MAX_SAFE_INTEGER, "Stop after this many nodes");

export const Options = someOf({
  method: Type.Enum(["solve", "heuristic"], { description: "Prove the optimum, or only look for a good solution" }),
  ...RESOURCES,
  proof: Type.Boolean({ description: "Write a proof and verify it; turns presolve off" }),
  nodeLimit: NodeLimit,
  gap: Type.Number({
    minimum: 0,
    maximum: 1e6,
    description: "Stop once the bound is within this share of the objective",
  }),
  cutoff: Type.Number({ description: "Look only for solutions better than this value" }),
  seed: whole(0, Number.MAX_SAFE_INTEGER, "Seed of all random choices"),
  bound: Type.Enum(["auto", "low-rank", "bundle", "quasi-newton", "linear"], { description: "How nodes are bounded" }),
  branching: Type.Enum(["pair", "most-fractional", "least-fractional", "closest-to-one"], {
    description: "How nodes are split",
  }),
  heuristics: Type.Boolean({ description: "False runs no heuristics" }),
  presolve: Type.Boolean({ description: "False does not reduce the model first" }),
  recovery: Type.Boolean({ description: "False does not look for constraints that were squared into the objective" }),
  cuts: Type.Boolean({ description: "False uses the basic semidefinite bound" }),
  enumeration: Type.Boolean({ description: "False bounds small nodes too" }),
});
export type Options = Static<typeof Options>;

/** A task's options, with the defaults filled in. */
export type FullOptions = Options & Required<Pick<Options, "method" | keyof typeof RESOURCES>>;

/** What may change when a task is continued. */
export const FurtherOptions = someOf({ ...RESOURCES, nodeLimit: nullable(NodeLimit, "Null lifts the limit") });
export type FurtherOptions = Static<typeof FurtherOptions>;
