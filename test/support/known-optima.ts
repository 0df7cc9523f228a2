/**
 * Models too large for brute force, with optima that are known by means that share no code with the solver: dynamic
 * programming along a band, or a planted point that is optimal by construction. Each is made as a spin glass with whole
 * weights, and then shuffled, gauged, scaled and written in spins or in bits, so that nothing of its making shows.
 */
import { Random } from "../../core/random.js";
import { binary, type Constraint, type ModelData, spin } from "../../src/model/data.js";
import { decimal, type Exact } from "../../src/model/exact.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";

export interface KnownOptimum {
  readonly model: ModelData;
  readonly optimum: Exact;
  /** An optimal point, in the order of the model's variables. */
  readonly values: number[];
  /** True only if it is proven that no other point is optimal, but for the mirror image where there are no fields. */
  readonly unique: boolean;
}

/** Whole weights of up to `most` in size, which the model has with `decimals` digits after the point. */
const WEIGHTS = {
  unit: { most: 1, decimals: 0 },
  integer: { most: 100, decimals: 0 },
  decimal: { most: 99_999, decimals: 4 },
  float: { most: 1e12, decimals: 12 },
};

export interface KnownRecipe {
  readonly seed: number;
  readonly bits: number;
  readonly weights: keyof typeof WEIGHTS;
}

export interface BandRecipe extends KnownRecipe {
  /** Terms join spins whose numbers differ by at most this. Time and memory double with each. */
  readonly width: number;
  /** Only the edges of a triangular lattice, wound into a helix of this width. */
  readonly strip?: boolean;
  readonly fields?: boolean;
  readonly row?: "cardinality" | "knapsack";
}

type Edge = [i: number, j: number, weight: number];

/** `lower <= sum of the sizes of the spins that are 1 <= upper`. */
interface Capacity {
  readonly sizes: number[];
  readonly lower: number;
  readonly upper: number;
}

/** Maximise `sum weight * s_i * s_j + sum fields[i] * s_i`, with `i < j`. Every sum is exact in doubles. */
interface SpinGlass {
  readonly edges: Edge[];
  readonly fields: number[];
  readonly row?: Capacity;
}

interface GroundState {
  readonly value: number;
  readonly spins: number[];
  readonly unique: boolean;
}

const listOf = <Entry>(length: number, entry: (i: number) => Entry) => Array.from({ length }, (_, i) => entry(i));
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const sign = (random: Random) => 2 * random.below(2) - 1;
const upTo = (random: Random, most: number) => 1 + Math.floor(random.fraction() * most);

/** A random spin glass on a narrow graph, perhaps under one linear row. */
export function banded({ seed, bits, weights, width, strip, fields, row }: BandRecipe): KnownOptimum {
  const random = new Random(seed);
  const draw = () => sign(random) * upTo(random, WEIGHTS[weights].most);
  const offsets = listOf(width, (k) => k + 1).filter((offset) => !strip || offset === 1 || offset >= width - 1);
  const edges = listOf(bits, (j) => offsets.filter((k) => k <= j).map((k): Edge => [j - k, j, draw()])).flat();
  const sizes = listOf(bits, () => (row === "knapsack" ? upTo(random, 7) : 1));
  const upper = Math.floor(sum(sizes) * (0.2 + 0.2 * random.fraction()));
  const glass = {
    edges,
    fields: listOf(bits, () => (fields ? draw() : 0)),
    row: row && { sizes, lower: row === "cardinality" ? upper : 0, upper },
  };
  return disguised(glass, sweep(glass, width), weights, random);
}

/** Dynamic programming. A state is the last `width` spins, with the newest in bit 0, and the row's sum so far. */
function sweep({ edges, fields, row }: SpinGlass, width: number): GroundState {
  const { sizes, lower, upper } = row ?? { sizes: fields.map(() => 0), lower: 0, upper: 0 };
  const patterns = 2 ** width;
  const states = patterns * (upper + 1);
  let best = new Float64Array(states).fill(-Infinity).fill(0, 0, 1);
  let ways = new Float64Array(states).fill(1, 0, 1);
  const parents = fields.map((field, j) => {
    const local = new Float64Array(patterns).fill(field);
    for (const [i, , weight] of edges.filter((edge) => edge[1] === j)) {
      for (let pattern = 0; pattern < patterns; pattern++)
        local[pattern] += weight * (2 * ((pattern >> (j - 1 - i)) & 1) - 1);
    }
    const [next, nextWays] = [new Float64Array(states).fill(-Infinity), new Float64Array(states)];
    const parent = new Int32Array(states);
    for (let state = 0; state < states; state++) {
      const pattern = state & (patterns - 1);
      for (let bit = 0; bit < 2 && best[state] > -Infinity; bit++) {
        const to = state - pattern + bit * sizes[j] * patterns + ((2 * pattern + bit) & (patterns - 1));
        const value = best[state] + (2 * bit - 1) * local[pattern];
        if (to >= states || value < next[to]) continue;
        nextWays[to] = ways[state] + (value === next[to] ? nextWays[to] : 0);
        next[to] = value;
        parent[to] = state;
      }
    }
    [best, ways] = [next, nextWays];
    return parent;
  });
  best.fill(-Infinity, 0, lower * patterns);
  const value = best.reduce((a, b) => Math.max(a, b));
  const optima = ways.reduce((count, own, state) => count + (best[state] === value ? own : 0), 0);
  const spins: number[] = [];
  for (let j = fields.length - 1, state = best.indexOf(value); j >= 0; state = parents[j--][state]) {
    spins[j] = 2 * (state & 1) - 1;
  }
  return { value, spins, unique: optima === (row || fields.some(Boolean) ? 1 : 2) };
}

/**
 * A sum of random cycles, in each of which all edges but one want their ends equal. Every point violates an edge of
 * each cycle, and the point of all ones violates no more, so it is optimal.
 */
export function frustratedLoops({ seed, bits, weights }: KnownRecipe): KnownOptimum {
  const random = new Random(seed);
  const edges: Edge[] = [];
  let value = 0;
  for (let loops = 0; loops < 2 * bits; loops++) {
    const cycle = random.shuffle(listOf(bits, (i) => i)).slice(0, random.between(3, 7));
    const weight = upTo(random, WEIGHTS[weights].most);
    for (const [k, i] of cycle.entries()) {
      const j = cycle[(k + 1) % cycle.length];
      edges.push([Math.min(i, j), Math.max(i, j), k === 0 ? -weight : weight]);
    }
    value += (cycle.length - 2) * weight;
  }
  const ground = { value, spins: listOf(bits, () => 1), unique: false };
  return disguised({ edges, fields: listOf(bits, () => 0) }, ground, weights, random);
}

/**
 * A dense model in the manner of the Wishart ensemble: the products in `-sum c (w . s)^2 / 2`, for random vectors `w`
 * whose entries add up to 0. No square is negative, and all are 0 at the point of all ones, so it is optimal. The fewer
 * the vectors, the harder that point is to find.
 */
export function wishart({ seed, bits, weights }: KnownRecipe, vectorsPerBit = 0.75): KnownOptimum {
  const random = new Random(seed);
  const matrix = listOf(bits, (j) => listOf(j, () => 0));
  let value = 0;
  for (let k = 0; k < vectorsPerBit * bits; k++) {
    const w = random.shuffle(listOf(bits, (i) => (i < bits % 2 ? 0 : 2 * (i % 2) - 1)));
    const c = upTo(random, Math.ceil(WEIGHTS[weights].most / bits));
    for (let j = 0; j < bits; j++) for (let i = 0; i < j; i++) matrix[j][i] -= c * w[i] * w[j];
    value += c * Math.floor(bits / 2);
  }
  const edges = matrix.flatMap((column, j) => column.map((weight, i): Edge => [i, j, weight]));
  const ground = { value, spins: listOf(bits, () => 1), unique: false };
  return disguised({ edges, fields: listOf(bits, () => 0) }, ground, weights, random);
}

/**
 * The products in `-sum c (w . s)^2 / 2`, for vectors `w` with signs on a few random spins, odd in number, that add up
 * to 1. An odd sum has a square of at least 1, so the point of all ones is optimal. The relaxation can make such a sum
 * 0, and no cut of the solver's spans a whole clique, so the root leaves a gap that only branching closes.
 */
export function oddCliques({ seed, bits, weights }: KnownRecipe, cliquesPerBit = 1, size = 9): KnownOptimum {
  const random = new Random(seed);
  const edges: Edge[] = [];
  let value = 0;
  for (let k = 0; k < cliquesPerBit * bits; k++) {
    const members = random.shuffle(listOf(bits, (i) => i)).slice(0, size);
    const c = upTo(random, WEIGHTS[weights].most);
    for (const [a, i] of members.entries()) {
      for (const [b, j] of members.entries()) if (i < j) edges.push([i, j, (a + b) % 2 === 0 ? -c : c]);
    }
    value += (c * (size - 1)) / 2;
  }
  const ground = { value, spins: listOf(bits, () => 1), unique: false };
  return disguised({ edges, fields: listOf(bits, () => 0) }, ground, weights, random);
}

function disguised(
  glass: SpinGlass,
  ground: GroundState,
  weights: KnownRecipe["weights"],
  random: Random,
): KnownOptimum {
  const { edges, fields, row } = glass;
  const place = random.shuffle(fields.map((_, i) => i));
  // A gauge would turn a cardinality or knapsack row into one of mixed signs.
  const gauge = fields.map(() => (row ? 1 : sign(random)));
  const direction = sign(random);
  const inBits = row !== undefined || random.below(2) === 0;
  // Spin `i` is `gauge[i] * (slope * x + shift)`, where `x` is variable `place[i]`.
  const [slope, shift] = inBits ? [2, -1] : [1, 0];
  const exact = (whole: number) => decimal(BigInt(direction * whole), WEIGHTS[weights].decimals);

  const objective = polynomial();
  const linear = fields.map((field, i) => gauge[i] * field);
  let constant = shift * sum(linear);
  for (const [i, j, weight] of edges) {
    const gauged = gauge[i] * gauge[j] * weight;
    addTerm(objective, exact(slope * slope * gauged), place[i], place[j]);
    for (const end of [i, j]) linear[end] += shift * gauged;
    constant += shift * shift * gauged;
  }
  for (const [i, weight] of linear.entries()) addTerm(objective, exact(slope * weight), place[i]);
  objective.constant = exact(constant);

  const constraints: Constraint[] = [];
  if (row) {
    const body = polynomial();
    for (const [i, size] of row.sizes.entries()) addTerm(body, size, place[i]);
    constraints.push({ name: "capacity", body, lower: row.lower || null, upper: row.upper });
  }
  const values: number[] = [];
  for (const [i, s] of ground.spins.entries()) values[place[i]] = (gauge[i] * s - shift) / slope;
  const variables = fields.map((_, i) => (inBits ? binary : spin)(`x${i + 1}`));
  const model: ModelData = { sense: direction > 0 ? "max" : "min", variables, objective, constraints };
  return { model, optimum: exact(ground.value), values, unique: ground.unique };
}
