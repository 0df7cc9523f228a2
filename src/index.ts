/** The public API. Whatever is here must keep working in every later release. */
export { SetupError } from "../native/setup-error.js";
export type { Evaluation, Grade } from "./evaluate/grade.js";
export { type EvaluateOptions, evaluate, type Sample } from "./library/evaluate.js";
export { type HeuristicOptions, heuristic } from "./library/heuristic.js";
export {
  type Coefficient,
  type ConstraintOptions,
  type Edge,
  type Expression,
  Model,
  type Name,
  type Term,
} from "./library/model.js";
export { type ReadOptions, readModel } from "./library/read.js";
export { type SolveOptions, solve } from "./library/solve.js";
export { type Verification, type VerifyOptions, verify } from "./library/verify.js";
export { InputError } from "./model/errors.js";
export type { Answer } from "./problems/answer.js";
export { ProofError } from "./proof/checker/error.js";
export type { VerifyProgress } from "./proof/checker/index.js";
export type { HeuristicResult } from "./solve/heuristic.js";
export type { HeuristicQuestion, Progress, UserHeuristic } from "./solve/hooks.js";
export type { Result, Status } from "./solve/result.js";
