/** Sizes past which input is refused, before memory is taken for it. */
export const LIMITS = {
  /** Variables of a model. */
  variables: 5_000_000,
  /** Constraints of a model. */
  constraints: 5_000_000,
  /** Coefficients of a model. */
  terms: 100_000_000,
  /** Bits of a model whose proof is checked. */
  proofBits: 2_000,
  /** Size of either end of an integer variable's range. */
  integerBound: 2 ** 40,
  /** Digits of a number, and size of its decimal exponent. */
  digits: 400,
} as const;
