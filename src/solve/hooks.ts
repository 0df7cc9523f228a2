/** How a solve talks with its caller while it runs. */

/** The state of a solve, in the model's own sense. */
export interface Progress {
  readonly seconds: number;
  /** Nodes solved so far, and nodes that wait. */
  readonly nodes: number;
  readonly open: number;
  /** The best solution's value. */
  readonly objective: number | null;
  /** Rigorous, as in a result. */
  readonly bound: number | null;
  readonly gap: number | null;
}

export interface HeuristicQuestion {
  /** Before the search, while a node's bound is tightened, or once a node has been bounded. */
  readonly stage: "root" | "bounding" | "node";
  /** The relaxation's value of each variable, by name. At the root it is the middle of the variable's range. */
  readonly fractional: Readonly<Record<string, number>>;
}

/** A value for every variable by name, or nothing. */
export type Proposal = Readonly<Record<string, number>> | null | undefined;

export type UserHeuristic = (question: HeuristicQuestion) => Proposal | Promise<Proposal>;

/** What one thread or rank did. */
export interface WorkerShare {
  readonly nodes: number;
  readonly seconds: number;
}

export interface Hooks {
  /** Stops the solve, which then returns with the status `interrupted`. */
  readonly signal?: Pick<AbortSignal, "aborted">;
  /** The value of `now()` from which the time limit counts. The default is the call. */
  readonly started?: number;
  /** Called for each better solution, a few times a second between them, and at the end. */
  readonly onProgress?: (progress: Progress) => void;
  /** Something that the user may want to act on. */
  readonly onNotice?: (message: string) => void;
  /** A line for the log, such as what presolve removed. */
  readonly onStep?: (message: string) => void;
  /** Called once, before the result. */
  readonly onWorkers?: (workers: readonly WorkerShare[]) => void;
  readonly heuristic?: UserHeuristic;
  /** Asked many times a second. When it says yes, a checkpoint is written and the solve goes on. */
  readonly wantsCheckpoint?: () => boolean;
  /** For tests: the values of an optimum, in the model's order. The step that cuts it off throws. */
  readonly debugSolution?: ArrayLike<number>;
}
