/** Searches the parts that presolve left, the smallest first, until their sum meets the goal or a limit is reached. */

import { restrict } from "../../bounds/subproblem.js";
import type { MaxCut } from "../../core/maxcut.js";
import { partitionOf } from "../../core/merges.js";
import { mix } from "../../core/random.js";
import { LIMITS } from "../model/limits.js";
import type { Control, SearchResult, StopReason } from "../parallel/team.js";
import type { Goal, Job } from "../search/job.js";
import type { Checkpointing } from "./checkpointing.js";
import type { Settings } from "./options.js";
import type { Session } from "./session.js";
import type { Tally } from "./tally.js";

/** Parts up to this size are enumerated here, in less time than a search takes to set up, and count as no node. */
const TINY = 20;
const FIRST_MOVES_PER_VERTEX = 20;
/** The look for a feasible point that decides whether a floor is needed. */
const PROBE_MOVES_PER_VERTEX = 2;
/** Past this size a floor is no longer a matter of milliseconds, and the time limit could not stop it. */
const LARGEST_FLOORED = 256;

export interface PartsControl extends Pick<Control, "proof" | "consult"> {
  readonly saver?: Checkpointing;
  /** `bound` is for the whole, and `nodes` are those of the search that is under way. */
  readonly onProgress: (bound: number, open: number, nodes: number) => void;
}

export function jobFor(problem: MaxCut, goal: Goal, settings: Settings, consult = false): Job {
  const { seed, bound, branching, cuts, heuristics, enumeration, proof, tuning = {} } = settings;
  return { problem, goal, seed, bound, branching, cuts, heuristics, enumeration, tuning, consult, proof: !!proof };
}

export class PartSearch {
  /** Nodes that the last search of each part left open. */
  private readonly left = new Map<number, number>();

  constructor(
    private readonly tally: Tally,
    private readonly session: Session,
    private readonly control: PartsControl,
  ) {}

  get open(): number {
    return [...this.left.values()].reduce((sum, count) => sum + count, 0);
  }

  async run(): Promise<"complete" | StopReason> {
    const { tally, session } = this;
    const { presolve, enumeration, heuristics, timeLimit, nodeLimit } = session.settings;
    if (presolve && enumeration) await this.enumerateTiny();
    if (!presolve) return this.search(0, 1);
    const hard = this.unsolved();
    if (hard.length > 1) {
      // So that a run which is stopped in one part has a fair solution and bound for the others too.
      if (heuristics) await this.improve(hard);
      if ((timeLimit ?? nodeLimit) !== undefined) await this.pass(true, 1);
    }
    const stop = await this.pass(true);
    // The parts' shares of a gap can add up to too much, when the objective has moved towards zero meanwhile.
    return stop === "complete" && !tally.isSettled ? this.pass(false) : stop;
  }

  private unsolved(): number[] {
    return [...this.tally.parts.keys()].filter((index) => !this.tally.isSolved(index));
  }

  /** Searches each unsolved part once, or only its first `nodes` nodes. */
  private async pass(useGap: boolean, nodes = Infinity): Promise<"complete" | StopReason> {
    const { tally, session } = this;
    const indices = this.unsolved();
    const total = indices.reduce((sum, index) => sum + tally.parts[index].size, 0);
    for (const index of indices) {
      if (tally.isSettled) break;
      const limit = session.limit();
      // Even a search that has no time takes one step, which most often gives a solution.
      if (limit && (index !== indices[0] || tally.parts[index].size > LIMITS.provableBits + 1)) return limit;
      const stop = await this.search(index, useGap ? tally.parts[index].size / total : 0, nodes);
      if (stop !== "complete" && !tally.isSettled && nodes === Infinity) return stop;
    }
    return "complete";
  }

  private async search(index: number, share: number, nodes = Infinity): Promise<"complete" | StopReason> {
    const { tally, session } = this;
    const { proof, consult, saver, onProgress } = this.control;
    // A proof could not justify a floor, and a resumed run might not find the same one.
    if (!proof && !saver && !tally.best[index] && !this.left.has(index)) await this.findFloor(index);
    const job = jobFor(tally.parts[index], tally.goalOf(index, share), session.settings, consult !== undefined);
    const team = await session.openTeam();
    this.left.delete(index);
    const elsewhere = this.open;
    const control: Control = {
      deadline: session.deadline,
      nodeLimit: Math.min(nodes, session.nodesLeft),
      signal: session.hooks.signal,
      start: tally.best[index]?.spins,
      proof,
      consult,
      onNotice: session.notice,
      onProgress: ({ best, bound, open, nodes }) => {
        tally.record(index, best);
        onProgress(tally.boundWith(index, bound), elsewhere + open, nodes);
      },
    };
    const run = (saving?: Control): Promise<SearchResult> => team.search(job, { ...control, ...saving });
    const result = await (saver?.search(`${index}${share > 0 ? "" : " exactly"}`, index, run) ?? run());
    // The bound of a run that was resumed is rigorous too, but a proof holds only the last.
    if (proof) tally.forgetBound(index);
    tally.record(index, result.best, result.bound);
    if (result.rootBound !== undefined) tally.recordRoot(index, result.rootBound);
    session.count(result);
    if (result.open > 0) this.left.set(index, result.open);
    return result.stop;
  }

  /**
   * The threshold of EXPEDIS (Gusmeroli and Wiegele). With no feasible point to beat, a node is closed once its bound
   * is under the least that the objective can be, and the basic semidefinite bound puts that far above the weights' sum.
   */
  private async findFloor(index: number): Promise<void> {
    const { tally, session } = this;
    const { enumeration, heuristics, seed } = session.settings;
    const part = tally.parts[index];
    const isEasy = part.objective.weight.length === 0 || (enumeration && part.size <= TINY);
    if (isEasy || part.size > LARGEST_FLOORED || session.limit()) return;
    if (heuristics) {
      const { createFeasibleImprover } = await import("../heuristics/feasible/index.js");
      const start = new Int8Array(part.size).fill(1);
      const found = createFeasibleImprover(part).improve(start, PROBE_MOVES_PER_VERTEX * part.size, mix(seed, index));
      if (found) tally.offer(index, found);
    }
    if (!tally.best[index]) tally.raiseFloor(index, (await import("../search/root-bound.js")).basicRange(part).lower);
  }

  private async enumerateTiny(): Promise<void> {
    const { tally, session } = this;
    const { enumerate } = await import("../enumeration/gray-code.js");
    for (const [index, part] of tally.parts.entries()) {
      if (part.size > TINY || session.timeLeft() <= 0) continue;
      const best = enumerate(restrict(part, partitionOf(part.size, [])));
      if (best) tally.record(index, best, best.value);
    }
  }

  private async improve(indices: readonly number[]): Promise<void> {
    const { tally, session } = this;
    const { createImprover } = await import("../heuristics/improver.js");
    for (const index of indices) {
      const [part, best] = [tally.parts[index], tally.best[index]];
      if (!best || session.timeLeft() <= 0) continue;
      const moves = FIRST_MOVES_PER_VERTEX * part.size;
      tally.offer(index, createImprover(part).improve(best.spins, moves, mix(session.settings.seed, index)));
    }
  }
}
