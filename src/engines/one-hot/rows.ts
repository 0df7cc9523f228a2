/** Recognises a problem whose bits are shared out among one-hot rows, as in assignments and colourings. */
import type { MaxCut } from "../../../core/maxcut.js";
import type { OneHotRows } from "../../../native/one-hot.js";

/** Each level of the search holds a matrix of all pairs, and each knapsack a weight for every bit. */
const LIMITS = { bits: 1200, knapsacks: 200 };

/** Undefined unless every other row only limits a sum of positive weights. */
export function oneHotRowsOf({ size, rows }: MaxCut): OneHotRows | undefined {
  const bits = size - 1;
  if (bits > LIMITS.bits || rows.from.some((vertex) => vertex !== 0)) return undefined;
  const oneHot: Int32Array[] = [];
  const knapsacks: OneHotRows["knapsacks"][number][] = [];
  for (let r = 0; r < rows.lower.length; r++) {
    const members = rows.to.slice(rows.start[r], rows.start[r + 1]).map((vertex) => vertex - 1);
    const signed = rows.weight.subarray(rows.start[r], rows.start[r + 1]);
    const sign = Math.sign(signed[0]);
    if (members.length === 0 || signed.some((w) => sign * w < 0)) return undefined;
    // The row's value is the sum of its weights, less twice that of the set bits'.
    const total = signed.reduce((sum, w) => sum + w, 0);
    const [least, most] = [rows.lower[r], rows.upper[r]]
      .map((side) => (sign * (total - side)) / 2)
      .sort((a, b) => a - b);
    if (least > 0) {
      if (signed.some((w) => sign * w !== least) || most >= 2 * least) return undefined;
      oneHot.push(members.sort());
    } else if (most < sign * total) {
      if (knapsacks.length === LIMITS.knapsacks) return undefined;
      const weights = new Float64Array(bits);
      for (const [k, bit] of members.entries()) weights[bit] = sign * signed[k];
      knapsacks.push({ weights, capacity: Math.floor(most) });
    }
  }
  const groups = partitionFrom(oneHot, bits) ?? partitionFrom(oneHot.toReversed(), bits);
  return groups && { bits, rows: [...new Set([...groups, ...oneHot])], groups: groups.length, knapsacks };
}

function partitionFrom(rows: readonly Int32Array[], bits: number): Int32Array[] | undefined {
  const isCovered = new Uint8Array(bits);
  const groups = rows.filter((row) => {
    if (row.some((bit) => isCovered[bit] === 1)) return false;
    for (const bit of row) isCovered[bit] = 1;
    return true;
  });
  return groups.length === 0 || isCovered.includes(0) ? undefined : groups;
}
