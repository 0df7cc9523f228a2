import type { Task } from "../../src/schemas/task.js";

const SETTLED = ["optimal", "infeasible", "cutoff"];

export function StatusBadge({ status }: { status: string }) {
  return <span class={`badge ${SETTLED.includes(status) ? "good" : "partial"}`}>{status.replace("-", " ")}</span>;
}

/** A task that is done shows its result's status. */
export function StateBadge({ task: { state, result } }: { task: Task }) {
  return state === "done" && result ? (
    <StatusBadge status={result.status} />
  ) : (
    <span class={`badge ${state}`}>{state}</span>
  );
}

export function VerifiedBadge({ proven }: { proven: string }) {
  return (
    <span class="badge good" title={`The proof shows that ${proven}`}>
      ✓ verified
    </span>
  );
}
