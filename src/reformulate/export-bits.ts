/** Functions of a model rewritten in the bits of its binary expansion. Bit `k` is vertex `k + 1` of the expansion. */

import { isBinary, type ModelData } from "../model/data.js";
import { add, commonStep, type Exact, multiply } from "../model/exact.js";
import { entriesIn, entryAt } from "../model/exact-list.js";
import { addTerm, collected, LINEAR, type Polynomial, polynomial } from "../model/polynomial.js";
import { checkExpandedSize, type Expansion } from "./expansion.js";

/** Refuses a model that `inBits` would make too large. One whose variables are all 0 or 1 does not grow. */
export function checkBitTerms({ variables, objective, constraints }: ModelData, expansion: Expansion): void {
  if (!variables.every(isBinary)) checkExpandedSize([objective, ...constraints.map(({ body }) => body)], expansion);
}

/** Each term comes once, and a bit's square is the bit. */
export function inBits({ constant, first, second, coefficients }: Polynomial, expansion: Expansion): Polynomial {
  const { start, weight, lower } = expansion;
  const result = polynomial(constant);
  const addBits = (i: number, coefficient: Exact, other: number): void => {
    for (let k = start[i]; k < start[i + 1]; k++) {
      addTerm(result, multiply(coefficient, weight[k]), k - 1, other === k - 1 ? LINEAR : other);
    }
  };
  for (let t = 0; t < first.length; t++) {
    const [i, j, coefficient] = [first[t], second[t], entryAt(coefficients, t)];
    const timesLowest = j === LINEAR ? coefficient : multiply(coefficient, lower[j]);
    result.constant = add(result.constant, multiply(timesLowest, lower[i]));
    addBits(i, timesLowest, LINEAR);
    if (j === LINEAR) continue;
    addBits(j, multiply(coefficient, lower[i]), LINEAR);
    for (let l = start[j]; l < start[j + 1]; l++) addBits(i, multiply(coefficient, weight[l]), l - 1);
  }
  return collected(result);
}

/** The greatest number of which every coefficient is a whole multiple; 1 if there are none. */
export function stepOf({ coefficients }: Polynomial): Exact {
  return entriesIn(coefficients).reduce(commonStep, 0) || 1;
}
