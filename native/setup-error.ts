/** Something that the machine lacks, such as a compiler or MPI. The message says what to install or run. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}
