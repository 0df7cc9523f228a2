/**
 * Finds out how an upload is read, by a solve with no time, in a process whose memory and time are limited. It asks for
 * a checkpoint, since the search of a job shop refuses one.
 */
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Refusal } from "../refusal.js";
import type { Reading, ReadOptions } from "../schemas/instance.js";
import type { Settings } from "../settings.js";
import { COMMAND, ENVIRONMENT, errorIn, execute, heapFlag, OUT_OF_MEMORY, readFlags } from "./command.js";

/** No upload's name begins with a dot. */
const PROBE = ".probe";

export async function readUpload(
  folder: string,
  file: string,
  options: ReadOptions,
  { memory, seconds }: Settings["uploads"],
): Promise<Reading> {
  // The limit on processor time holds even if the server is killed meanwhile. Not every system can limit memory.
  const limited = `ulimit -c 0; ulimit -d ${memory * 1024} 2>/dev/null; ulimit -t ${Math.ceil(4 * seconds)}
    exec "$@" >/dev/null`;
  const args = ["solve", file, ...readFlags(options), "--time-limit=0", "--threads=1", `--checkpoint=${PROBE}`];
  const { stderr, killed }: { stderr?: string; killed?: boolean } = await execute(
    "bash",
    ["-c", limited, "bash", COMMAND, ...args],
    {
      cwd: folder,
      env: { ...ENVIRONMENT, NODE_OPTIONS: heapFlag(memory) },
      timeout: Math.ceil(seconds * 1000),
      killSignal: "SIGKILL",
    },
  ).catch((error) => error);
  for (const name of [PROBE, `${PROBE}.partial`]) await rm(join(folder, name), { force: true });

  const lines = (stderr ?? "").split("\n");
  const error = errorIn(stderr ?? "");
  const at = lines.findIndex((line) => line.startsWith(`${file} (`));
  const [, format, summary] = /^\S+ \(([\w-]+)\): (.*)/s.exec(lines[at] ?? "") ?? [];
  if (summary) {
    const notices = lines.slice(0, at).flatMap((line) => (line.startsWith("note: ") ? line.slice(6, 1000) : []));
    const checkpoints = !error?.includes("has no checkpoints");
    if (error && checkpoints) notices.unshift(error);
    return { format, summary: summary.slice(0, 1000), notices: notices.slice(0, 20), checkpoints };
  }
  if (killed) throw new Refusal(422, `reading the file took more than the ${seconds} s that are allowed`);
  if (!error || OUT_OF_MEMORY.test(error)) {
    throw new Refusal(422, `the file could not be read within the ${memory} MB of memory that are allowed`);
  }
  const choices = [...error.matchAll(/^ {2}--format ([\w-]+): (.*)/gm)].map(([, format, meaning]) => ({
    format,
    meaning,
  }));
  throw new Refusal(422, error, choices.length > 0 ? { choices } : {});
}
