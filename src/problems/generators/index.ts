/** Every kind of instance that can be generated, with its parameters. The same parameters give the same model. */
import { Random } from "../../../core/random.js";
import type { ModelData } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { bisection } from "../bisection.js";
import { clique } from "../clique.js";
import { independentSet } from "../independent-set.js";
import { kCluster } from "../k-cluster.js";
import { maxCut } from "../max-cut.js";
import { clustering, colouring, knapsack, marketSplit, portfolio, setPartitioning, tour } from "./applications.js";
import { EQUALITY_SETTINGS, equalities, randomAssignment, randomKnapsack, randomShop } from "./constrained.js";
import { blockTree, graphOfDensity, randomGraph, sign } from "./graphs.js";
import {
  choice,
  type GivenParameters,
  optionalWhole,
  type Parameter,
  type Parameters,
  readValues,
  real,
  type Values,
  whole,
} from "./parameters.js";
import { beasley, billionnetElloumi, outliers, PALUBECKIS, palubeckis } from "./qubo.js";
import { chain, chimera, gaussian, grid } from "./spin-glass.js";

export interface Family {
  readonly summary: string;
  readonly parameters: Parameters;
  make(given: GivenParameters): ModelData;
}

const SEED = whole("seed of the random numbers", 1, 0, Number.MAX_SAFE_INTEGER);
/** For the families that visit every pair, however few they keep. */
const MOST_DENSE = 30_000;

const vertices = (initial: number): Parameter<number> => whole("vertices", initial, 1, LIMITS.variables);
const variables = (initial: number): Parameter<number> => whole("variables", initial, 1, MOST_DENSE);
const density = (initial: number): Parameter<number> => real("share of all pairs that are joined", initial, 0, 1);

function seeded<P extends Parameters>(
  summary: string,
  own: P,
  make: (values: Values<P>, random: Random) => ModelData,
): Family {
  const parameters = { ...own, seed: SEED };
  return {
    summary,
    parameters,
    make(given) {
      const values = readValues(parameters, given);
      return make(values as Values<P>, new Random(values.seed));
    },
  };
}

function rudy(summary: string, share: number, weigh: (random: Random) => number): Family {
  return seeded(summary, { size: vertices(100), density: density(share) }, ({ size, density }, random) =>
    maxCut(
      size,
      graphOfDensity(size, density, random, () => weigh(random)),
    ),
  );
}

function atMostSize(k: number, size: number): number {
  if (k > size) throw new InputError(`k must be at most the size, ${size}, not ${k}`);
  return k;
}

const PUBLISHED = { name: choice("the instance", Object.keys(PALUBECKIS)) };

export const FAMILIES = {
  g05: rudy("Max-Cut, half of all edges, each of weight 1", 0.5, () => 1),
  pm1s: rudy("Max-Cut, sparse, weights -1 and 1", 0.1, sign),
  pm1d: rudy("Max-Cut, dense, weights -1 and 1", 0.99, sign),
  w: rudy("Max-Cut, weights from -10 to 10", 0.5, (random) => random.between(-10, 10)),
  pw: rudy("Max-Cut, weights from 1 to 10", 0.5, (random) => random.between(1, 10)),
  sparse: seeded(
    "Max-Cut on a large sparse random graph",
    {
      size: vertices(10_000),
      degree: real("average degree", 6, 0, 10_000),
      weights: choice("edge weights: 1, or -1 and 1", ["unit", "pm1"]),
    },
    ({ size, degree, weights }, random) =>
      maxCut(
        size,
        randomGraph(size, Math.round((size * degree) / 2), random, () => (weights === "pm1" ? sign(random) : 1)),
      ),
  ),
  "block-tree": seeded(
    "Max-Cut on a tree of small complete blocks",
    { size: vertices(5000), block: whole("vertices of a block", 20, 2, 2000) },
    ({ size, block }, random) => maxCut(size, blockTree(size, block, random)),
  ),
  "spin-glass": seeded(
    "Ising spin glass on a square or cubic grid, as Max-Cut",
    {
      side: whole("vertices along each side", 10, 1, LIMITS.variables),
      dimensions: whole("dimensions", 2, 2, 3),
      boundary: choice("whether opposite faces are joined", ["torus", "planar"]),
      weights: choice("couplings", ["gaussian", "pm1"]),
    },
    ({ side, dimensions, boundary, weights }, random) => {
      const coupling = weights === "pm1" ? sign : gaussian;
      return maxCut(
        side ** dimensions,
        grid(side, dimensions, boundary === "torus", () => coupling(random)),
      );
    },
  ),
  chimera: seeded(
    "Ising spin glass on the Chimera graph of annealers, as Max-Cut",
    {
      side: whole("cells of eight vertices along each side", 4, 1, LIMITS.variables),
      weights: choice("couplings", ["gaussian", "pm1"]),
    },
    ({ side, weights }, random) => {
      const coupling = weights === "pm1" ? sign : gaussian;
      return maxCut(
        8 * side ** 2,
        chimera(side, () => coupling(random)),
      );
    },
  ),
  "ising-chain": seeded(
    "Ising spin glass on a ring with long-range couplings, as Max-Cut",
    { size: vertices(100), sigma: real("couplings fall as distance to this power", 2.5, 0, 10) },
    ({ size, sigma }, random) => maxCut(size, chain(size, sigma, random)),
  ),
  beasley: seeded(
    "QUBO like Beasley's in the OR-Library",
    { size: variables(100), density: density(0.1) },
    ({ size, density }, random) => beasley(size, density, random),
  ),
  "billionnet-elloumi": seeded(
    "QUBO like Billionnet and Elloumi's",
    { size: variables(100), density: density(1) },
    ({ size, density }, random) => billionnetElloumi(size, density, random),
  ),
  palubeckis: {
    summary: "the published QUBOs of Palubeckis, p3000.1 to p7000.3",
    parameters: PUBLISHED,
    make: (given) => palubeckis(PALUBECKIS[readValues(PUBLISHED, given).name]),
  },
  outliers: seeded(
    "sparse QUBO with a few large coefficients, after Lewis and Glover",
    {
      size: whole("variables", 1000, 1, 1_000_000),
      edges: optionalWhole("products (default: 5 for each variable)", 0, 10_000_000),
      design: whole("run of the paper's experimental design", 1, 1, 16),
    },
    ({ size, edges, design }, random) => outliers(size, edges, design, random),
  ),
  equalities: seeded(
    "random objective and linear equalities, as in the BiqBin paper",
    {
      size: variables(100),
      rows: whole("equalities", 5, 0, 10_000),
      setting: choice("ranges of the data", Object.keys(EQUALITY_SETTINGS)),
    },
    ({ size, rows, setting }, random) => equalities(size, rows, EQUALITY_SETTINGS[setting], random),
  ),
  "k-cluster": seeded(
    "the k vertices with the most edges among them",
    {
      size: vertices(40),
      density: density(0.5),
      k: optionalWhole("vertices to choose (default: a quarter)", 0, LIMITS.variables),
    },
    ({ size, density, k = Math.ceil(size / 4) }, random) =>
      kCluster(size, graphOfDensity(size, density, random), atMostSize(k, size)),
  ),
  "independent-set": seeded(
    "maximum independent set of a random graph",
    { size: vertices(50), density: density(0.3) },
    ({ size, density }, random) => independentSet(size, graphOfDensity(size, density, random)),
  ),
  clique: seeded(
    "maximum clique of a random graph",
    { size: vertices(50), density: density(0.7) },
    ({ size, density }, random) => clique(size, graphOfDensity(size, density, random)),
  ),
  bisection: seeded(
    "minimum bisection of a random graph",
    { size: vertices(40), density: density(0.2) },
    ({ size, density }, random) => bisection(size, graphOfDensity(size, density, random)),
  ),
  "quadratic-assignment": seeded(
    "quadratic assignment with uniform flows and distances",
    { size: whole("facilities", 6, 1, 100) },
    ({ size }, random) => randomAssignment(size, random),
  ),
  "quadratic-knapsack": seeded(
    "quadratic knapsack like Billionnet and Soutif's",
    { size: whole("items", 50, 1, 10_000), density: density(0.5) },
    ({ size, density }, random) => randomKnapsack(size, density, random),
  ),
  knapsack: seeded(
    "linear knapsack with one or more capacities",
    { size: whole("items", 50, 1, 10_000), rows: whole("capacities", 1, 1, 1000) },
    ({ size, rows }, random) => knapsack(size, rows, random),
  ),
  tour: seeded("shortest tour through points of a square", { size: whole("cities", 8, 3, 200) }, ({ size }, random) =>
    tour(size, random),
  ),
  portfolio: seeded(
    "k assets with the least risk less return",
    { size: whole("assets", 50, 1, 5000), k: optionalWhole("assets to choose (default: a fifth)", 0, 5000) },
    ({ size, k = Math.ceil(size / 5) }, random) => portfolio(size, atMostSize(k, size), random),
  ),
  clustering: seeded(
    "clusters of points with the least distances within them",
    { size: whole("points", 20, 1, 5000), clusters: whole("clusters", 3, 1, 1000) },
    ({ size, clusters }, random) => clustering(size, clusters, random),
  ),
  colouring: seeded(
    "colouring of a graph that has a hidden one",
    { size: whole("vertices", 30, 1, 10_000), colours: whole("colours", 4, 1, 1000), density: density(0.25) },
    ({ size, colours, density }, random) => colouring(size, colours, density, random),
  ),
  "set-partitioning": seeded(
    "the cheapest sets that hold each element once",
    { size: whole("sets", 100, 1, 10_000), elements: whole("elements", 25, 1, 1000) },
    ({ size, elements }, random) => setPartitioning(size, elements, random),
  ),
  "market-split": seeded(
    "rows of weights that must all be split in half",
    {
      rows: whole("rows", 4, 1, 100),
      size: optionalWhole("variables (default: 10 for each row but one)", 1, 10_000),
      largest: whole("largest weight", 49, 1, 2 ** 30),
    },
    ({ rows, size = Math.max(10, 10 * (rows - 1)), largest }, random) => marketSplit(size, rows, largest, random),
  ),
  "job-shop": seeded(
    "job shop in which each job visits every machine once",
    {
      jobs: whole("jobs", 5, 1, 1000),
      machines: whole("machines", 5, 1, 1000),
      longest: whole("longest duration", 9, 1, 1_000_000),
    },
    ({ jobs, machines, longest }, random) => randomShop(jobs, machines, longest, random),
  ),
} satisfies Record<string, Family>;

/** For example `generate("g05", { size: 60, seed: 2 })`. */
export function generate(kind: string, given: GivenParameters = {}): ModelData {
  if (!Object.hasOwn(FAMILIES, kind)) {
    throw new InputError(`unknown kind ${quote(kind)}; choose from ${Object.keys(FAMILIES).join(", ")}`);
  }
  return FAMILIES[kind as keyof typeof FAMILIES].make(given);
}
