/** The constants of the choice between the engines. Work is in units of about a nanosecond. */
import { ROOT_WORK } from "../common/structured-search.js";

export const PARAMETERS = {
  /** A graph is raced if it has one of these sizes, and at most so many edges for each vertex. A planar one has under 3. */
  graphs: [
    { leastSize: 150, mostEdges: 2.9 },
    { leastSize: 600, mostEdges: 4.5 },
  ],
  /**
   * A smaller problem with rows is mostly solved before HiGHS has loaded and warmed up. Rows of two bits are conflicts, on which the
   * semidefinite bound is as much better as it is on products, so at most this share may be such.
   */
  withRows: { leastSize: 64, mostPairs: 0.5 },
  /**
   * On a graph that is nearly planar, the odd cycles' gap after 12 rounds is under this share of the l1 norm, and on others
   * it is half as much again, or more. Until then it falls with the square of the rounds. A graph past `size` gets more rounds
   * in proportion, as they cost ever less beside its semidefinite bound.
   */
  planar: { gap: 0.008, rounds: 12, leastRounds: 5, size: 700 },
  /** Later the linear root goes on while the second half of its work closes this share of the gap. */
  leastGain: 0.25,
  /** A graph's gap of at most so many mean weights is closed by a few branchings. */
  narrowGap: 6,
  /** A linear root with this share of its free bits fractional has a large tree under it. */
  manyFractional: 0.4,
  /** A node passes to the semidefinite engine if that leaves less than this share of its gap. */
  gapShare: 0.5,
  /** The share of the linear tree's work that may go to semidefinite bounds which then lose. */
  trialShare: 0.3,
  /** What a cold semidefinite bound takes for each entry of its matrix, about. */
  workPerEntry: { graph: 2e3, rows: ROOT_WORK },
} as const;
