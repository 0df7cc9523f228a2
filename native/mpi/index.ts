/** The MPI addon and its types. */
import { constants } from "node:os";
import { SetupError } from "../setup-error.js";
import { buildMpiAddon } from "./build.js";

export interface Mpi {
  /** Once in a process. */
  join(): { rank: number; size: number };
  /** Copies the bytes and returns at once. They travel during later calls of `receive`. */
  send(rank: number, bytes: Uint8Array): void;
  /** The messages that have come, each sender's in order. */
  receive(): Uint8Array[];
  isTransferring(): boolean;
  /** Waits for all ranks to call it, and discards the mail that is still in flight. */
  leave(): void;
  /** Ends all ranks. */
  abort(status: number): void;
  library(): string;
}

export async function loadMpi(): Promise<Mpi> {
  const path = await buildMpiAddon();
  const module = { exports: {} };
  try {
    // The plug-ins of some MPI libraries look for its symbols in the global scope.
    process.dlopen(module, path, constants.dlopen.RTLD_NOW | constants.dlopen.RTLD_GLOBAL);
  } catch (error) {
    throw new SetupError(`the MPI library could not be loaded; is its module loaded? ${(error as Error).message}`);
  }
  return module.exports as Mpi;
}

/** The library's name and version, for `biqsolve info`; undefined without one. */
export async function mpiName(): Promise<string | undefined> {
  try {
    return (await loadMpi()).library().split(/[,\n]/)[0].replace(/\s+/g, " ");
  } catch (error) {
    if (error instanceof SetupError) return undefined;
    throw error;
  }
}
