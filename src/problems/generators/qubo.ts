/** The random QUBO families of the literature. In `x'Qx` with Q symmetric, an entry off the diagonal counts twice. */

import type { Random } from "../../../core/random.js";
import type { ModelData, Sense } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import { checkSize } from "../../model/limits.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { numbered } from "../graph.js";
import { pairsAmong, sign } from "./graphs.js";

/** `x'Qx`, with the upper triangle drawn row by row. `density` serves only to refuse a model too large to build. */
export function symmetricQubo(
  sense: Sense,
  size: number,
  density: number,
  entry: (diagonal: boolean) => number,
): ModelData {
  checkSize("terms", Math.round(density * pairsAmong(size)) + size);
  const objective = polynomial();
  for (let i = 0; i < size; i++) {
    addTerm(objective, entry(true), i);
    for (let j = i + 1; j < size; j++) addTerm(objective, 2 * entry(false), i, j);
  }
  return { sense, variables: numbered(size), objective, constraints: [] };
}

/** Beasley (1998): every entry is present with the given probability, and then uniform from -100 to 100. */
export function beasley(size: number, density: number, random: Random): ModelData {
  return symmetricQubo("max", size, density, () => (random.fraction() < density ? random.between(-100, 100) : 0));
}

/** Billionnet and Elloumi (2007): a full diagonal from -100 to 100, and other entries from -50 to 50. */
export function billionnetElloumi(size: number, density: number, random: Random): ModelData {
  return symmetricQubo("min", size, density, (diagonal) => {
    if (diagonal) return random.between(-100, 100);
    return random.fraction() < density ? random.between(-50, 50) : 0;
  });
}

/** Size, percentage of entries, and seed of each published instance. */
export const PALUBECKIS = Object.fromEntries(
  [3000, 4000, 5000, 6000, 7000].flatMap((size) =>
    (size < 6000 ? [50, 80, 80, 100, 100] : [50, 80, 100]).map((percent, at) => {
      const seed = 10 * size + 1000 * (size >= 6000 && at === 2 ? 4 : at + 1);
      return [`p${size}.${at + 1}`, { size, percent, seed }] as const;
    }),
  ),
);

/** Palubeckis (2004, 2006), from the Park-Miller stream that made the published instances. */
export function palubeckis({ size, percent, seed }: { size: number; percent: number; seed: number }): ModelData {
  let state = seed;
  const draw = (): number => {
    state = (16807 * state) % (2 ** 31 - 1);
    return state / 2 ** 31;
  };
  return symmetricQubo("max", size, percent / 100, (diagonal) =>
    diagonal || 100 * draw() <= percent ? Math.floor(201 * draw() - 100) : 0,
  );
}

/** The 16 runs of Lewis and Glover's fractional factorial design: the level, low or High, of each of six factors. */
const DESIGNS =
  "lHHllH HHHHHH llHHll HlHlHl lHllHl HHlHll lllHHH HllllH HllHHl llllll HHllHH lHlHlH HlHHlH llHlHH HHHlll lHHHHl";
const LEVELS = [
  [10, 100],
  [5, 10],
  [10, 20],
  [0.05, 0.15],
  [0.1, 0.2],
  [0.05, 0.25],
];
/** The paper joins 1% of the variables "densely" and gives no degree. Here this share of edges starts at one. */
const HUB_EDGES = 0.2;

/** Lewis and Glover (2017): a connected sparse QUBO with hubs, in which a few coefficients dwarf the others. */
export function outliers(size: number, given: number | undefined, design: number, random: Random): ModelData {
  const most = Math.max(size - 1, Math.floor(pairsAmong(size) / 2));
  const edges = given ?? Math.min(5 * size, most);
  if (edges < size - 1 || edges > most) {
    throw new InputError(`${size} variables take from ${size - 1} to ${most} edges, not ${edges}`);
  }
  const run = DESIGNS.split(" ")[design - 1];
  const [range, linearFactor, pairFactor, largePairs, largeLinear, linearShare] = LEVELS.map(
    (levels, factor) => levels[run[factor] === "H" ? 1 : 0],
  );
  const coefficient = (share: number, factor: number): number =>
    sign(random) * random.between(1, range) * (random.fraction() < share ? factor : 1);
  const objective = polynomial();
  const seen = new Set<number>();
  const join = (u: number, v: number): void => {
    if (u >= v || seen.has(u * size + v)) return;
    seen.add(u * size + v);
    addTerm(objective, coefficient(largePairs, pairFactor), u, v);
  };
  for (let v = 1; v < size; v++) join(random.below(v), v);
  while (seen.size < edges) {
    const u = random.below(random.fraction() < HUB_EDGES ? Math.ceil(size / 100) : size);
    const v = random.below(size);
    join(Math.min(u, v), Math.max(u, v));
  }
  for (let v = 0; v < size; v++) {
    if (random.fraction() < linearShare) addTerm(objective, coefficient(largeLinear, linearFactor), v);
  }
  return { sense: "max", variables: numbered(size), objective, constraints: [] };
}
