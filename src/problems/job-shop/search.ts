/**
 * The least makespan, as a sequence of decisions "is there a schedule that ends by T?" (Venturelli, Marchand and
 * Rojo). Tabu search gives the upper end, and shaving the lower. Each decision shaves the windows first, which often
 * settles it; what is left goes to the exact solver as a time-indexed model, or, when that would be large, to a search
 * over the machines' orders. Rounds double their effort, so that a hard decision does not starve the tabu search.
 */

import { setImmediate } from "node:timers/promises";
import { now } from "../../../core/clock.js";
import type { Pausing } from "../../../core/pausing.js";
import { Random } from "../../../core/random.js";
import { isFeasible, type ModelData } from "../../model/data.js";
import { type BranchingStatistics, type BranchResult, branchOnOrders } from "./branch.js";
import { dispatch } from "./dispatch.js";
import { valuesOfSchedule } from "./model.js";
import { propagated, shaved } from "./shave.js";
import { leftShifted, makespanOf, type Shop, shopOf } from "./shop.js";
import { tabuSearch } from "./tabu.js";
import { bitsOf, timeIndexed } from "./time-indexed.js";

const PARAMETERS = {
  /** Far under the solver's limit: with wider windows than this, the search over orders is much the faster. */
  decidableBits: 150,
  /** Tabu moves and nodes of the first round, for each operation. A node propagates, and costs many moves' time. */
  effort: { moves: 200, nodes: 20 },
  /** Doubling keeps all earlier rounds together cheaper than the last. */
  effortGrowth: 2,
  /** The event loop turns this often, so that progress is shown and a request to stop arrives. */
  yieldMilliseconds: 10,
};

/** A feasible point of a model; or that it is proven to have none; or that the solver stopped at a limit. */
export type Decision = ArrayLike<number> | "infeasible" | "unknown";

export interface MakespanProgress {
  /** Of the best schedule so far. */
  readonly makespan: number;
  /** No schedule is shorter. The makespan is proven when the two meet. */
  readonly bound: number;
  /** Of the search over orders; those of `decide` are not included. */
  readonly nodes: number;
}

export interface MakespanResult extends MakespanProgress {
  /** The best schedule, as values of the model's variables. */
  readonly values: number[];
}

export interface MakespanOptions {
  /** Solves a time-indexed model exactly. "unknown" ends the search. */
  decide(model: ModelData): Promise<Decision>;
  /** Polled often. The search ends once it is not positive, which is also how to interrupt it or stop at a gap. */
  timeLeft(): number;
  /** Called at the start, whenever the makespan or the bound moves, and many times a second in between. */
  onProgress?(progress: MakespanProgress): void;
  readonly seed?: number;
  readonly nodeLimit?: number;
  /** False turns the tabu search off. */
  readonly heuristics?: boolean;
  /** Values of a feasible point to start from. */
  readonly start?: ArrayLike<number>;
  /** The most bits of a model for `decide`. */
  readonly decidableBits?: number;
}

export async function searchMakespan(model: ModelData, options: MakespanOptions): Promise<MakespanResult> {
  if (model.problem?.kind !== "job-shop") throw new Error("the model is not a job shop");
  const shop = shopOf(model.problem.jobs);
  const search = new MakespanSearch(shop, options);
  await search.run();
  const values = valuesOfSchedule(shop, search.best);
  if (!isFeasible(model, values)) throw new Error("the schedule found breaks a constraint of the model");
  return { ...search.progress(), values };
}

class MakespanSearch {
  best: Float64Array;
  private makespan: number;
  private bound = 0;
  private readonly statistics: BranchingStatistics;
  private stopped = false;
  private yieldedAt = now();

  constructor(
    private readonly shop: Shop,
    private readonly options: MakespanOptions,
  ) {
    this.best = dispatch(shop);
    this.makespan = makespanOf(shop, this.best);
    this.statistics = { nodes: 0, failures: new Float64Array(shop.machines.length) };
    const work = shop.machines.map((operations) => operations.reduce((sum, o) => sum + shop.duration[o], 0));
    const jobs = shop.duration.map((time, o) => time + shop.tail[o]);
    this.prove([...work, ...jobs].reduce((most, time) => Math.max(most, time), 0));
    if (options.start) this.offer(leftShifted(shop, options.start));
  }

  progress(): MakespanProgress {
    return { makespan: this.makespan, bound: this.bound, nodes: this.statistics.nodes };
  }

  async run(): Promise<void> {
    const { shop, statistics } = this;
    const { seed = 0, heuristics = true, nodeLimit = Infinity } = this.options;
    const random = new Random(seed);
    await this.perform(this.raiseBound(false));
    for (let round = 0; this.isOpen(); round++) {
      const effort = shop.duration.length * PARAMETERS.effortGrowth ** round;
      if (heuristics) await this.perform(this.improve(PARAMETERS.effort.moves * effort, random));
      const lastNode = Math.min(nodeLimit, statistics.nodes + PARAMETERS.effort.nodes * effort);
      // The best schedule is usually optimal, so ask for one just better. If there is one, halve the interval next.
      for (let halve = false; this.isOpen(); ) {
        const horizon: number = halve ? Math.floor((this.bound + this.makespan) / 2) : this.makespan - 1;
        const outcome: BranchResult = await this.decideHorizon(horizon, lastNode);
        if (outcome === "unknown") break;
        if (outcome === "infeasible") this.prove(horizon + 1);
        else this.offer(leftShifted(shop, outcome));
        halve = outcome !== "infeasible";
      }
      if (round === 0) await this.perform(this.raiseBound(true));
      if (statistics.nodes >= nodeLimit) return;
    }
  }

  private async decideHorizon(horizon: number, lastNode: number): Promise<BranchResult> {
    const windows = await this.perform(shaved(this.shop, horizon));
    if (windows === "unknown") return "unknown";
    if (!windows) return "infeasible";
    if (bitsOf(windows) > (this.options.decidableBits ?? PARAMETERS.decidableBits)) {
      return this.perform(branchOnOrders(windows, this.statistics, lastNode));
    }
    const { model, startsAt } = timeIndexed(windows);
    const decision = await this.options.decide(model);
    if (decision === "unknown") this.stopped = true;
    if (typeof decision === "string") return decision;
    if (!isFeasible(model, decision)) throw new Error("the solver's point is not a schedule");
    return startsAt(decision);
  }

  /** Bisects for the largest horizon that propagation, or shaving too, refutes. */
  private *raiseBound(shave: boolean): Pausing<void> {
    for (let open = this.makespan; this.bound < open; yield) {
      const horizon = Math.floor((this.bound + open) / 2);
      if (shave ? yield* shaved(this.shop, horizon) : propagated(this.shop, horizon)) open = horizon;
      else this.prove(horizon + 1);
    }
  }

  private *improve(moves: number, random: Random): Pausing<void> {
    for (const record of tabuSearch(this.shop, this.best, { moves, goal: this.bound, random })) {
      if (record) this.offer(record);
      yield;
    }
  }

  /** Runs the steps to their end, or to the time limit, and lets the event loop turn meanwhile. */
  private async perform<Outcome>(steps: Pausing<Outcome>): Promise<Outcome | "unknown"> {
    while (this.isOpen()) {
      const step = steps.next();
      if (step.done) return step.value;
      if (now() - this.yieldedAt < PARAMETERS.yieldMilliseconds) continue;
      this.options.onProgress?.(this.progress());
      await setImmediate();
      this.yieldedAt = now();
    }
    return "unknown";
  }

  private isOpen(): boolean {
    this.stopped ||= this.options.timeLeft() <= 0;
    return !this.stopped && this.bound < this.makespan;
  }

  private offer(starts: Float64Array): void {
    const makespan = makespanOf(this.shop, starts);
    if (makespan >= this.makespan) return;
    [this.best, this.makespan] = [starts, makespan];
    this.options.onProgress?.(this.progress());
  }

  private prove(bound: number): void {
    this.bound = bound;
    this.options.onProgress?.(this.progress());
  }
}
