/** What the commands `biqcrunch` and `biqbin` share: their own options, and where their lines go. */
import { createOutputFile } from "../../compat/output-file.js";
import { BOUND_NAMES } from "../../engines/common/options.js";
import { printable } from "../../model/errors.js";
import { choice, type OptionTable, pick } from "../../solve/option-kinds.js";
import { SOLVE_OPTIONS } from "../../solve/options.js";
import { reportFailure } from "./exit.js";
import { Log } from "./log.js";
import { print, say } from "./streams.js";

/** The originals' parameters are those of semidefinite bounds. */
export const STAND_IN_OPTIONS = {
  bound: { ...SOLVE_OPTIONS.bound, ...choice(BOUND_NAMES), default: "low-rank" },
  ...pick(SOLVE_OPTIONS, "threads"),
} as const satisfies OptionTable;

/** Standard output has only the original's lines. They also go to the output file, and notices go to standard error. */
export class Transcript {
  path?: string;
  /** Writes to the output file alone. */
  log = new Log({ quiet: true });
  private canPrint = true;
  private readonly noticed = new Set<string>();

  /** Called once the input is known to be good, so that a refused run leaves nothing behind. */
  open(input: string): void {
    try {
      this.path = createOutputFile(input, this.notice);
    } catch (error) {
      reportFailure(error);
    }
    this.log = new Log({ quiet: true, log: this.path });
  }

  readonly line = (text: string): void => {
    try {
      if (this.canPrint) print(printable(text));
    } catch (error) {
      this.canPrint = false;
      reportFailure(error);
    }
    this.log.toFile(printable(text));
  };

  readonly notice = (message: string): void => {
    if (!this.noticed.has(message)) say(`note: ${printable(message)}`);
    this.noticed.add(message);
  };
}
