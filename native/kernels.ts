import { addon } from "./addon.js";

export type KernelName = "baseline" | "avx2" | "avx512";

interface Part {
  availableKernels(): KernelName[];
  activeKernels(): KernelName;
  useKernels(name: KernelName): void;
  allowKernelThreads(count: number): void;
}

/** The instruction sets that this processor can run, slowest first. */
export function availableKernels(): KernelName[] {
  return addon<Part>().availableKernels();
}

/** The fastest available, unless `BIQSOLVE_KERNELS` names a slower one. */
export function activeKernels(): KernelName {
  return addon<Part>().activeKernels();
}

/** For tests: switches the calling thread. Native objects that already exist keep the kernels that they began with. */
export function useKernels(name: KernelName): void {
  addon<Part>().useKernels(name);
}

/** Lets the calling thread's kernels share their loops on large matrices with so many further threads. */
export function allowKernelThreads(count: number): void {
  addon<Part>().allowKernelThreads(count);
}
