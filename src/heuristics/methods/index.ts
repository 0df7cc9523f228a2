import type { Method } from "../context.js";
import type { MethodName } from "../names.js";

/** Each loads its method, so that a thread compiles only the one that it runs. */
export const METHODS: Readonly<Record<MethodName, () => Promise<Method>>> = {
  auto: async () => (await import("./auto.js")).auto,
  annealing: async () => (await import("./annealing.js")).annealing,
  greedy: async () => (await import("./greedy.js")).greedy,
  "one-opt": async () => (await import("./k-opt.js")).oneOpt,
  "k-opt": async () => (await import("./k-opt.js")).kOpt,
  "greedy-k-opt": async () => (await import("./k-opt.js")).greedyKOpt,
  genetic: async () => (await import("./genetic.js")).genetic,
  "beasley-tabu": async () => (await import("./beasley.js")).beasleyTabu,
  "beasley-annealing": async () => (await import("./beasley.js")).beasleyAnnealing,
  hybrid: async () => (await import("./hybrid.js")).hybrid,
  grasp: async () => (await import("./grasp.js")).grasp,
  "grasp-pool": async () => (await import("./grasp.js")).graspPool,
  "path-relinking": async () => (await import("./relinking.js")).pathRelinking,
  "random-relinking": async () => (await import("./relinking.js")).randomRelinking,
  "diversified-tabu": async () => (await import("./diversified-tabu.js")).diversifiedTabu,
  "iterated-tabu": async () => (await import("./iterated-tabu.js")).iteratedTabu,
  scatter: async () => (await import("./scatter.js")).scatter,
  islands: async () => (await import("./islands.js")).islands,
  oscillation: async () => (await import("./oscillation.js")).oscillation,
  "r-flip": async () => (await import("./r-flip.js")).rFlip,
  "variable-neighbourhood": async () => (await import("./r-flip.js")).variableNeighbourhood,
  "integer-tabu": async () => (await import("./integer-tabu.js")).integerTabu,
  "alternating-ascent": async () => (await import("./alternating-ascent.js")).alternatingAscent,
  "frequency-tabu": async () => (await import("./frequency-tabu.js")).frequencyTabu,
};
