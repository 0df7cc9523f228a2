/**
 * The order of the reductions. The two cheapest follow every change at once. The others sweep the graph in rounds, and
 * look only at vertices that changed since their last sweep. The costly ones run only where they may repay their time: on a
 * large graph, or on one that the cheap rules have shrunk.
 */
import { now } from "../../core/clock.js";
import { separateBlocks } from "./blocks.js";
import { mergeDominantEdge } from "./dominant-edge.js";
import type { Graph } from "./graph.js";
import { removeLowDegree } from "./low-degree.js";
import { fixByRoofDuality } from "./roof-fixings.js";
import { foldSubgraph, PARAMETERS as SEPARATORS } from "./separators.js";
import { mergeInTriangle } from "./triangle.js";
import { mergeTwins } from "./twins.js";
import { WindowRule } from "./window.js";

const PARAMETERS = {
  /** Rounds go on while they remove this share of the vertices, which bounds their number. */
  worthwhileShare: 1 / 200,
  /** A graph with more vertices gets the costly rules whatever it has lost, since its search would cost far more. */
  large: 400,
  /**
   * A costly rule's sweep ends after this many failures in a row, so that a graph that it cannot reduce costs little.
   */
  patience: { large: 2000, promising: 100, otherwise: 4 },
  /**
   * The windows' sizes, each with how many vertices the graph may have left, and the share that it must have lost. The
   * cost doubles with each member, so large windows skip graphs that are quick to solve or too long to sweep. The
   * largest also skip those whose mean degree a planar graph could have, which odd cycles solve in less time.
   */
  windows: [
    { most: 6, leastLive: 0, mostLive: Infinity, leastShare: 0.05, leastDegree: 0 },
    { most: 10, leastLive: 100, mostLive: 30_000, leastShare: 0.15, leastDegree: 0 },
    { most: 14, leastLive: 200, mostLive: 8_000, leastShare: 0.15, leastDegree: 6 },
  ],
  /** The windows that fail in a row may hold so many patterns for each pair of vertices: a few percent of a root's work. */
  patternsPerPair: 4,
  /** A sweep checks the time limit once in so many vertices, since each check awaits a promise. */
  triesPerCheck: 16,
  /** The event loop turns this often, so that Ctrl-C seems to act at once. */
  yieldMilliseconds: 50,
};

export class Reducer {
  readonly removedBy: Record<string, number> = {};
  /** The graph's version when each rule began its last sweep. */
  private readonly sweptAt = new Map<string, number>();
  private yieldedAt = now();

  constructor(
    private readonly graph: Graph,
    private readonly shouldContinue: () => boolean,
  ) {}

  async run(): Promise<void> {
    const { graph } = this;
    this.applyLocalRules();
    for (let live = graph.countLive(), level = 0; live > 0 && this.shouldContinue(); ) {
      const before = live;
      if (level === 0) await this.cheapRound();
      if (this.isPromising(PARAMETERS.windows[level].leastShare)) await this.costlyRound(level);
      live = graph.countLive();
      level = before - live > PARAMETERS.worthwhileShare * before ? 0 : level + 1;
      if (
        level === PARAMETERS.windows.length ||
        live < PARAMETERS.windows[level].leastLive ||
        live > PARAMETERS.windows[level].mostLive ||
        graph.degree.reduce((sum, degree) => sum + degree, 0) < PARAMETERS.windows[level].leastDegree * live
      )
        return;
    }
  }

  private async cheapRound(): Promise<void> {
    const { graph } = this;
    await this.sweep("dominant edges", (vertex) => mergeDominantEdge(graph, vertex));
    await this.sweep("triangles", (vertex) => mergeInTriangle(graph, vertex));
    await this.applyGlobal("twins", () => mergeTwins(graph));
    await this.applyGlobal("blocks", () => separateBlocks(graph));
    await this.sweep("small pieces", (vertex) => foldSubgraph(graph, vertex), {
      patience: this.patience,
      mostEdges: SEPARATORS.mostReached - 1,
    });
  }

  private async costlyRound(level: number): Promise<void> {
    const { graph } = this;
    if (level === 0) await this.applyGlobal("roof duality", () => fixByRoofDuality(graph, this.shouldContinue));
    const { most } = PARAMETERS.windows[level];
    const windows = new WindowRule(graph, most);
    const affordable = (PARAMETERS.patternsPerPair * graph.countLive() ** 2) / 2 ** most;
    await this.sweep("windows", (vertex) => windows.mergeAround(vertex), {
      patience: Math.min(this.patience, affordable),
      key: `${level}`,
    });
  }

  private get patience(): number {
    const { large, promising, otherwise } = PARAMETERS.patience;
    if (this.graph.size > PARAMETERS.large) return large;
    return this.isPromising(PARAMETERS.windows[0].leastShare) ? promising : otherwise;
  }

  private isPromising(leastShare: number): boolean {
    const removed = Object.values(this.removedBy).reduce((sum, count) => sum + count, 0);
    return this.graph.size > PARAMETERS.large || removed >= leastShare * this.graph.size;
  }

  private applyLocalRules(): void {
    const { graph } = this;
    graph.drain((vertex) => {
      if (!this.count("low degree", removeLowDegree(graph, vertex)))
        this.count("dominant edges", mergeDominantEdge(graph, vertex));
    }, this.shouldContinue);
  }

  private async sweep(
    name: string,
    rule: (vertex: number) => number,
    { patience = Infinity, mostEdges = Infinity, key = name } = {},
  ): Promise<void> {
    const { graph } = this;
    const since = this.sweptAt.get(key) ?? 0;
    this.sweptAt.set(key, graph.version);
    for (let vertex = 0, failures = 0, tried = 0; vertex < graph.size && failures < patience; vertex++) {
      if (graph.degree[vertex] === 0 || graph.degree[vertex] > mostEdges || graph.changedAt[vertex] <= since) continue;
      if (tried++ % PARAMETERS.triesPerCheck === 0 && !(await this.yieldAndCheck())) return;
      failures = this.count(name, rule(vertex)) ? 0 : failures + 1;
      this.applyLocalRules();
    }
  }

  private async applyGlobal(name: string, rule: () => number): Promise<void> {
    if (this.sweptAt.get(name) === this.graph.version || !(await this.yieldAndCheck())) return;
    this.sweptAt.set(name, this.graph.version);
    this.count(name, rule());
    this.applyLocalRules();
  }

  /** Lets the event loop turn now and then, so that a request to stop can arrive. */
  private async yieldAndCheck(): Promise<boolean> {
    if (now() > this.yieldedAt + PARAMETERS.yieldMilliseconds) {
      await new Promise((resolve) => setImmediate(resolve));
      this.yieldedAt = now();
    }
    return this.shouldContinue();
  }

  private count(name: string, removed: number): boolean {
    if (removed > 0) this.removedBy[name] = (this.removedBy[name] ?? 0) + removed;
    return removed > 0;
  }
}
