/** Exact interval arithmetic: what values a function can take at most, while each variable keeps to its range. */
import type { Sides } from "./data.js";
import { add, compare, type Exact, multiply } from "./exact.js";
import { type Monomial, monomialsOf, type Polynomial } from "./polynomial.js";

export type RangeOf = (variable: number) => Sides;

export function point(value: Exact): Sides {
  return { lower: value, upper: value };
}

export function sumOf(a: Sides, b: Sides): Sides {
  return {
    lower: a.lower === null || b.lower === null ? null : add(a.lower, b.lower),
    upper: a.upper === null || b.upper === null ? null : add(a.upper, b.upper),
  };
}

export function productOf(a: Sides, b: Sides): Sides {
  const corners: Exact[] = [];
  const endless = new Set<number>();
  for (const [x, xSign] of endsOf(a)) {
    for (const [y, ySign] of endsOf(b)) {
      if (x !== null && y !== null) corners.push(multiply(x, y));
      else if (xSign * ySign === 0) corners.push(0);
      else endless.add(xSign * ySign);
    }
  }
  corners.sort(compare);
  return { lower: endless.has(-1) ? null : corners[0], upper: endless.has(1) ? null : corners[corners.length - 1] };
}

/** Each end with its sign. */
function endsOf({ lower, upper }: Sides): [Exact | null, number][] {
  return [
    [lower, lower === null ? -1 : compare(lower, 0)],
    [upper, upper === null ? 1 : compare(upper, 0)],
  ];
}

/** Two equal factors in a row are a square, which is not negative. */
export function rangeOfTerm({ coefficient, factors }: Monomial, rangeOf: RangeOf): Sides {
  let range = point(coefficient);
  for (let k = 0; k < factors.length; k++) {
    let factor = rangeOf(factors[k]);
    if (factors[k + 1] === factors[k]) {
      const { lower, upper } = productOf(factor, factor);
      factor = { lower: lower === null || compare(lower, 0) < 0 ? 0 : lower, upper };
      k++;
    }
    range = productOf(range, factor);
  }
  return range;
}

/** For a function that has no maxima. */
export function rangeOfSum(body: Polynomial, rangeOf: RangeOf): Sides {
  let range = point(body.constant);
  for (const term of monomialsOf(body)) range = sumOf(range, rangeOfTerm(term, rangeOf));
  return range;
}

export function areDisjoint(a: Sides, b: Sides): boolean {
  const isBelow = ({ upper }: Sides, { lower }: Sides): boolean =>
    upper !== null && lower !== null && compare(upper, lower) < 0;
  return isBelow(a, b) || isBelow(b, a);
}
