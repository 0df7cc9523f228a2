/** The names of the formats, apart from their code, so that options can be checked without loading any of it. */

/** What `--format` takes. */
export const FORMAT_NAMES = [
  "rudy",
  "edge-list",
  "adjacency",
  "biqmac",
  "orlib",
  "qbsolv",
  "dimod",
  "ising",
  "qubist",
  "bqpjson",
  "dict",
  "matrix",
  "numpy",
  "mtx",
  "lp",
  "mps",
  "qplib",
  "opb",
  "bc",
  "biqbin",
  "biqbin-json",
  "biqbin-ew",
  "k-cluster",
  "dimacs-mis",
  "dimacs-clique",
  "qaplib",
  "qkp",
  "jobshop",
  "json",
] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The formats that can be written. */
export const WRITER_NAMES = ["json", "lp", "bc", "rudy", "qbsolv"] as const;
export type WriterName = (typeof WRITER_NAMES)[number];

/** The orders that values without names may be in. */
export const ORDER_NAMES = ["model", "natural"] as const;
