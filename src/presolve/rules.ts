/**
 * The order of the reductions. The two cheapest follow every change at once. The others sweep the graph in rounds, and
 * look only at vertices that changed since their last sweep. The costly ones run only where they may repay their time: on a
 * large graph, or on one that has begun to give way.
 */
import { now } from "../../core/clock.js";
import { separateBlocks } from "./blocks.js";
import { mergeDominantEdge } from "./dominant-edge.js";
import type { Graph } from "./graph.js";
import { removeLowDegree } from "./low-degree.js";
import { foldPiece, MOST_REACHED } from "./pieces.js";
import { fixByRoofDuality } from "./roof-fixings.js";
import { mergeInTriangle } from "./triangle.js";
import { mergeTwins } from "./twins.js";
import { WindowRule } from "./window.js";

/** Rounds go on while they remove this share of the vertices, which bounds their number. */
const WORTHWHILE_SHARE = 1 / 200;
/** A graph with more vertices gets the costly rules whatever it has lost. */
const LARGE = 400;
/** A costly rule's sweep ends after this many vertices in a row at which it found nothing. */
const PATIENCE = { promising: 2000, otherwise: 4 };
/** The windows' sizes, each with how many vertices the graph may have left, and the share it must have lost. */
const WINDOWS = [
  { most: 6, leastLive: 0, mostLive: Infinity, leastShare: 0.05 },
  { most: 10, leastLive: 100, mostLive: 30_000, leastShare: 0.15 },
  { most: 14, leastLive: 200, mostLive: 8_000, leastShare: 0.15 },
] as const;
const SLICE_MILLISECONDS = 50;

export class Reducer {
  readonly removedBy: Record<string, number> = {};
  /** The graph's clock when each rule began its last sweep. */
  private readonly sweptAt = new Map<string, number>();
  private restedAt = now();

  constructor(
    private readonly graph: Graph,
    private readonly goesOn: () => boolean,
  ) {}

  async run(): Promise<void> {
    const { graph } = this;
    this.settle();
    for (let live = graph.countLive(), level = 0; live > 0 && this.goesOn(); ) {
      const before = live;
      if (level === 0) await this.cheapRound();
      if (this.isPromising(WINDOWS[level].leastShare)) await this.costlyRound(level);
      live = graph.countLive();
      level = before - live > WORTHWHILE_SHARE * before ? 0 : level + 1;
      if (level === WINDOWS.length || live < WINDOWS[level].leastLive || live > WINDOWS[level].mostLive) return;
    }
  }

  private async cheapRound(): Promise<void> {
    const { graph } = this;
    await this.sweep("dominant edges", (vertex) => mergeDominantEdge(graph, vertex));
    await this.sweep("triangles", (vertex) => mergeInTriangle(graph, vertex));
    await this.whole("twins", () => mergeTwins(graph));
    await this.whole("blocks", () => separateBlocks(graph));
    const patience = this.isPromising(WINDOWS[0].leastShare) ? PATIENCE.promising : PATIENCE.otherwise;
    await this.sweep("small pieces", (vertex) => foldPiece(graph, vertex), { patience, mostEdges: MOST_REACHED - 1 });
  }

  private async costlyRound(level: number): Promise<void> {
    const { graph } = this;
    if (level === 0) await this.whole("roof duality", () => fixByRoofDuality(graph, this.goesOn));
    const windows = new WindowRule(graph, WINDOWS[level].most);
    await this.sweep("windows", (vertex) => windows.mergeAround(vertex), {
      patience: PATIENCE.promising,
      key: `${level}`,
    });
  }

  private isPromising(leastShare: number): boolean {
    const removed = Object.values(this.removedBy).reduce((sum, count) => sum + count, 0);
    return this.graph.size > LARGE || removed >= leastShare * this.graph.size;
  }

  private settle(): void {
    const { graph } = this;
    graph.drain((vertex) => {
      if (!this.count("low degree", removeLowDegree(graph, vertex)))
        this.count("dominant edges", mergeDominantEdge(graph, vertex));
    }, this.goesOn);
  }

  private async sweep(
    name: string,
    rule: (vertex: number) => number,
    { patience = Infinity, mostEdges = Infinity, key = name } = {},
  ): Promise<void> {
    const { graph } = this;
    const since = this.sweptAt.get(key) ?? 0;
    this.sweptAt.set(key, graph.clock);
    for (let vertex = 0, failures = 0, tried = 0; vertex < graph.size && failures < patience; vertex++) {
      if (graph.degree[vertex] === 0 || graph.degree[vertex] > mostEdges || graph.changedAt[vertex] <= since) continue;
      if (tried++ % 16 === 0 && !(await this.mayGoOn())) return;
      failures = this.count(name, rule(vertex)) ? 0 : failures + 1;
      this.settle();
    }
  }

  private async whole(name: string, rule: () => number): Promise<void> {
    if (this.sweptAt.get(name) === this.graph.clock || !(await this.mayGoOn())) return;
    this.sweptAt.set(name, this.graph.clock);
    this.count(name, rule());
    this.settle();
  }

  /** Lets the event loop turn now and then, so that a request to stop can arrive. */
  private async mayGoOn(): Promise<boolean> {
    if (now() > this.restedAt + SLICE_MILLISECONDS) {
      await new Promise((resolve) => setImmediate(resolve));
      this.restedAt = now();
    }
    return this.goesOn();
  }

  private count(name: string, removed: number): boolean {
    if (removed > 0) this.removedBy[name] = (this.removedBy[name] ?? 0) + removed;
    return removed > 0;
  }
}
