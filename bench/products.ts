/**
 * The cost of one evaluation of the low-rank bound, and how near its two matrix products come to the processor's peak:
 * `npm run bench -- products`. Each size is the root of a generated QUBO after twenty rounds. The products are then
 * timed alone at that rank, beside a loop of multiply-adds in registers. Padding does not count as useful work.
 */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { bound } from "../bounds/low-rank/index.js";
import { TUNING } from "../bounds/low-rank/tuning.js";
import { restrict } from "../bounds/subproblem.js";
import { partitionOf } from "../core/merges.js";
import { tuned } from "../core/parameters.js";
import { Random } from "../core/random.js";
import { compile, compilerFlags, simdFlags } from "../native/build.js";
import { activeKernels } from "../native/kernels.js";
import { Lagrangian } from "../native/lagrangian.js";
import { PACKAGE_FOLDER } from "../native/paths.js";
import { generate } from "../src/problems/generators/index.js";
import { encode } from "../src/reformulate/encode.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

export async function run(): Promise<void> {
  const program = join(scratchFolder(), "products");
  const sources = ["bench/products.cc", "native/src/low_rank/products.simd.cc", "native/src/core/parallel.cc"].map(
    (path) => join(PACKAGE_FOLDER, path),
  );
  await compile(process.env.CXX || "c++", [...compilerFlags(), ...simdFlags(activeKernels()), ...sources], program);
  console.log(`${activeKernels()} kernels\n`);
  const printRow = startTable([
    "Variables",
    "Rank",
    "Cuts",
    "Evaluation (µs)",
    "Peak (GFLOP/s)",
    "`VV'` (%)",
    "`MV` (%)",
    "`VV'` in 16 bits (%)",
    "`MV` in 16 bits (%)",
  ]);
  for (const variables of [100, 200, 300, 400, 500]) {
    const { size, rank, cuts, microseconds } = evaluation(variables);
    const rates = execFileSync(program, [String(size), String(rank)], { encoding: "utf8" });
    const [peak, ...products] = rates.split(" ").map(Number);
    printRow([variables, rank, cuts, microseconds, 2e-9 * peak, ...products.map((rate) => (100 * rate) / peak)]);
  }
}

function evaluation(variables: number): { size: number; rank: number; cuts: number; microseconds: number } {
  const { maxcut } = encode(generate("billionnet-elloumi", { size: variables }));
  const problem = restrict(maxcut, partitionOf(maxcut.size, []));
  const options = { random: new Random(1), useCuts: true, tuning: {}, timeLeft: () => Infinity, notice: () => {} };
  const relaxation = bound(problem, { ...options, aim: "converge" });
  for (let round = 0; round < 20; round++) relaxation.advance(-Infinity);
  const { factor, cuts } = relaxation.warmStart();
  const tuning = tuned(TUNING, {});
  const inner = new Lagrangian();
  inner.setCuts(cuts, 2 / inner.load(problem.size, problem.weights));
  inner.setFactor(factor.values, factor.rank, factor.rank + tuning.spareRank);
  const times = Array.from({ length: 15 }, (_, seed) => {
    inner.perturb(tuning.noise, seed);
    const start = performance.now();
    const { evaluations } = inner.improve(20, tuning, Infinity);
    return (1000 * (performance.now() - start)) / evaluations;
  });
  return { size: problem.size, rank: inner.rank, cuts: cuts.multipliers.length, microseconds: median(times) };
}
