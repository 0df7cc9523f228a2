/** Limits that the reductions' validity rests on. They follow from the mathematics, and are not to be tuned. */

/** An even function of up to three spins is a constant plus edges; one of four needs their product too. */
export const MOST_SEPARATOR = 3;

/** Weights whose sizes add up to no more than this can be doubled, and their sums stay exact in doubles. */
export const MOST_DOUBLED_NORM = 2 ** 49;
