/** A proof that does not establish its claim for this model. The message says why. */
export class ProofError extends Error {
  override readonly name = "ProofError";

  constructor(
    /** The cause alone. */
    readonly reason: string,
    /** The number of the node at fault, if there is one. */
    readonly node?: number,
  ) {
    super(`the proof is rejected: ${node === undefined ? "" : `node ${node}: `}${reason}`);
  }
}

export function demand(condition: boolean, reason: string): asserts condition {
  if (!condition) throw new ProofError(reason);
}
