/** The greatest value of a small node's objective, rows ignored, by trying every point. */
import { demand } from "./error.js";
import type { System } from "./system.js";

const MAX_VERTICES = 24;
/** The points of this many vertices are tabulated, so that each point of the node costs two additions. */
const TABULATED = 10;

export function enumeratedBound({ size, constant, start, from, to, weight, lower }: System): number {
  demand(size <= MAX_VERTICES, `it has ${size} vertices, and at most ${MAX_VERTICES} may be enumerated`);
  const objective = lower.length;
  const inner = Math.min(size >> 1, TABULATED);
  /** Bit `v` of a point is set when `s_v = -1`. The last vertex stays at 1, as `-s` is the same point as `s`. */
  const signed = (t: number, point: number): number =>
    ((point >> from[t]) ^ (point >> to[t])) & 1 ? -weight[t] : weight[t];
  const table = new Float64Array(1 << inner);
  const outer: number[] = [];
  for (let t = start[objective]; t < start[objective + 1]; t++) {
    if (to[t] >= inner) outer.push(t);
    else for (let point = 0; point < table.length; point++) table[point] += signed(t, point);
  }
  const fields = new Float64Array(inner);
  const rest = new Float64Array(table.length);
  let best = -Infinity;
  for (let high = 0; high < 1 << (size - 1); high += table.length) {
    fields.fill(0);
    rest[0] = constant[objective];
    for (const t of outer) {
      rest[0] += signed(t, high);
      if (from[t] < inner) fields[from[t]] += signed(t, high);
    }
    for (let v = 0; v < inner; v++)
      for (let low = 0; low < 1 << v; low++) rest[low + (1 << v)] = rest[low] - 2 * fields[v];
    for (let low = 0; low < table.length; low++) if (rest[low] + table[low] > best) best = rest[low] + table[low];
  }
  return best;
}
