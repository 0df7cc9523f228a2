/** Small nodes without rows are quicker to enumerate than to bound: a Gray code, at well under a nanosecond a point. */
import type { Subproblem } from "../../bounds/subproblem.js";
import type { Solution } from "../../core/maxcut.js";
import { constrained } from "../../native/constrained.js";

/** In one call, which then takes milliseconds. A proof's leaf may have no more. */
export const MOST_ENUMERATED = 24;
/** In units of about a nanosecond. */
export const WORK_PER_POINT = 0.15;

/** A best point, with `s_0 = 1`; undefined if the subproblem has rows, or more than `MOST_ENUMERATED` vertices. */
export function enumerate({ size, constant, weights, rows }: Subproblem): Solution | undefined {
  if (size > MOST_ENUMERATED || rows.lower.length > 0) return undefined;
  const spins = new Int8Array(size);
  return { value: constant + constrained().enumerate(size, weights, spins), spins };
}

/** The same for up to 31 vertices more, without rows. Yields the best point so far after each choice of the last vertices' spins. */
export function* enumerateInSlices({ size, constant, weights, rows }: Subproblem): Generator<Solution> {
  const free = Math.min(size, MOST_ENUMERATED);
  const slice = new Float64Array(free * free);
  for (let i = 0; i < free; i++) slice.set(weights.subarray(i * size, i * size + free), i * free);
  const spins = new Int8Array(size).fill(1);
  let best: Solution | undefined;
  for (let code = 0; code < 2 ** (size - free); code++) {
    for (let v = free; v < size; v++) spins[v] = (code >>> (v - free)) & 1 ? -1 : 1;
    let fixed = constant;
    for (let i = 1; i < free; i++) slice[i] = weights[i];
    for (let v = free; v < size; v++) {
      fixed += weights[v * size] * spins[v];
      for (let u = free; u < v; u++) fixed += weights[v * size + u] * spins[u] * spins[v];
      for (let i = 1; i < free; i++) slice[i] += weights[v * size + i] * spins[v];
    }
    for (let i = 1; i < free; i++) slice[i * free] = slice[i];
    const found = enumerate({ size: free, constant: fixed, weights: slice, rows }) as Solution;
    spins.set(found.spins);
    if (!best || found.value > best.value) best = { value: found.value, spins: spins.slice() };
    yield best;
  }
}
