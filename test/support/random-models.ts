/** Small random models for property tests. Each follows from a few numbers, which is what shrinks when a test fails. */
import fc from "fast-check";
import { Random } from "../../core/random.js";
import { binary, type Constraint, type ModelData, spin, type Variable } from "../../src/model/data.js";
import { add, decimal, type Exact, multiply } from "../../src/model/exact.js";
import { addTerm, type Polynomial, polynomial, valueAt } from "../../src/model/polynomial.js";

const WEIGHTS = {
  mixed: (random: Random): Exact => random.between(-20, 20),
  ties: (random: Random): Exact => random.between(-1, 1),
  unit: (): Exact => 1,
  decimals: (random: Random): Exact => decimal(BigInt(random.between(-9999, 9999)), random.below(4)),
  wide: (random: Random): Exact => random.between(-9, 9) * 10 ** (random.below(2) * random.below(11)),
  /** Too many digits for doubles. */
  long: (random: Random): Exact => decimal(BigInt(random.between(-1e9, 1e9)) * 10n ** 12n + BigInt(random.seed()), 20),
};
export type WeightKind = keyof typeof WEIGHTS;

export interface Recipe {
  seed: number;
  bits: number;
  weights: WeightKind;
  shape: "graph" | "qubo" | "ising" | "integer";
  density: number;
  /** Terms join only variables whose numbers agree modulo this. */
  components: number;
  rows: number;
}

export function buildModel({ seed, bits, weights, shape, density, components, rows }: Recipe): ModelData {
  const random = new Random(seed);
  const variables: Variable[] = [];
  for (let used = 0; used < bits; ) {
    const name = `x${variables.length + 1}`;
    const lower = random.between(-3, 2);
    const range = Math.min(random.below(6), 2 ** (bits - used) - 1);
    const integer = shape === "integer" && random.below(2) === 0;
    variables.push(
      integer ? { name, lower, upper: lower + range, spin: false } : shape === "ising" ? spin(name) : binary(name),
    );
    used += integer ? Math.ceil(Math.log2(range + 1)) : 1;
  }
  const objective = polynomial(shape === "graph" ? 0 : WEIGHTS[weights](random));
  for (let i = 0; i < variables.length; i++) {
    if (shape !== "graph") addTerm(objective, WEIGHTS[weights](random), i);
    for (let j = shape === "graph" ? i + components : i; j < variables.length; j += components) {
      if (random.fraction() >= density) continue;
      const weight = WEIGHTS[weights](random);
      addTerm(objective, shape === "graph" ? multiply(weight, -2) : weight, i, j);
      if (shape === "graph") for (const end of [i, j]) addTerm(objective, weight, end);
    }
  }
  const anchor = variables.map(({ lower, upper, spin }) =>
    spin ? 2 * random.below(2) - 1 : random.between(lower, upper),
  );
  const constraints = Array.from({ length: rows }, (_, r) => randomRow(`c${r + 1}`, anchor, weights, random));
  return { sense: random.below(2) === 0 ? "max" : "min", variables, objective, constraints };
}

/** Most rows hold at the anchor, so that most models are feasible. */
function randomRow(name: string, anchor: number[], weights: WeightKind, random: Random): Constraint {
  const draw = WEIGHTS[(["unit", "ties", "mixed", weights] as const)[random.below(4)]];
  const body: Polynomial = polynomial();
  const [share, quadratic] = [0.2 + 0.8 * random.fraction(), random.below(4) === 0];
  for (let i = 0; i < anchor.length; i++) {
    if (random.fraction() < share) addTerm(body, draw(random), i);
    if (quadratic && random.fraction() < share) addTerm(body, draw(random), i, random.below(anchor.length));
  }
  const side = add(valueAt(body, anchor), random.below(6) === 0 ? random.between(-4, 4) : 0);
  const [lower, upper] = [
    [side, side],
    [side, null],
    [null, side],
    [side, add(side, 2)],
    [side, side],
  ][random.below(5)];
  return { name, body, lower, upper };
}

/** Models of up to `bits` bits and `rows` constraints. Weights of kind `long` are solved to a tolerance. */
export function models({
  bits = 10,
  rows = 0,
  weights = ["mixed", "ties", "unit", "decimals", "wide"] as WeightKind[],
} = {}): fc.Arbitrary<ModelData> {
  return fc
    .record({
      seed: fc.nat(),
      bits: fc.oneof(fc.integer({ min: 0, max: bits }), fc.integer({ min: Math.max(0, bits - 3), max: bits })),
      weights: fc.constantFrom(...weights),
      shape: fc.constantFrom("graph", "qubo", "ising", "integer"),
      density: fc.constantFrom(1, 0.6, 0.3),
      components: fc.constantFrom(1, 1, 1, 2, 3),
      rows: fc.integer({ min: Math.min(1, rows), max: rows }),
    })
    .map((recipe) => buildModel(recipe as Recipe));
}

/** Checks a property on a fixed sequence of cases. `TEST_SEED` and `TEST_SCALE` give other cases, and more of them. */
export async function forAll<Case>(cases: fc.Arbitrary<Case>, runs: number, check: (value: Case) => unknown) {
  const property = fc.asyncProperty(cases, async (value) => void (await check(value)));
  await fc.assert(property, {
    seed: Number(process.env.TEST_SEED ?? 1),
    numRuns: runs * Number(process.env.TEST_SCALE ?? 1),
  });
}
