import type { Method } from "./common/method.js";
import type { MethodName } from "./names.js";

/** Each loads its method, so that a thread compiles only the one that it runs. */
export const METHODS: Readonly<Record<MethodName, () => Promise<Method>>> = {
  auto: async () => (await import("./methods/auto.js")).auto,
  annealing: async () => (await import("./methods/annealing.js")).annealing,
  renormalisation: async () => (await import("./methods/renormalisation.js")).renormalisation,
  greedy: async () => (await import("./methods/greedy.js")).greedy,
  "one-opt": async () => (await import("./methods/k-opt.js")).oneOpt,
  "k-opt": async () => (await import("./methods/k-opt.js")).kOpt,
  "greedy-k-opt": async () => (await import("./methods/k-opt.js")).greedyKOpt,
  genetic: async () => (await import("./methods/genetic.js")).genetic,
  "beasley-tabu": async () => (await import("./methods/beasley.js")).beasleyTabu,
  "beasley-annealing": async () => (await import("./methods/beasley.js")).beasleyAnnealing,
  hybrid: async () => (await import("./methods/hybrid.js")).hybrid,
  grasp: async () => (await import("./methods/grasp.js")).grasp,
  "grasp-pool": async () => (await import("./methods/grasp.js")).graspPool,
  "path-relinking": async () => (await import("./methods/relinking.js")).pathRelinking,
  "random-relinking": async () => (await import("./methods/relinking.js")).randomRelinking,
  "diversified-tabu": async () => (await import("./methods/diversified-tabu.js")).diversifiedTabu,
  "iterated-tabu": async () => (await import("./methods/iterated-tabu.js")).iteratedTabu,
  scatter: async () => (await import("./methods/scatter.js")).scatter,
  islands: async () => (await import("./methods/islands.js")).islands,
  oscillation: async () => (await import("./methods/oscillation.js")).oscillation,
  "r-flip": async () => (await import("./methods/r-flip.js")).rFlip,
  "variable-neighbourhood": async () => (await import("./methods/r-flip.js")).variableNeighbourhood,
  "integer-tabu": async () => (await import("./methods/integer-tabu.js")).integerTabu,
  "alternating-ascent": async () => (await import("./methods/alternating-ascent.js")).alternatingAscent,
  "frequency-tabu": async () => (await import("./methods/frequency-tabu.js")).frequencyTabu,
};
