/**
 * The best diagonal for given multipliers of cuts and rows. With those fixed, what is left is a basic relaxation, which
 * a factor of small rank solves in a few cheap steps. Where rows weigh unevenly on the vertices, a few of them would
 * otherwise decide the common shift of all.
 */
import type { Random } from "../core/random.js";
import { DualMatrix } from "../native/dual-matrix.js";
import { Lagrangian } from "../native/lagrangian.js";
import type { Multipliers } from "./multipliers.js";
import type { Factor } from "./relaxation.js";
import type { Subproblem } from "./subproblem.js";

const PARAMETERS = { rank: 16, noise: 0.02, steps: 100, memory: 4 };

let workspace: { readonly matrix: DualMatrix; readonly inner: Lagrangian } | undefined;

/** For a dense node, from a random projection of its relaxation's factor. Like any diagonal, it is only a proposal. */
export function bestDiagonal(
  problem: Subproblem,
  multipliers: Multipliers,
  factor: Factor,
  random: Random,
): Float64Array {
  const { size } = problem;
  const { rank, noise, steps, memory } = PARAMETERS;
  workspace ??= { matrix: new DualMatrix(), inner: new Lagrangian() };
  const { matrix, inner } = workspace;
  matrix.form(problem, multipliers);
  // The inner problem counts each pair once, and `s'Ms` twice.
  const scale = 2 * inner.load(size, matrix.entries());
  const values = new Float32Array(size * rank);
  for (let q = 0; q < factor.rank; q++) {
    const [column, sign] = [q % rank, 2 * random.below(2) - 1];
    for (let v = 0; v < size; v++) values[v * rank + column] += sign * factor.values[v * factor.rank + q];
  }
  inner.setFactor(values, rank, rank);
  inner.perturb(noise, random.seed());
  inner.improve(steps, { memory, cutPenalty: 1, rowPenalty: 1 }, Infinity);
  return inner.diagonal().map((y) => y * scale);
}
