/**
 * A command under `mpirun` or `srun`. Rank 0 runs it as usual. The other ranks never look at the command line, a file or
 * the terminal, so whatever is wrong with the input is said once, and they end when rank 0 dismisses them.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { prepareAddon } from "../../native/addon.js";
import { isUnderLauncher, launchedAs } from "../parallel/launcher.js";
import type { Rank } from "../parallel/ranks.js";

/** Long enough for the launcher to end the job after rank 0 has reported a failure that all ranks share. */
const DEFERENCE_MILLISECONDS = 3000;

/** For `solve --mpi`, and for `biqbin`, which like its original takes no flag. */
export async function overRanks(args: readonly string[], command: () => Promise<void>): Promise<void> {
  const isAlone = !isUnderLauncher() && (args[0] === "biqbin" || args.includes("--help") || args.includes("-h"));
  if (isAlone) return command();
  const ignore = (): void => {};
  process.on("SIGUSR1", ignore);
  const rank = await join();
  if (rank.rank === 0) return command().finally(() => rank.dismiss());
  // Launchers signal every rank. One that ended now would bring the job down before rank 0 has saved it.
  process.on("SIGINT", ignore).on("SIGTERM", ignore);
  await rank.follow();
}

async function join(): Promise<Rank> {
  try {
    // Some networks forbid a new process, such as the compiler, once MPI has started.
    prepareAddon();
    return await (await import("../parallel/ranks.js")).joinRanks();
  } catch (error) {
    if (launchedAs()?.rank) await sleep(DEFERENCE_MILLISECONDS);
    throw error;
  }
}
