/** The entry for `import`: src/index.ts, compiled first if npm ran no scripts. */
import { compileIfMissing } from "./compile.cjs";

compileIfMissing();

export const { InputError, Model, ProofError, SetupError, evaluate, heuristic, readModel, solve, verify } =
  await import("../dist/src/index.js");
