/** Terms listed by vertex, for the few methods that look past the gains of single flips. */
export interface Adjacency {
  /** The arcs of vertex `v` run from `start[v]` up to `start[v + 1]`. */
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  /** The index of each arc's term. */
  readonly term: Int32Array;
}

export function adjacencyOf(size: number, { from, to }: { from: Int32Array; to: Int32Array }): Adjacency {
  const start = new Int32Array(size + 2);
  for (const ends of [from, to]) for (let t = 0; t < ends.length; t++) start[ends[t] + 2]++;
  for (let v = 2; v < start.length; v++) start[v] += start[v - 1];
  const neighbour = new Int32Array(2 * from.length);
  const term = new Int32Array(2 * from.length);
  for (let t = 0; t < from.length; t++) {
    const forth = start[from[t] + 1]++;
    const back = start[to[t] + 1]++;
    neighbour[forth] = to[t];
    neighbour[back] = from[t];
    term[forth] = term[back] = t;
  }
  return { start, neighbour, term };
}
