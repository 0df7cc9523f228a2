/**
 * Dead-end elimination (Desmet and others, 1992) on a window of a few strongly coupled vertices. A pattern of the window
 * is dominated if another gains more inside than the flipped vertices' outside edges could lose. Vertices that keep the same
 * relation in every undominated pattern are tied. The dominant edge and the triangle are the windows of two and three; larger
 * ones reduce spin glasses.
 */
import { windowTies } from "../../native/window.js";
import { type Graph, NONE } from "./graph.js";

const PARAMETERS = {
  /** A vertex with more edges may join a window, but is not scanned. Edges between two of them count as outside. */
  mostScanned: 512,
};

export class WindowRule {
  /** For each vertex, the weight that joins it to the window. */
  private readonly coupling: number[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly most: number,
  ) {}

  /** Returns the number of vertices removed. */
  mergeAround(seed: number): number {
    const { graph } = this;
    if (this.isDiffuse(seed)) return 0;
    const members = this.grow(seed);
    const count = members.length;
    const weights = this.weightsAmong(members);
    const outside = members.map((vertex, i) => {
      let strength = graph.strength[vertex];
      for (let j = 0; j < count; j++) strength -= Math.abs(weights[i * count + j]);
      return strength;
    });
    if (members.every((vertex, i) => 2 * outside[i] > graph.strength[vertex])) return 0;
    let removed = 0;
    for (const [i, literal] of windowTies(weights, new Float64Array(outside)).entries()) {
      if (literal < 0) continue;
      graph.merge(members[i], members[literal >> 1], literal & 1 ? -1 : 1);
      removed++;
    }
    return removed;
  }

  /** Whether no window could hold half of the vertex's weight, as in a dense graph. Better seeds have their own turn. */
  private isDiffuse(vertex: number): boolean {
    const { graph } = this;
    let heaviest = 0;
    for (let arc = this.firstArc(vertex); arc !== NONE; arc = graph.next[arc])
      heaviest = Math.max(heaviest, Math.abs(graph.weight[arc >> 1]));
    return 2 * (this.most - 1) * heaviest < graph.strength[vertex];
  }

  /** Takes in the vertex most strongly joined to the window, again and again. The last member has the most edges. */
  private grow(seed: number): number[] {
    const { graph, coupling } = this;
    while (coupling.length < graph.size) coupling.push(0);
    const members: number[] = [];
    const touched = [seed];
    for (let vertex = seed; vertex !== NONE && members.push(vertex) < this.most; ) {
      coupling[vertex] = -Infinity;
      for (let arc = this.firstArc(vertex); arc !== NONE; arc = graph.next[arc]) {
        if (coupling[graph.target[arc]] === 0) touched.push(graph.target[arc]);
        coupling[graph.target[arc]] += Math.abs(graph.weight[arc >> 1]);
      }
      vertex = NONE;
      let strongest = 0;
      for (const other of touched) {
        if (coupling[other] <= strongest) continue;
        strongest = coupling[other];
        vertex = other;
      }
    }
    for (const vertex of touched) coupling[vertex] = 0;
    return members.sort((u, v) => graph.degree[u] - graph.degree[v]);
  }

  private weightsAmong(members: readonly number[]): Float64Array {
    const { graph } = this;
    const count = members.length;
    const weights = new Float64Array(count * count);
    for (let i = 0; i < count; i++) {
      for (let arc = this.firstArc(members[i]); arc !== NONE; arc = graph.next[arc]) {
        const j = members.indexOf(graph.target[arc]);
        if (j >= 0) weights[i * count + j] = weights[j * count + i] = graph.weight[arc >> 1];
      }
    }
    return weights;
  }

  private firstArc(vertex: number): number {
    return this.graph.degree[vertex] > PARAMETERS.mostScanned ? NONE : this.graph.first[vertex];
  }
}
