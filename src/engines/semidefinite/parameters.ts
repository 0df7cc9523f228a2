/** The constants of the semidefinite engine's node loop. Each relaxation has a table of its own, in `bounds/`. */
export const PARAMETERS = {
  /**
   * A dense node holds several matrices of its order, and one certificate takes a third of a second. A sparse one's
   * certificate takes 150 MB and seconds where the graph has no short separators.
   */
  maxBits: { dense: 2_000, sparse: 6_000 },
  /** The largest mean degree of a part that is too large to be dense. */
  maxSparseDegree: 40,
  /** A root that is not about to close after so many slices, and is this large, is worth starting threads for. */
  willBranch: { slices: 8, size: 80 },
  /** A root this large takes long enough that its bound is worth reporting, once in so many slices. */
  reportsBound: { slices: 8, size: 400 },
  /** A root this large shares its kernels with so many idle cores at most. Beside a smaller one, they start workers. */
  kernelThreads: { size: 300, most: 7 },
  /** Nodes are split early while their level of the tree has at most one node for this many workers. */
  workersPerEarlyNode: 4,
  /** A slice of the low-rank bound with its share of the node's other work, in nanoseconds, about, and the factor for rows. */
  sliceWork: { fixed: 1e5, perEntry: 50, withRows: 4 },
  /** A safe bound is a few Cholesky factorisations: this many milliseconds times the cube of the size. */
  certifyingCost: 5e-8,
  /** Fixing is tried where at least this share of the vertices have a product with vertex 0 past `settled` in size. */
  fixing: { settled: 0.9, leastShare: 0.4, mostSize: 700 },
  /** A sparse node adds milliseconds for each vertex, but keeps at most this share of its time: it may well be quicker. */
  sparseCertifying: { perVertex: 0.6, share: 0.35 },
  /** Single precision hardly brings the estimate closer than this share to a node's optimum. */
  singlePrecision: 3e-4,
  /** Bisections of the diagonal's shift, each a factorisation: for `bound`, a polished node, and the objective's range. */
  refinements: { root: 10, polished: 4, range: 4 },
  /** A polished node with rows gets a new diagonal, up to this size, if certifying loses this share of its gap. */
  newDiagonal: { size: 600, gapShare: 0.15 },
  /** On a sparse node the shift is known well before the first. */
  mostSparseRefinements: 1,
  /** Milliseconds past a limit that `bound` may spend on a tighter shift. */
  lateRefinement: 100,
  /** Past this size the basic relaxation is no longer a matter of milliseconds. */
  largestFloored: 256,
} as const;
