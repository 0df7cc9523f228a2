/** The methods by name, apart from their code so that `--help` loads none of it. */
export const METHOD_NAMES = [
  "auto",
  "annealing",
  "greedy",
  "one-opt",
  "k-opt",
  "greedy-k-opt",
  "genetic",
  "beasley-tabu",
  "beasley-annealing",
  "hybrid",
  "grasp",
  "grasp-pool",
  "path-relinking",
  "random-relinking",
  "diversified-tabu",
  "iterated-tabu",
  "scatter",
  "islands",
  "oscillation",
  "r-flip",
  "variable-neighbourhood",
  "integer-tabu",
  "alternating-ascent",
  "frequency-tabu",
] as const;

export type MethodName = (typeof METHOD_NAMES)[number];
