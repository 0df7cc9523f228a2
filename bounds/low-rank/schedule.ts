/**
 * The low-rank bound's constants, for an objective scaled to rows of unit mean square norm. They were tuned together,
 * by stochastic approximation, on generated graphs and QUBOs of 100 to 250 vertices and on
 * generated knapsacks. Each can be a third larger or smaller at the cost of a few percent.
 */
export const SCHEDULE = {
  /** L-BFGS steps in a round, in a child's first round, and in a polish. */
  steps: 6,
  firstSteps: 3,
  polishSteps: 9,
  memory: 4,
  cutPenalty: 1.65,
  rowPenalty: 10,
  /** The curvature across linear equalities. */
  stiffness: 4,
  /** The multipliers move by this share of the augmented Lagrangian's step. */
  overrelaxation: 1.38,
  /** Length of the noise added to each row of `V` in every round, and what the root's first rounds add to that. */
  noise: 0.09,
  coldNoise: 0.18,

  /** The root's rank, as a share of its vertices. Later it is what `X` needs within a tolerance, and some spare. */
  rankShare: 0.44,
  rankTolerance: 0.00065,
  spareRank: 7,
  leastRank: 36,

  /** For each vertex in each round: new cuts, candidates from the triangle scan, and local searches. */
  newCuts: 12,
  triangles: 10,
  searches: 5.5,
  moves: 4,
  maxSize: 9,
  growth: 0.22,
  violation: 0.008,
  /** Terms of new products of rows in each round, for each entry of `X`. */
  newProducts: 2,

  /** The barrier's largest weight, and what is added to the eigenvalues of `X` in it. */
  barrier: 0.0038,
  floor: 0.13,
  /** The barrier may cost this share of a round's progress, of the gap to the target, or of the room under it. */
  byRate: 0.7,
  byGap: 1.6,
  byRoom: 0.36,
  /** A barrier whose value grows by more than this in a round is moving `X` rather than steadying it. */
  swell: 2.5,
  leastSpread: 0.02,

  /** Polishes after one round, and rounds that may end under the target without certifying. */
  polishes: 15,
  failures: 16,
  /** After so many rounds, a node is branched unless `forecast` more at the recent rate would close it. */
  rounds: 3,
  forecast: 2.1,
  /** Under this spread, branching gains so much more than rounds do that a node gets one round fewer. */
  narrow: 0.3,
  coldRounds: 10,
  coldForecast: 2,
  mostRounds: 100,
  /** A node this far above the target has a subtree worth a few polishes, for a tight bound to report. */
  wideGap: 3.5,
};
