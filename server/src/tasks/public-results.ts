/** The public table: all that visitors learn of a published task. */
import { stringify } from "csv-stringify/sync";
import type { PublicResult, Result } from "../schemas/task.js";
import { readFlags } from "../solver/command.js";
import type { InstanceRow } from "../store/instances.js";
import type { Store } from "../store/store.js";
import type { TaskRow } from "../store/tasks.js";

export function publicResultOf(store: Store, task: TaskRow): PublicResult {
  const { name: instance, description, reading, sha256, options } = store.instances.get(task.instance) as InstanceRow;
  const { status, sense, objective, bound, gap, exact, nodes, seconds } = task.result as Result;
  const proven = task.verification?.verified ? task.verification.message : null;
  return {
    ...{ id: task.id, name: task.name, user: store.users.get(task.owner)?.name ?? "" },
    ...{ instance, description, summary: reading.summary, sha256, flags: readFlags(options).join(" ") },
    ...{ status, sense, objective, bound, gap, exact, nodes, seconds: task.progress?.seconds ?? seconds },
    ...{
      method: task.options.method,
      cores: task.cores,
      verified: proven !== null,
      proven,
      endedAt: `${task.endedAt}`,
    },
    files: ["instance", ...task.files.filter((kind) => kind === "solution" || kind === "proof")],
  };
}

const COLUMNS = [
  ...["instance", "name", "user", "description", "summary", "sha256", "flags", "method", "status", "sense"],
  ...["objective", "bound", "gap", "nodes", "seconds", "cores", "verified", "endedAt"],
];

/** Text that a spreadsheet would take for a formula gets an apostrophe. Figures do not, though they may begin with a minus. */
export function csvOf(results: readonly PublicResult[]): string {
  const asText = (text: string) => (/^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text);
  return stringify([...results], {
    header: true,
    columns: COLUMNS,
    bom: true,
    quoted_match: /[;\t]/,
    cast: { string: asText, boolean: String },
  });
}
