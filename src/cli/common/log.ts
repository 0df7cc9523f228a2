/**
 * The solver's log on standard error, as users of HiGHS or Gurobi know it. A line is kept for a better solution and at
 * growing intervals; on a terminal the line below those is redrawn in place.
 */
import { appendFileSync } from "node:fs";
import { OutputError, printable, systemCause } from "../../model/errors.js";
import type { Progress } from "../../solve/hooks.js";
import { reportFailure } from "./exit.js";
import { percent } from "./render.js";
import { errorIsTerminal, writeError } from "./streams.js";

const WIDTHS = [9, 10, 9, 17, 17, 10];
const HEAD = `  ${columns(["Time", "Nodes", "Open", "Incumbent", "Bound", "Gap"])}`;
const ERASE_LINE = "\r\x1b[K";

export class Log {
  private readonly quiet: boolean;
  private readonly live: boolean;
  private file?: string;
  /** The last line of the table that was kept. */
  private kept?: Progress;
  private latest?: Progress;
  private isDrawn = false;

  constructor({ quiet = false, log }: { quiet?: boolean; log?: string } = {}) {
    this.quiet = quiet;
    this.live = !quiet && process.env.TERM !== "dumb" && errorIsTerminal();
    this.file = log === "-" ? undefined : log;
  }

  readonly line = (text: string): void => {
    this.erase();
    if (!this.quiet) writeError(`${printable(text)}\n`);
    this.toFile(printable(text));
  };

  readonly notice = (message: string): void => this.line(`note: ${message}`);

  readonly progress = (progress: Progress): void => {
    const { kept } = this;
    this.latest = progress;
    const pause = this.isImproved(progress) ? 0.1 : Math.min(60, Math.max(1, progress.seconds / 5));
    if (!kept || progress.seconds >= kept.seconds + pause) this.keep(progress);
    else if (this.live) this.draw(progress);
  };

  /** Ends the table with the last state. */
  finish(): void {
    if (this.latest && this.latest !== this.kept) this.keep(this.latest);
    this.erase();
    if (this.latest) this.line("");
    this.latest = this.kept = undefined;
  }

  /** Writes to the log file alone. A file that fails is reported and dropped, and the solve goes on. */
  toFile(text: string): void {
    const { file } = this;
    try {
      if (file) appendFileSync(file, `${text}\n`);
    } catch (error) {
      this.file = undefined;
      this.erase();
      reportFailure(new OutputError("the log", `${file}`, systemCause(error)));
    }
  }

  private isImproved({ objective }: Progress): boolean {
    return objective !== (this.kept?.objective ?? null);
  }

  private keep(progress: Progress): void {
    if (!this.kept) for (const text of ["", HEAD]) this.line(text);
    this.line(this.row(progress));
    this.kept = progress;
  }

  private draw(progress: Progress): void {
    writeError(ERASE_LINE + this.row(progress).slice(0, (process.stderr.columns || 80) - 1));
    this.isDrawn = true;
  }

  private erase(): void {
    if (this.isDrawn) writeError(ERASE_LINE);
    this.isDrawn = false;
  }

  private row(progress: Progress): string {
    const { seconds, nodes, open, objective, bound, gap } = progress;
    const cells = [`${seconds.toFixed(1)}s`, `${nodes}`, `${open}`, short(objective), short(bound), percent(gap)];
    return `${this.isImproved(progress) ? "*" : " "} ${columns(cells)}`;
  }
}

function columns(cells: readonly string[]): string {
  return cells.map((cell, at) => ` ${cell}`.padStart(WIDTHS[at])).join("");
}

function short(value: number | null): string {
  if (value === null) return "-";
  return `${value}`.length <= 16 ? `${value}` : `${Number(value.toPrecision(10))}`;
}
