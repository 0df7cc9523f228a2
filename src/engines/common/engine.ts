/**
 * An engine solves the nodes of one part. It owns its size limit, its warm starts and its kinds of leaf; the tree, the
 * ledger, checkpoints and the transports serve any engine. Its methods load their code only when they are called.
 */
import type { MaxCut, Solution } from "../../../core/maxcut.js";
import type { NodeSolver, SearchContext } from "../../search/node-solver.js";
import type { BoundChoice, EngineJob, EngineName } from "./options.js";

export interface RootBound {
  /** Rigorous, and not rounded to the lattice. */
  readonly bound: number;
  readonly solution?: Solution;
}

/** The settings that narrow what an engine takes. */
export interface Demands {
  readonly bound: BoundChoice;
  readonly proof?: string | boolean;
}

export interface Engine {
  readonly name: EngineName;
  /** Whether it takes this part, by its size and structure. */
  takes(part: MaxCut, demands: Demands): boolean;
  createNodeSolver(job: EngineJob, context: SearchContext): Promise<NodeSolver>;
  /** Works on the root's relaxation for as long as it improves, giving way to the event loop between slices. */
  rootBound(job: EngineJob, limits: Pick<SearchContext, "timeLeft" | "notice" | "idleCores">): Promise<RootBound>;
  /** A rigorous bound from below on the objective, rows ignored, if there is one that takes only milliseconds. */
  objectiveFloor(problem: MaxCut): Promise<number | undefined>;
}
