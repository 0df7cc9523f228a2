/** How a limit ends work, such as encoding a model, that has no partial result to return. */

/** Is told of each piece of work, in terms or the like, and throws `Interruption` to end it. */
export type WorkCounter = (work: number) => void;

export class Interruption extends Error {
  override readonly name = "Interruption";
}

export const UNLIMITED: WorkCounter = () => {};

/** Some milliseconds' worth, where a term in doubles counts as 1. */
const WORK_PER_CHECK = 2 ** 16;
/** A model with less is always encoded, and so gets a first step of the search even with no time at all. */
const FREE_WORK = 2 ** 20;
/** What a term counts for in exact arithmetic, and a row beside its terms. */
export const EXACT_WORK = 20;
export const ROW_WORK = 100;

export function interruptWhen(isOver: () => boolean, freeWork = FREE_WORK): WorkCounter {
  let credit = freeWork;
  return (work) => {
    credit -= work;
    if (credit > 0) return;
    credit = WORK_PER_CHECK;
    if (isOver()) throw new Interruption("a limit was reached");
  };
}
