/** A signal for work that gives the event loop no turn, and so would hear of no message or process signal. */

export type StopSignal = Pick<AbortSignal, "aborted" | "throwIfAborted">;

/** The controller's signal, which asks `isRequested` whenever it is looked at. */
export function polled(controller: AbortController, isRequested: () => boolean): StopSignal {
  return {
    get aborted() {
      if (!controller.signal.aborted && isRequested()) controller.abort();
      return controller.signal.aborted;
    },
    throwIfAborted() {
      if (this.aborted) controller.signal.throwIfAborted();
    },
  };
}
