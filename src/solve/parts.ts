/** Searches the parts that presolve left, the smallest first and several at once, until their sum meets the goal or a limit is reached. */

import { restrict } from "../../bounds/subproblem.js";
import type { MaxCut } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { mix } from "../../core/random.js";
import type { Spins } from "../../core/terms.js";
import type { Engine } from "../engines/common/engine.js";
import { type EngineJob, semidefiniteBound } from "../engines/common/options.js";
import { engineFor } from "../engines/index.js";
import type { Control, SearchResult, StopReason } from "../parallel/control.js";
import type { Goal } from "../search/job.js";
import type { Checkpointing } from "./checkpointing.js";
import type { Settings } from "./options.js";
import type { PartResults } from "./part-results.js";
import type { Session } from "./session.js";

const PARAMETERS = {
  /** Parts up to this size are enumerated here, in less time than a search takes to set up, and count as no node. */
  tinySize: 20,
  /** Tabu search on each part before any is searched: as much as a root begins with. */
  firstMovesPerVertex: 20,
  /** The look for a feasible point that decides whether a floor is needed. Most models give one at once. */
  probeMovesPerVertex: 2,
  /** On larger parts that look is not worth its set-up. */
  largestProbed: 256,
  /** One under way and one waiting, so that a worker that finishes a part finds the next. */
  searchesPerWorker: 2,
  /** What a search takes before it first looks at the time. One that would overrun the limit by much is not begun. */
  setUpMilliseconds: { perTerm: 1.5e-4, perRow: 2e-3, negligible: 100 },
} as const;

export interface PartsControl extends Pick<Control, "proof" | "askUser"> {
  /** One for each part. */
  readonly debugSolutions?: readonly Spins[];
  readonly checkpointing?: Checkpointing;
  /** `bound` is for the whole, and `nodes` are those of the searches that are under way. */
  readonly onProgress: (bound: number, open: number, nodes: number) => void;
}

export function jobFor({ name: engine }: Engine, problem: MaxCut, goal: Goal, settings: Settings): EngineJob {
  const { seed, bound, branching, cuts, heuristics, enumeration, proof, tuning = {} } = settings;
  const search = { problem, goal, seed, heuristics, proof: !!proof, userHeuristic: false };
  return { ...search, engine, bound: semidefiniteBound(bound), branching, cuts, enumeration, tuning };
}

export function hasTimeToSetUp({ objective, rows }: MaxCut, { timeLeft }: Session): boolean {
  const { perTerm, perRow, negligible } = PARAMETERS.setUpMilliseconds;
  const needed = perTerm * (objective.weight.length + rows.weight.length) + perRow * rows.lower.length;
  return needed < Math.max(negligible, timeLeft());
}

export class PartSearch {
  /** Nodes that the last search of each part left open. */
  private readonly left = new Map<number, number>();
  /** The latest progress of each part whose search is under way. */
  private readonly running = new Map<number, Pick<SearchResult, "bound" | "open" | "nodes">>();

  constructor(
    private readonly partResults: PartResults,
    private readonly session: Session,
    private readonly control: PartsControl,
  ) {}

  get open(): number {
    return [...this.left.values()].reduce((sum, count) => sum + count, 0);
  }

  async run(): Promise<"complete" | StopReason> {
    const { partResults, session } = this;
    const { presolve, enumeration, heuristics, timeLimit, nodeLimit } = session.settings;
    if (presolve && enumeration) await this.enumerateTiny();
    if (!presolve) {
      const stop = await this.search(0, 1);
      return partResults.reachesCeiling ? "complete" : stop;
    }
    const hard = this.unsolved();
    if (hard.length > 1) {
      // So that a run which is stopped in one part has a fair solution and bound for the others too.
      if (heuristics) await this.improve(hard);
      if ((timeLimit ?? nodeLimit) !== undefined) await this.solveRoots(hard);
    }
    const stop = await this.pass(this.unsolved(), true);
    // The parts' shares of a gap can add up to too much, when the objective has moved towards zero meanwhile.
    return stop === "complete" && !partResults.isSettled ? this.pass(this.unsolved(), false) : stop;
  }

  /** The largest part is left to its own search if that is the only one to come. */
  private async solveRoots(indices: readonly number[]): Promise<void> {
    await this.pass(indices.slice(0, -1), true, 1);
    if (this.unsolved().length > 1 && !this.session.limit()) await this.pass(indices.slice(-1), true, 1);
  }

  private unsolved(): number[] {
    return [...this.partResults.parts.keys()].filter((index) => !this.partResults.isSolved(index));
  }

  /** Searches each of the parts once, or only its first `nodes` nodes. */
  private async pass(indices: readonly number[], useGap: boolean, nodes = Infinity): Promise<"complete" | StopReason> {
    const { partResults, session } = this;
    const total = this.unsolved().reduce((sum, index) => sum + partResults.parts[index].size, 0);
    let stop: "complete" | StopReason = "complete";
    let next = 0;
    const searchInTurn = async (): Promise<void> => {
      while (next < indices.length && !partResults.isSettled && stop === "complete") {
        const index = indices[next++];
        // Even a search that has no time takes one step, which most often gives a solution.
        const limit = index === indices[0] ? undefined : session.limit();
        const ended = limit ?? (await this.search(index, useGap ? partResults.parts[index].size / total : 0, nodes));
        if (ended !== "complete" && (limit || nodes === Infinity)) stop = ended;
      }
    };
    await Promise.all(Array.from({ length: await this.searchesAtOnce(indices.length) }, searchInTurn));
    return partResults.isSettled ? "complete" : stop;
  }

  /** A node limit and a checkpoint each count on one search at a time. */
  private async searchesAtOnce(parts: number): Promise<number> {
    if (parts < 2 || this.control.checkpointing || this.session.settings.nodeLimit !== undefined) return 1;
    const { workers } = await this.session.openPool();
    return workers > 1 ? Math.min(parts, PARAMETERS.searchesPerWorker * workers) : 1;
  }

  private async search(index: number, share: number, nodes = Infinity): Promise<"complete" | StopReason> {
    const { partResults, session } = this;
    const { proof, askUser, debugSolutions, checkpointing, onProgress } = this.control;
    const engine = engineFor(partResults.parts[index], session.settings);
    // A proof and a checkpoint need even a search that gets nowhere.
    if (!proof && !checkpointing && !hasTimeToSetUp(partResults.parts[index], session))
      return session.limit() ?? "time-limit";
    // A proof could not justify a floor, and a resumed run might not find the same one.
    if (!proof && !checkpointing && !partResults.best[index] && !this.left.has(index))
      await this.findFloor(index, engine);
    const job = {
      ...jobFor(engine, partResults.parts[index], partResults.goalOf(index, share), session.settings),
      userHeuristic: askUser !== undefined,
      debugSolution: debugSolutions?.[index],
    };
    const pool = await session.openPool();
    this.left.delete(index);
    const control: Control = {
      deadline: session.deadline,
      nodeLimit: Math.min(nodes, session.nodesLeft),
      signal: {
        // The goal of the whole may be met by another part's search, or by a point that reaches the trivial bound.
        get aborted() {
          return (
            !!session.hooks.signal?.aborted ||
            (partResults.parts.length > 1 ? partResults.isSettled : partResults.reachesCeiling)
          );
        },
      },
      start: partResults.best[index]?.spins,
      proof,
      askUser,
      onNotice: session.notice,
      onProgress: ({ best, bound, open, nodes }) => {
        partResults.record(index, best);
        this.running.set(index, { bound, open, nodes });
        const all = [...this.running.values()];
        const sumOf = (key: "open" | "nodes"): number => all.reduce((sum, progress) => sum + progress[key], 0);
        onProgress(partResults.boundWith(this.running), this.open + sumOf("open"), sumOf("nodes"));
      },
    };
    const run = (saving?: Control): Promise<SearchResult> => pool.search(job, { ...control, ...saving });
    const result = await (checkpointing?.search(`${index}${share > 0 ? "" : " exactly"}`, index, run) ?? run());
    this.running.delete(index);
    // The bound of a run that was resumed is rigorous too, but a proof holds only the last.
    if (proof) partResults.forgetBound(index);
    partResults.record(index, result.best, result.bound);
    if (result.rootBound !== undefined) partResults.recordRoot(index, result.rootBound);
    session.count(result);
    if (result.open > 0) this.left.set(index, result.open);
    return result.stop;
  }

  /**
   * The threshold of EXPEDIS (Gusmeroli and Wiegele). With no feasible point to beat, a node is closed once its bound
   * is under the least that the objective can be, and a relaxation puts that far above minus the l1 norm.
   */
  private async findFloor(index: number, engine: Engine): Promise<void> {
    const { partResults, session } = this;
    const { enumeration, heuristics, seed } = session.settings;
    const part = partResults.parts[index];
    const isEasy = part.objective.weight.length === 0 || (enumeration && part.size <= PARAMETERS.tinySize);
    if (isEasy || part.size > PARAMETERS.largestProbed || session.limit()) return;
    if (heuristics) {
      const { createFeasibleImprover } = await import("../heuristics/feasible/index.js");
      const start = new Int8Array(part.size).fill(1);
      const found = createFeasibleImprover(part).improve(
        start,
        PARAMETERS.probeMovesPerVertex * part.size,
        mix(seed, index),
        session.timeLeft,
      );
      if (found) partResults.offer(index, found);
    }
    const floor = partResults.best[index] ? undefined : await engine.objectiveFloor(part);
    if (floor !== undefined) partResults.raiseFloor(index, floor);
  }

  private async enumerateTiny(): Promise<void> {
    const { partResults, session } = this;
    const { enumerate } = await import("../enumeration/gray-code.js");
    for (const [index, part] of partResults.parts.entries()) {
      if (part.size > PARAMETERS.tinySize || session.timeLeft() <= 0) continue;
      const best = enumerate(restrict(part, partitionOf(part.size, [])));
      if (best) partResults.record(index, best, best.value);
    }
  }

  private async improve(indices: readonly number[]): Promise<void> {
    const { partResults, session } = this;
    const { createImprover } = await import("../heuristics/improver.js");
    for (const index of indices) {
      const [part, best] = [partResults.parts[index], partResults.best[index]];
      if (!best || session.timeLeft() <= 0) continue;
      const moves = PARAMETERS.firstMovesPerVertex * part.size;
      partResults.offer(
        index,
        createImprover(part).improve(best.spins, moves, mix(session.settings.seed, index), session.timeLeft),
      );
    }
  }
}
