/** Small integer programs whose relaxations are weak, so that every kind of cut and fixing comes into play. */
import fc from "fast-check";
import { Random } from "../../core/random.js";
import { binary, type ModelData } from "../../src/model/data.js";
import { addTerm, polynomial } from "../../src/model/polynomial.js";

export const BARE = { threads: 1, heuristics: false, enumeration: false, presolve: false, recovery: false };

/** Knapsack, cover and big-M rows, which a random point meets, and `products` terms of the objective. */
export function integerProgram({ seed, bits, rows, products = 0, largest = 40 }): ModelData {
  const random = new Random(seed);
  const variables = Array.from({ length: bits }, (_, i) => binary(`x${i}`));
  const anchor = variables.map(() => random.below(2));
  const objective = polynomial();
  for (let i = 0; i < bits; i++) addTerm(objective, random.between(1, 60), i);
  for (let k = 0; k < products; k++)
    addTerm(objective, random.between(-20, 20), random.below(bits), random.below(bits));
  const constraints = Array.from({ length: rows }, (_, r) => {
    const [body, kind] = [polynomial(), random.below(5)];
    let value = 0;
    for (let i = 0; i < bits; i++) {
      if (random.below(4) === 0) continue;
      const size = random.between(1, largest);
      const a = kind === 0 && random.below(4) === 0 ? -10 * size : size;
      addTerm(body, a, i);
      value += a * anchor[i];
    }
    const room = random.below(largest);
    return { name: `c${r}`, body, lower: kind === 1 ? value - room : null, upper: kind === 1 ? null : value + room };
  });
  return { sense: "max", variables, objective, constraints };
}

export const integerPrograms = fc
  .record({
    seed: fc.nat(),
    bits: fc.integer({ min: 8, max: 11 }),
    rows: fc.integer({ min: 1, max: 5 }),
    products: fc.constantFrom(0, 0, 12),
    largest: fc.constantFrom(5, 40, 40, 1e6, 1e9),
  })
  .map(integerProgram);

/** Sets of one to three elements, of which the single ones are dear, with a chain of products. Some are infeasible. */
export const setPartitionings = fc.noBias(fc.nat()).map((seed): ModelData => {
  const random = new Random(seed);
  const variables = Array.from({ length: 12 }, (_, i) => binary(`x${i}`));
  const constraints = Array.from({ length: 5 }, (_, r) => ({ name: `c${r}`, body: polynomial(), lower: 1, upper: 1 }));
  const objective = polynomial();
  for (let i = 0; i < variables.length; i++) {
    const size = i < 3 ? 1 : i < 10 ? 2 : 3;
    for (const { body } of random.shuffle([...constraints]).slice(0, size)) addTerm(body, 1, i);
    addTerm(objective, random.between(10, 30) + (size === 2 ? 0 : 40), i);
    if (i > 0) addTerm(objective, random.between(-2, 6), i - 1, i);
  }
  return { sense: "min", variables, objective, constraints };
});
