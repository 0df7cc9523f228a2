/** What `mpirun`, `mpiexec` or `srun` tell a process through its environment, before any MPI library is loaded. */

/** The variables for the rank and the number of ranks. SLURM's come last, since `mpirun` may itself run under it. */
const VARIABLES = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
] as const;

/** Undefined if no launcher started this process. */
export function launchedAs(env: NodeJS.ProcessEnv = process.env): { rank: number; size: number } | undefined {
  const found = VARIABLES.find(([rank, size]) => env[rank] && env[size]);
  return found && { rank: Number(env[found[0]]), size: Number(env[found[1]]) };
}

/** Whether this is one of several ranks, for a command that has no `--mpi` to say so. */
export function isUnderLauncher(): boolean {
  return (launchedAs()?.size ?? 1) > 1;
}
