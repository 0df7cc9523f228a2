import { InputError, LimitError } from "./errors.js";

/** Sizes past which input is refused, before memory is taken for it. Each fits Node's default heap of 4 GB. */
export const LIMITS = {
  /** Variables of a model. */
  variables: 5_000_000,
  /** Constraints of a model. */
  constraints: 2_000_000,
  /** Coefficients of a whole model, with its brackets multiplied out and its integers in bits. */
  terms: 25_000_000,
  /** What a term counts for if it needs exact arithmetic: it has a fraction, many digits or an integer variable. */
  costOfExactTerm: 4,
  /** Bits that the variables are expanded into. */
  bits: 5_000_000,
  /** Variables that stand for products and the like. Each comes with a row. */
  auxiliaries: 500_000,
  /** Factors of one term. */
  degree: 1_000,
  /** Of a QUBO in which squared rows are sought. A larger one is solved as it is. */
  penaltyTerms: 1_000_000,
  /** Bits of a model whose proof is checked, and terms of any one of its functions in them. */
  proofBits: 200_000,
  proofTerms: 5_000_000,
  /** Size of either end of an integer variable's range. */
  integerBound: 2 ** 40,
  /** Digits of a number, and size of its decimal exponent. */
  digits: 400,
} as const;

/** Refuses a model of this many, before it is built. */
export function checkSize(what: "variables" | "constraints" | "terms" | "auxiliaries" | "bits", count: number): void {
  if (count > LIMITS[what]) throw new InputError(`the model would have ${count} ${what}; the limit is ${LIMITS[what]}`);
}

export function checkDegree(degree: number): void {
  if (degree > LIMITS.degree) throw new LimitError(`a term has ${degree} factors; the limit is ${LIMITS.degree}`);
}
