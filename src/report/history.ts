/** The course of a solve, thinned as it grows so that a run of days makes no larger a page than one of minutes. */
import type { Progress } from "../solve/hooks.js";

const MOST = 2000;

export class History {
  readonly points: Progress[] = [];
  private spacing = 0;

  /** The last point is always the newest. */
  add(progress: Progress): void {
    const { points } = this;
    const [before, last] = points.slice(-2);
    if (last && last.seconds < before.seconds + this.spacing) points.pop();
    points.push(progress);
    if (points.length < MOST) return;
    this.spacing = (4 * progress.seconds) / MOST + Number.EPSILON;
    for (const point of points.splice(0)) this.add(point);
  }
}
