import type { Bound } from "../../bounds/relaxation.js";
import type { BoundName } from "./job.js";

const LOADERS: Record<BoundName, () => Promise<{ readonly bound: Bound }>> = {
  "low-rank": () => import("../../bounds/low-rank/index.js"),
  bundle: () => import("../../bounds/bundle/index.js"),
  "quasi-newton": () => import("../../bounds/quasi-newton/index.js"),
};

export async function loadBound(name: BoundName): Promise<Bound> {
  return (await LOADERS[name]()).bound;
}
