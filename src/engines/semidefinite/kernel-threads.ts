/** While a large root is bounded there is no other node to work on, so the idle cores join in its kernels. */
import { allowKernelThreads } from "../../../native/kernels.js";
import type { SearchContext } from "../../search/node-solver.js";
import { PARAMETERS } from "./parameters.js";

/** Returns whether any core joins. `stopSharingKernels` must follow. */
export function shareKernels(size: number, { idleCores }: Pick<SearchContext, "idleCores">): boolean {
  const { kernelThreads } = PARAMETERS;
  const count = size < kernelThreads.size ? 0 : Math.min(kernelThreads.most, idleCores?.() ?? 0);
  if (count > 0) allowKernelThreads(count);
  return count > 0;
}

export function stopSharingKernels(): void {
  allowKernelThreads(0);
}
