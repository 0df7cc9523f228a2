/** The relaxations by name, each loaded only when it is used. */
import type { BoundModule } from "../../../bounds/relaxation.js";
import type { BoundName } from "../common/options.js";

const LOADERS: Record<BoundName, () => Promise<BoundModule>> = {
  "low-rank": () => import("../../../bounds/low-rank/index.js"),
  bundle: () => import("../../../bounds/bundle/index.js"),
  "quasi-newton": () => import("../../../bounds/quasi-newton/index.js"),
};

export function loadBound(name: BoundName): Promise<BoundModule> {
  return LOADERS[name]();
}
