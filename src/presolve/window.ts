/**
 * Dead-end elimination (Desmet and others, 1992) on a window of a few strongly coupled vertices. A pattern of the window
 * is dominated if another gains more inside than the flipped vertices' outside edges could lose. Vertices that keep the same
 * relation in every undominated pattern are tied. One distance transform on the cube of patterns tests all pairs of them at
 * once. The dominant edge and the triangle are the windows of two and three; larger ones reduce spin glasses.
 */
import { type Graph, NONE } from "./graph.js";

const PARAMETERS = {
  /** A vertex with more edges may join a window, but is not scanned. Edges between two of them count as outside. */
  mostScanned: 512,
};

/** Values under this stay exact in doubles through the sums of the distance transform. */
const MOST_EXACT = 2 ** 50;

export class WindowRule {
  /** For each vertex, the weight that joins it to the window. */
  private readonly coupling: number[] = [];
  private readonly values: Float64Array;
  private readonly reach: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly most: number,
  ) {
    this.values = new Float64Array(1 << (most - 1));
    this.reach = new Float64Array(1 << (most - 1));
  }

  /** Returns the number of vertices removed. */
  mergeAround(seed: number): number {
    const { graph } = this;
    if (this.isDiffuse(seed)) return 0;
    const members = this.grow(seed);
    const weights = this.weightsAmong(members);
    const outside = members.map((vertex, i) =>
      weights[i].reduce((strength, w) => strength - Math.abs(w), graph.strength[vertex]),
    );
    if (members.every((vertex, i) => 2 * outside[i] > graph.strength[vertex])) return 0;
    const agreements = this.agreements(weights, outside);
    let removed = 0;
    for (let i = 0; i < members.length; i++) {
      const j = agreements.findIndex(({ same, opposite }, k) => k > i && ((same | opposite) >> i) & 1);
      if (j < 0) continue;
      graph.merge(members[i], members[j], (agreements[j].same >> i) & 1 ? 1 : -1);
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

  private weightsAmong(members: readonly number[]): number[][] {
    const { graph } = this;
    const weights = members.map(() => members.map(() => 0));
    for (const [i, vertex] of members.entries()) {
      for (let arc = this.firstArc(vertex); arc !== NONE; arc = graph.next[arc]) {
        const j = members.indexOf(graph.target[arc]);
        if (j >= 0) weights[i][j] = weights[j][i] = graph.weight[arc >> 1];
      }
    }
    return weights;
  }

  private firstArc(vertex: number): number {
    return this.graph.degree[vertex] > PARAMETERS.mostScanned ? NONE : this.graph.first[vertex];
  }

  /**
   * For each member, the members that are the same as it, or opposite, in every undominated pattern. Bit `i` of a pattern is
   * set when member `i` differs from the last, so flipping the last complements the pattern.
   */
  private agreements(weights: readonly number[][], outside: readonly number[]): { same: number; opposite: number }[] {
    const { values, reach } = this;
    const last = outside.length - 1;
    const count = 1 << last;
    // Among patterns of equal worth the lowest is kept, where the weights leave digits to spare for saying so.
    const inside = weights.flat().reduce((sum, w) => sum + Math.abs(w), 0);
    const breaksTies = inside * count < MOST_EXACT;
    const scale = breaksTies ? 2 * count : 1;
    tabulate(weights, scale, values, reach);
    if (breaksTies) for (let x = 0; x < count; x++) values[x] -= x;
    reach.set(values);
    for (let i = 0; i <= last; i++) {
      if (outside[i] <= inside) spread(reach, count, i < last ? 1 << i : count - 1, 2 * scale * outside[i]);
    }
    const agreements = outside.map(() => ({ same: -1, opposite: -1 }));
    for (let x = 0; x < count; x++) {
      if (reach[x] > values[x]) continue;
      for (let i = 0; i <= last; i++) {
        const alike = (x >> i) & 1 ? x : ~x;
        agreements[i].same &= alike;
        agreements[i].opposite &= ~alike;
      }
    }
    return agreements;
  }
}

/** Each pattern's value, less that of pattern 0, times `scale`. Each member doubles the table. */
function tabulate(weights: readonly number[][], scale: number, values: Float64Array, gains: Float64Array): void {
  values[0] = 0;
  for (let i = 0; i < weights.length - 1; i++) {
    gains[0] = -2 * scale * weights[i].reduce((sum, w) => sum + w, 0);
    for (let j = 0; j < i; j++) {
      const change = 4 * scale * weights[i][j];
      for (let x = 0; x < 1 << j; x++) gains[x + (1 << j)] = gains[x] + change;
    }
    for (let x = 0; x < 1 << i; x++) values[x + (1 << i)] = values[x] + gains[x];
  }
}

/** Lets each pattern reach the value of the one that differs by `flip`, at a cost. Branches here would be mispredicted. */
function spread(reach: Float64Array, count: number, flip: number, cost: number): void {
  const highest = 1 << (31 - Math.clz32(flip));
  for (let x = 0; x < count; x = ((x | highest) + 1) & ~highest) {
    const own = reach[x];
    const other = reach[x ^ flip];
    const gain = other - cost - own;
    const otherGain = own - cost - other;
    reach[x] = own + (gain + Math.abs(gain)) / 2;
    reach[x ^ flip] = other + (otherGain + Math.abs(otherGain)) / 2;
  }
}
