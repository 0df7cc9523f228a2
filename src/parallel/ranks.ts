import { SetupError } from "../../native/setup-error.js";
import type { Crew } from "./messages.js";

export async function leadRanks(_threads?: number, _solver?: string): Promise<{ crew: Crew; workers: number }> {
  throw new SetupError("the MPI addon is not built");
}
