import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These replace modules, so they get processes that no other file shares. */
const MOCKING = ["test/solve/debug-solution.test.ts"];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "tests", include: ["test/**/*.test.ts"], exclude: MOCKING } },
      { extends: true, test: { name: "mocking", include: MOCKING } },
    ],
    setupFiles: ["test/support/breathe.ts"],
    // The default leaves one core idle, which of two is half.
    maxWorkers: availableParallelism(),
    // Loading the sources anew for each file, and compiling them again, would take a third of the time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
