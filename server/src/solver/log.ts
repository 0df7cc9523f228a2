/** Reads progress from the table in the solver's log. Each run appends to the log, and counts its time from 0. */
import type { Progress } from "../schemas/task.js";

/** The lines that the job script adds. */
export const RUN_MARK = "== Run";
export const VERIFY_MARK = "== Checking the proof";

const ROW = /^[* ] +([\d.]+)s +(\d+) +(\d+) +(\S+) +(\S+) +\S+$/;

export interface Log {
  readonly history: Progress[];
  /** The time of the runs before the last. */
  readonly earlierSeconds: number;
  /** What the last run wrote. */
  readonly lastRun: string;
}

export function parseLog(text: string): Log {
  const history: Progress[] = [];
  const runs = text.split(new RegExp(`^${RUN_MARK} .*\n`, "m"));
  let earlierSeconds = 0;
  for (const run of runs) {
    earlierSeconds = history.at(-1)?.seconds ?? 0;
    // A line without its end is still being written.
    for (const line of run.split("\n").slice(0, -1)) {
      const row = ROW.exec(line);
      if (!row) continue;
      const [seconds, nodes, open, objective, bound] = row.slice(1).map(Number);
      const figures = { objective: orNull(objective), bound: orNull(bound), gap: gapOf(objective, bound) };
      history.push({ seconds: Number((earlierSeconds + seconds).toFixed(1)), nodes, open, ...figures });
    }
  }
  return { history, earlierSeconds, lastRun: runs[runs.length - 1] };
}

function orNull(figure: number): number | null {
  return Number.isFinite(figure) ? figure : null;
}

function gapOf(objective: number, bound: number): number | null {
  return objective === bound ? 0 : orNull(Math.abs((bound - objective) / objective));
}
