/**
 * Shaving (Martin and Shmoys, 1996): confine an operation to one end of its window, and if propagation then fails,
 * cut that end off. Bisection finds how much can go.
 */
import type { Pausing } from "../../../core/pausing.js";
import type { Shop } from "./shop.js";
import { HEAD, SIDES, type Side, TAIL, Windows } from "./windows.js";

const PARAMETERS = {
  /** Later passes gain little, and with long durations they could go on gaining little for a long time. */
  passes: 12,
};

/** The windows after propagation alone; undefined if that proves that no schedule ends by the horizon. */
export function propagated(shop: Shop, horizon: number): Windows | undefined {
  const windows = new Windows(shop, horizon);
  return shop.duration.every((_, o) => windows.slack(o) >= 0) && windows.propagate() ? windows : undefined;
}

/** The windows after shaving; undefined if that proves that no schedule ends by the horizon. */
export function* shaved(shop: Shop, horizon: number): Pausing<Windows | undefined> {
  const windows = propagated(shop, horizon);
  if (!windows) return undefined;
  for (let pass = 0, before = -1; pass < PARAMETERS.passes && windows.mark() !== before; pass++) {
    before = windows.mark();
    for (const o of shop.duration.keys()) {
      for (const side of SIDES) {
        const cut = yield* impossibleStarts(windows, side, o);
        if (cut > 0 && !(windows.raise(side, o, windows.margin[side][o] + cut) && windows.propagate()))
          return undefined;
      }
    }
  }
  return windows;
}

/** How many of the operation's starts, counted from one end of its window, can be refuted together. */
function* impossibleStarts(windows: Windows, side: Side, o: number): Pausing<number> {
  const other = side === HEAD ? TAIL : HEAD;
  const starts = windows.slack(o) + 1;
  let [refuted, open] = [0, starts];
  while (refuted + 1 < open) {
    const count = refuted === 0 ? 1 : Math.floor((refuted + open) / 2);
    const mark = windows.mark();
    if (windows.raise(other, o, windows.margin[other][o] + starts - count) && windows.propagate()) open = count;
    else refuted = count;
    windows.undo(mark);
    yield;
  }
  return refuted;
}
