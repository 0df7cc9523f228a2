/** The MPI addon and its types. */
import { constants } from "node:os";
import { buildMpiAddon, findWrapper } from "../mpi-build.js";
import { SetupError } from "../setup-error.js";

export interface Mpi {
  /** Once in a process. Throws a `SetupError` if the library allows no other threads beside the one that calls it. */
  join(): { rank: number; size: number };
  /** Copies the bytes and returns at once. They travel during later calls of `receive`. */
  send(rank: number, bytes: Uint8Array): void;
  /** The messages that have come, each sender's in order. */
  receive(): Uint8Array[];
  isTransferring(): boolean;
  /** Waits for all ranks to call it, and discards the messages that are still in flight. */
  leave(): void;
  /** Ends all ranks. */
  abort(status: number): void;
  library(): string;
}

/** The addon itself, whose `join` also says whether MPI granted at least `MPI_THREAD_FUNNELED`. */
interface MpiAddon extends Mpi {
  join(): { rank: number; size: number; allowsThreads: boolean };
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
  return checkingThreads(module.exports as MpiAddon);
}

/** Node always runs several threads, whatever `--threads` says, so a library for a single thread is never safe. */
export function checkingThreads(addon: MpiAddon): Mpi {
  const join: Mpi["join"] = () => {
    const { allowsThreads, ...place } = addon.join();
    if (allowsThreads) return place;
    throw new SetupError(
      "this MPI library grants only MPI_THREAD_SINGLE, and --mpi needs MPI_THREAD_FUNNELED; " +
        "load one that was built with thread support, and name its wrapper in MPICXX",
    );
  };
  return { ...addon, join };
}

/** For `biqsolve info`: the library's name and version, or why one that was found cannot be used. */
export async function describeMpi(): Promise<{ name?: string; fault?: string }> {
  try {
    return { name: (await loadMpi()).library().split(/[,\n]/)[0].replace(/\s+/g, " ") };
  } catch (error) {
    if (error instanceof SetupError) return findWrapper() ? { fault: error.message.split("\n")[0] } : {};
    throw error;
  }
}
