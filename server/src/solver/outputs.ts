/** What a run has left in its task's folder. Reading it again, after a crash of the server, gives the same. */
import { createReadStream } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Value } from "typebox/value";
import { type FileKind, History, type Progress, type Result } from "../schemas/task.js";
import { MEGABYTE } from "../settings.js";
import { flush, JOB_FILES, sizeOf, sizesIn, TASK_FILES, textOf } from "../store/files.js";
import { type Log, parseLog } from "./log.js";

/** A larger result is never held whole. */
const LARGEST_PARSED = MEGABYTE;

export interface Outputs {
  /** The exit statuses of the solver and the checker, if they ended. */
  readonly solved?: number;
  readonly checked?: number;
  /** Without the solution. It is that of an earlier run unless `isFresh`. */
  readonly result?: Result;
  readonly isFresh: boolean;
  readonly claim?: Result & { message: string };
  readonly log: Log;
  readonly files: FileKind[];
  readonly bytes: number;
}

export async function collectOutputs(folder: string): Promise<Outputs> {
  const [output, resultFile] = [join(folder, JOB_FILES.output), join(folder, TASK_FILES.result)];
  const printed = await summaryIn(output);
  if (printed) {
    await flush(output);
    await rename(output, resultFile);
    await flush(folder);
  }
  const sizes = await sizesIn(folder);
  const statuses = (await textOf(join(folder, JOB_FILES.statuses))).match(/\d+/g) ?? [];
  const [solved, checked] = statuses.map(Number);
  return {
    solved,
    checked,
    result: printed ?? (await summaryIn(resultFile)),
    isFresh: solved !== undefined && !sizes.has(JOB_FILES.output),
    claim: checked === 0 ? await summaryIn(join(folder, JOB_FILES.verification)) : undefined,
    log: await logIn(folder),
    files: (Object.keys(TASK_FILES) as FileKind[]).filter((kind) => sizes.has(TASK_FILES[kind])),
    bytes: [...sizes.values()].reduce((sum, size) => sum + size, 0),
  };
}

export async function logIn(folder: string): Promise<Log> {
  return parseLog(await textOf(join(folder, TASK_FILES.log)));
}

/**
 * The log keeps a row a second at most, which says little of a short solve. The report holds a finer history, of the
 * last run alone, so that serves where there was only one.
 */
export async function historyIn(folder: string, hasEnded: boolean): Promise<Progress[]> {
  const { history, earlierSeconds } = await logIn(folder);
  const report = join(folder, TASK_FILES.report);
  const isUseful = hasEnded && earlierSeconds === 0 && ((await sizeOf(report)) ?? Infinity) < 4 * LARGEST_PARSED;
  const data = isUseful && /<script type="application\/json" id="data">(.*?)<\/script>/.exec(await textOf(report));
  const finer: unknown = data && JSON.parse(data[1]).history;
  return Value.Check(History, finer) && finer.at(-1)?.nodes === history.at(-1)?.nodes ? finer : history;
}

/** The result with its solution, unless it is large. */
export async function wholeResultIn(folder: string): Promise<Result | undefined> {
  const file = join(folder, TASK_FILES.result);
  return ((await sizeOf(file)) ?? Infinity) > LARGEST_PARSED ? undefined : parsed(await textOf(file));
}

/** Undefined unless the file is whole. `solution` stays only as null, where there is none. */
async function summaryIn<Printed extends Result>(file: string): Promise<Printed | undefined> {
  const size = await sizeOf(file);
  if (!size) return undefined;
  const value = parsed(size > LARGEST_PARSED ? await withoutSolution(file) : await textOf(file));
  if (!value) return undefined;
  const { solution, answer, ...summary } = value as Result & { answer?: unknown };
  return (solution === null ? { ...summary, solution } : summary) as Printed;
}

/** The solver indents its JSON by two spaces, so a long value's lines can be dropped unread. */
async function withoutSolution(file: string): Promise<string> {
  let text = "";
  let isInside = false;
  for await (const line of createInterface({ input: createReadStream(file) })) {
    if (isInside && line.startsWith("    ")) continue;
    isInside = /^ {2}"(solution|answer)": \{$/.test(line);
    text += line;
  }
  return text;
}

function parsed(text: string): Result | undefined {
  try {
    // An MPI library may print its own warnings first.
    const value = JSON.parse(text.slice(text.search(/^\{/m)));
    return typeof value?.status === "string" ? value : undefined;
  } catch {
    return undefined;
  }
}
