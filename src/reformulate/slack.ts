/**
 * Constraints as one quadratic function of bits, the violation: a whole number that the added bits can bring to 0 at a
 * feasible point, and that is at least 1 everywhere else. Each row is scaled to whole coefficients and gets the cheapest
 * penalty that fits it; only the last resort, a square with slack bits, needs more bits. A product inside a square would
 * make it quartic, so it is first replaced by a bit of its own, held to it by Rosenberg's penalty.
 */

import type { Constraint } from "../model/data.js";
import { add, compare, type Exact, halve, multiply, negate, stepsIn, subtract } from "../model/exact.js";
import { entriesIn, entryAt, exactList } from "../model/exact-list.js";
import { checkSize } from "../model/limits.js";
import { addMultiple, addTerm, collected, LINEAR, type Polynomial, polynomial } from "../model/polynomial.js";
import type { Expansion } from "./expansion.js";
import { inBits, stepOf } from "./export-bits.js";
import { least, most, sumRange } from "./penalty.js";

export interface Violation {
  readonly violation: Polynomial;
  /** The bits of the variables come first; these follow, mixed in the order of the rows. */
  readonly slackBits: number;
  readonly productBits: number;
}

export function violationOf(constraints: readonly Constraint[], expansion: Expansion): Violation {
  const builder = new ViolationBuilder(expansion.weight.length - 1);
  for (const constraint of constraints) builder.addRow(inWholeBits(constraint, expansion));
  return { violation: collected(builder.sum), slackBits: builder.slackBits, productBits: builder.products.size };
}

type Row = Omit<Constraint, "name">;

/** The same row with coprime whole coefficients, no constant, and sides rounded inwards. */
function inWholeBits({ body, lower, upper }: Constraint, expansion: Expansion): Row {
  const bits = inBits(body, expansion);
  const step = stepOf(bits);
  return {
    body: {
      ...bits,
      constant: 0,
      coefficients: exactList(entriesIn(bits.coefficients).map((coefficient) => stepsIn(coefficient, step))),
    },
    lower: lower === null ? null : negate(stepsIn(subtract(bits.constant, lower), step)),
    upper: upper === null ? null : stepsIn(subtract(upper, bits.constant), step),
  };
}

class ViolationBuilder {
  readonly sum = polynomial();
  /** The bit that stands for each product, shared by all rows. */
  readonly products = new Map<string, number>();
  slackBits = 0;

  constructor(private bits: number) {}

  addRow(row: Row): void {
    const { body } = row;
    const reach = sumRange(body);
    const lower = most(row.lower ?? reach.lower, reach.lower);
    const upper = least(row.upper ?? reach.upper, reach.upper);
    const width = subtract(upper, lower);
    if (compare(width, 0) < 0) {
      this.sum.constant = add(this.sum.constant, 1);
    } else if (compare(width, subtract(reach.upper, reach.lower)) === 0) {
      return;
    } else if (compare(upper, reach.lower) === 0) {
      addMultiple(this.sum, 1, { ...body, constant: negate(upper) });
    } else if (compare(lower, reach.upper) === 0) {
      addMultiple(this.sum, -1, { ...body, constant: negate(lower) });
    } else if (width === 1) {
      this.addHalfProduct(this.linearised(body, negate(lower)));
    } else {
      this.addSquare(this.withSlack(this.linearised(body, negate(lower)), width), this.sum);
    }
  }

  private linearised({ first, second, coefficients }: Polynomial, constant: Exact): Polynomial {
    const linear = polynomial(constant);
    for (let t = 0; t < first.length; t++) {
      addTerm(linear, entryAt(coefficients, t), second[t] === LINEAR ? first[t] : this.productBit(first[t], second[t]));
    }
    return linear;
  }

  /** `uv - 2uy - 2vy + 3y` is 0 when `y = uv`, and at least 1 otherwise. */
  private productBit(u: number, v: number): number {
    const known = this.products.get(`${u} ${v}`);
    if (known !== undefined) return known;
    const y = this.newBit();
    this.products.set(`${u} ${v}`, y);
    addTerm(this.sum, 1, u, v);
    addTerm(this.sum, -2, u, y);
    addTerm(this.sum, -2, v, y);
    addTerm(this.sum, 3, y);
    return y;
  }

  /** Subtracts a slack from 0 to `width`, with weights 1, 2, 4 and so on, the last cut down to fit. */
  private withSlack(linear: Polynomial, width: Exact): Polynomial {
    for (
      let left = width, next: Exact = 1;
      compare(left, 0) > 0;
      left = subtract(left, next), next = multiply(next, 2)
    ) {
      addTerm(linear, negate(least(next, left)), this.newBit());
      this.slackBits++;
    }
    return linear;
  }

  /** `t (t - 1) / 2` is 0 just when `t` is 0 or 1, so a row such as `x + y <= 1` needs no slack. */
  private addHalfProduct(linear: Polynomial): void {
    addMultiple(this.sum, halve(1), addMultiple(this.addSquare(linear, polynomial()), -1, linear));
  }

  private addSquare({ constant, first, coefficients }: Polynomial, to: Polynomial): Polynomial {
    checkSize("terms", this.sum.first.length + (first.length * (first.length + 1)) / 2);
    to.constant = add(to.constant, multiply(constant, constant));
    for (const [t, a] of entriesIn(coefficients).entries()) {
      const twice = multiply(a, 2);
      addTerm(to, add(multiply(a, a), multiply(twice, constant)), first[t]);
      for (let s = 0; s < t; s++) addTerm(to, multiply(twice, entryAt(coefficients, s)), first[s], first[t]);
    }
    return to;
  }

  private newBit(): number {
    checkSize("variables", this.bits + 1);
    return this.bits++;
  }
}
