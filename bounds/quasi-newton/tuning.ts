/** The keys of BiqCrunch's parameter file that steer its bound and rounding, with its defaults. `centreAlpha` and `largestCut` are ours. */
import { count, flag, integer, real } from "../../core/parameters.js";

export const TUNING = {
  alpha0: real(0.1, 1e-12, 1e12, "first value of the regularisation alpha"),
  scaleAlpha: real(0.5, 0, 1, "factor by which alpha shrinks"),
  minAlpha: real(5e-5, 0, 1e12, "least value of alpha"),
  centreAlpha: real(
    0.01,
    0,
    1e12,
    "alpha stops here, and each round is centred on the last; 0 gives the published bound",
  ),
  tol0: real(0.1, 0, 1e12, "first tolerance of the quasi-Newton method"),
  scaleTol: real(0.95, 0, 1, "factor by which the tolerance shrinks"),
  minTol: real(0.01, 0, 1e12, "least tolerance"),
  nitermax: count(2000, 1, "most quasi-Newton steps in a round"),
  minNiter: count(12, 0, "rounds before the forecast may end a node"),
  maxNiter: count(100, 1, "most rounds"),
  maxNAiter: count(50, 1, "most rounds at one alpha"),
  scaling: flag(1, "scale the rows to unit norm"),
  withCuts: flag(1, "separate cuts"),
  gapCuts: real(-0.05, -2, 0, "minus the least violation of a new cut"),
  cuts: count(500, 0, "most new cuts of each size in a round"),
  minCuts: count(50, 0, "alpha shrinks once a round finds at most this many new triangles"),
  largestCut: integer(7, 3, 11, "most vertices in a cut; 3 gives the published bound"),
  NBGW1: count(1, 0, "hyperplanes for each vertex when rounding between rounds"),
  NBGW2: count(10, 0, "hyperplanes for each vertex when rounding at the end of a node"),
  heur_1: flag(1, "run heuristics before the root"),
  heur_2: flag(1, "round between rounds"),
  heur_3: flag(1, "round at the end of a node"),
  local_search: flag(1, "improve a rounded point by single flips"),
} as const;

export type QuasiNewtonTuning = Record<keyof typeof TUNING, number>;
