import type { TaskRow } from "../store/tasks.js";

/** The subject and the text that say how a task has ended. */
export function endedEmail(task: TaskRow, address: string): [subject: string, body: string] {
  const { id, name, state, result, progress, verification, error } = task;
  const facts = {
    Task: name,
    State: state,
    Error: error,
    Status: result?.status,
    Objective: result?.exact?.objective ?? result?.objective,
    Bound: result?.exact?.bound ?? result?.bound,
    Nodes: result?.nodes,
    Time: progress && `${progress.seconds.toFixed(1)} s`,
    Proof: verification && `${verification.verified ? "verified" : "not verified"}: ${verification.message}`,
  };
  const lines = Object.entries(facts).flatMap(([label, value]) =>
    value === null || value === undefined ? [] : `${label.padEnd(11)}${value}`,
  );
  const outcome = state === "done" ? result?.status : state;
  return [
    `[biqsolve] ${name}: ${outcome}`,
    `Your task has ended.\n\n${lines.join("\n")}\n\n${address}/#/tasks/${id}\n`,
  ];
}
