/** Long work as a generator, which yields wherever its caller may attend to other things. */
export type Pausing<Result> = Generator<undefined, Result, unknown>;

/** Does all of the work at once. */
export function withoutPauses<Result>(work: Iterator<unknown, Result, undefined>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
