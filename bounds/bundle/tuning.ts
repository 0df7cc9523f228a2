/** The keys of BiqBin's parameter file that steer its bound, with its compiled defaults. `annealing` is our own. */
import { count, flag, real } from "../../core/parameters.js";

export const TUNING = {
  init_bundle_iter: count(3, 1, "bundle steps in the first round"),
  max_bundle_iter: count(15, 1, "most bundle steps in a round"),
  triag_iter: count(5, 0, "rounds that a node gets for triangles before the forecast may end it"),
  pent_iter: count(5, 0, "further such rounds for pentagons"),
  hept_iter: count(5, 0, "further such rounds for heptagons"),
  min_outer_iter: count(0, 0, "rounds before the forecast may end a node, if more than the three above"),
  max_outer_iter: count(20, 1, "rounds within which the forecast must reach the target"),
  extra_iter: count(10, 0, "rounds beyond that for a node that is about to be pruned"),
  violated_TriIneq: real(0.001, 0, 2, "least violation of a new cut"),
  violated_Ineq: real(0.001, 0, 2, "the same; the larger of the two counts"),
  TriIneq: count(5000, 0, "most new triangles in a round"),
  adjust_TriIneq: flag(1, "take ten times the number of vertices for TriIneq"),
  PentIneq: count(5000, 0, "most new pentagons in a round"),
  HeptaIneq: count(5000, 0, "most new heptagons in a round"),
  Pent_Trials: count(60, 0, "searches for each of the three sign patterns of pentagons"),
  Hepta_Trials: count(50, 0, "searches for each of the four sign patterns of heptagons"),
  include_Pent: flag(1, "separate pentagons"),
  include_Hepta: flag(1, "separate heptagons"),
  use_diff: flag(1, "branch without cuts where the gap is more than cuts gained at the root"),
  annealing: flag(0, "separate pentagons and heptagons by simulated annealing, not by local search"),
} as const;

export type BundleTuning = Record<keyof typeof TUNING, number>;
