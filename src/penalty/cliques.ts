/**
 * Rows whose coefficients are 1 or -1: one-hot, at-most-one and cardinality rows. Each is a clique of nearly equal
 * couplings, and where rows overlap their couplings add up. A clique is grown from an edge at that edge's level, by
 * peeling off the common neighbours that fit least. The heaviest cliques are subtracted first, which uncovers others.
 */
import type { Couplings, Square } from "./couplings.js";

const PARAMETERS = {
  /** Couplings from this share of the seed's level join a clique. Its own level is the median of those under the second. */
  level: { least: 0.7, most: 1.4 },
  /** A clique that a vertex could join at this share of the level is part of something else. */
  maximalAt: 0.5,
  /** Pairs in several rows are above the level, so only this share must be this near to it. */
  even: { share: 0.4, within: 0.1 },
  /** The objective may make a clique less even, if no other vertex is coupled to more than this share of it. */
  isolated: 0.5,
  /** A vertex's seeds go down to this share of its strongest coupling, */
  weakestSeed: 1 / 8,
  /** and at each level it may visit so many arcs for each of its own, and so many more. */
  visits: { perArc: 30, fixed: 200 },
  mostPasses: 12,
  /** A pass ends after so many vertices in a row that have couplings and are in no clique. */
  mostBarren: 16,
  /** A lone pair is a row only if it is this many times as strong as the other couplings of its ends. */
  pairOverOthers: 3,
} as const;

/** Subtracts the squares that it finds. */
export function cliqueSquares(couplings: Couplings, isOver: () => boolean): Square[] {
  const squares: Square[] = [];
  const search = new CliqueSearch(couplings);
  for (let pass = 0, before = -1; pass < PARAMETERS.mostPasses && squares.length > before; pass++) {
    before = squares.length;
    const totalOf = ({ vertices, weight }: Square): number => weight * vertices.length * (vertices.length - 1);
    const candidates = search.candidates(isOver).sort((a, b) => totalOf(b) - totalOf(a));
    for (const square of candidates) {
      if (!isStillHeld(couplings, square)) continue;
      couplings.subtract(square);
      squares.push(square);
    }
    // No model has as many rows as bits. These are the chance cliques of a graph, which further passes would only grind down.
    if (Math.max(squares.length, candidates.length) >= couplings.size - 1) break;
  }
  return [...squares, ...lonePairs(couplings)];
}

function isStillHeld(couplings: Couplings, square: Square): boolean {
  let isHeld = true;
  couplings.forEachArc(square, (arc, product) => {
    isHeld &&= couplings.q[arc] * product >= 2 * square.weight * PARAMETERS.maximalAt;
  });
  return isHeld;
}

function lonePairs(couplings: Couplings): Square[] {
  const { size, start, neighbour, q } = couplings;
  const squares: Square[] = [];
  for (let u = 0; u < size; u++) {
    const level = couplings.strongest(u);
    if (level === 0) continue;
    let arc = start[u];
    while (Math.abs(q[arc]) < level) arc++;
    const v = neighbour[arc];
    const others = Math.max(
      couplings.strongest(u, (x) => x !== v),
      couplings.strongest(v, (x) => x !== u),
    );
    if (u < v && q[arc] >= PARAMETERS.pairOverOthers * others)
      squares.push({ vertices: [u, v], coefficients: [1, 1], weight: level / 2 });
  }
  for (const square of squares) couplings.subtract(square);
  return squares;
}

class CliqueSearch {
  /** The coefficient of each vertex of the clique that is being grown, and else 0. */
  private readonly sign: Int8Array;
  private readonly count: Int32Array;
  private visits = 0;
  /** The most members that another vertex was coupled to, in the last `join`. */
  private mostJoined = 0;

  constructor(private readonly couplings: Couplings) {
    this.sign = new Int8Array(couplings.size);
    this.count = new Int32Array(couplings.size);
  }

  /** They may share edges. */
  candidates(isOver: () => boolean): Square[] {
    const { couplings } = this;
    const { size, start, q } = couplings;
    const squares: Square[] = [];
    const isCovered = new Uint8Array(q.length);
    const degreeOf = (v: number): number => start[v + 1] - start[v];
    const cliquesAt = new Map<number, number>();
    // More cliques than bits are those of conflicts. Among those, only bits that are alike can make a row.
    const isHopeless = (u: number, arc: number): boolean =>
      (cliquesAt.get(Math.abs(q[arc])) ?? 0) > size && degreeOf(u) !== degreeOf(couplings.neighbour[arc]);
    for (let u = 0, barren = 0; u < size && barren < PARAMETERS.mostBarren && !isOver(); u++) {
      const least = PARAMETERS.weakestSeed * couplings.strongest(u);
      const seeds: number[] = [];
      for (let arc = start[u]; arc < start[u + 1]; arc++)
        if (!isCovered[arc] && Math.abs(q[arc]) > least && !isHopeless(u, arc)) seeds.push(arc);
      let [level, limit] = [Infinity, 0];
      for (const arc of seeds.sort((a, b) => Math.abs(q[b]) - Math.abs(q[a]))) {
        if (Math.abs(q[arc]) < PARAMETERS.level.least * level) {
          level = Math.abs(q[arc]);
          limit = this.visits + PARAMETERS.visits.fixed + PARAMETERS.visits.perArc * degreeOf(u);
        }
        const square = isCovered[arc] || this.visits > limit ? undefined : this.grownFrom(u, arc);
        if (!square) continue;
        squares.push(square);
        cliquesAt.set(2 * square.weight, (cliquesAt.get(2 * square.weight) ?? 0) + 1);
        couplings.forEachArc(square, (inside) => {
          isCovered[inside] = 1;
        });
      }
      if (least > 0) barren = isCovered.subarray(start[u], start[u + 1]).includes(1) ? 0 : barren + 1;
    }
    return squares;
  }

  private grownFrom(u: number, seed: number): Square | undefined {
    const { sign, couplings } = this;
    const level = Math.abs(couplings.q[seed]);
    const least = PARAMETERS.level.least * level;
    const v = couplings.neighbour[seed];
    [sign[u], sign[v]] = [1, Math.sign(couplings.q[seed])];
    const vertices = this.peeled([u, v, ...this.join([u, v], least)], least);
    for (let grows = vertices.length > 2; grows; ) {
      const joined = this.join(vertices, least);
      for (const x of joined.slice(1)) sign[x] = 0;
      grows = joined.length > 0;
      if (grows) vertices.push(joined[0]);
    }
    const weaker = vertices.length > 2 ? this.join(vertices, PARAMETERS.maximalAt * level) : [];
    const isIsolated = this.mostJoined <= PARAMETERS.isolated * vertices.length;
    const coefficients = vertices.map((x) => sign[x]);
    for (const x of [...vertices, ...weaker]) sign[x] = 0;
    if (vertices.length <= 2 || weaker.length > 0) return undefined;
    const atLevel: number[] = [];
    couplings.forEachArc({ vertices, coefficients }, (arc, product) => {
      if (couplings.q[arc] * product <= PARAMETERS.level.most * level) atLevel.push(couplings.q[arc] * product);
    });
    const median = Float64Array.from(atLevel).sort()[atLevel.length >> 1];
    const even = atLevel.filter((q) => Math.abs(q / median - 1) <= PARAMETERS.even.within).length;
    const arcs = vertices.length * (vertices.length - 1);
    const isRow = even >= PARAMETERS.even.share * arcs || (isIsolated && atLevel.length === arcs);
    return isRow ? { vertices, coefficients, weight: median / 2 } : undefined;
  }

  /** The vertices that are coupled to all the members, by at least so much and with fitting signs. They get their signs. */
  private join(members: readonly number[], least: number): number[] {
    const { sign, count } = this;
    const { start, neighbour, q } = this.couplings;
    const touched: number[] = [];
    for (const member of members) {
      this.visits += start[member + 1] - start[member];
      for (let arc = start[member]; arc < start[member + 1]; arc++) {
        const x = neighbour[arc];
        if (Math.abs(q[arc]) < least || sign[x] !== 0) continue;
        if (count[x] === 0) touched.push(x);
        count[x] += q[arc] * sign[member] > 0 ? 1 : -1;
      }
    }
    const joined = touched.filter((x) => Math.abs(count[x]) === members.length);
    this.mostJoined = touched.reduce((most, x) => Math.max(most, Math.abs(count[x])), 0);
    for (const x of joined) sign[x] = Math.sign(count[x]);
    for (const x of touched) count[x] = 0;
    return joined;
  }

  /** Removes the vertex with the fewest fitting couplings until a clique is left. */
  private peeled(vertices: number[], least: number): number[] {
    const { sign, count } = this;
    const { start, neighbour, q } = this.couplings;
    const countAround = (v: number, change: number): void => {
      this.visits += start[v + 1] - start[v];
      for (let arc = start[v]; arc < start[v + 1]; arc++)
        if (q[arc] * sign[v] * sign[neighbour[arc]] >= least) count[neighbour[arc]] += change;
    };
    if (vertices.length <= 3) return vertices;
    for (const v of vertices) countAround(v, 1);
    for (;;) {
      const worst = vertices.reduce((a, b) => (count[b] < count[a] ? b : a));
      if (count[worst] >= vertices.length - 1) break;
      countAround(worst, -1);
      [sign[worst], count[worst]] = [0, 0];
      vertices.splice(vertices.indexOf(worst), 1);
    }
    for (const v of vertices) count[v] = 0;
    return vertices;
  }
}
