import { afterEach, expect, test } from "vitest";
import { safeBound } from "../../bounds/certify.js";
import { bound } from "../../bounds/low-rank/index.js";
import { activeKernels, allowKernelThreads, availableKernels, useKernels } from "../../native/kernels.js";
import { randomProblem } from "../heuristics/support.js";
import { optionsOf, rootOf } from "../support/relaxation.js";

const fastest = activeKernels();
afterEach(() => {
  allowKernelThreads(0);
  useKernels(fastest);
});

test.each(availableKernels())("threads within the %s kernels change no bit of a certificate", (kernels) => {
  useKernels(kernels);
  const maxcut = randomProblem(1, 301, 0.05, 9);
  const problem = rootOf(maxcut);
  // The first run may take over the memory, and so the kernels, of an earlier test's relaxation.
  const [, alone, ...shared] = [0, 0, 3, 1].map((threads) => {
    allowKernelThreads(threads);
    const relaxation = bound(problem, optionsOf());
    for (let round = 0; round < 3; round++) relaxation.advance(-Infinity);
    return safeBound(problem, relaxation.multipliers(), 2);
  });
  expect(alone.cuts.multipliers.length).toBeGreaterThan(1000);
  for (const certificate of shared) expect(certificate).toEqual(alone);
});
