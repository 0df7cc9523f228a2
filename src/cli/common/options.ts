/** Puts tables of options on a command, and holds the tables that only the command line has. */

import { type Command, Option as Flag } from "commander";
import { InputError, quote } from "../../model/errors.js";
import { flagOf, type OptionTable, text, toggle, whole } from "../../solve/option-kinds.js";
import { INTERPRETATION_OPTIONS, ORDER_OPTIONS } from "../../solve/options.js";

/** For every command that reads a model; see `readInput`. */
export const INPUT_OPTIONS = {
  format: { ...text("NAME"), help: "the file's format, where it cannot be detected" },
  problem: { ...whole("K", 1), help: "which problem to read from a file that holds several" },
  maximize: { ...toggle, help: "maximise, whatever the file says" },
  minimize: { ...toggle, help: "minimise, whatever the file says" },
  ...INTERPRETATION_OPTIONS,
} as const satisfies OptionTable;

/** For every command that prints a result; see `printResult`. */
export const OUTPUT_OPTIONS = {
  json: { ...toggle, help: "print the result as JSON" },
  output: { ...text("FILE"), help: "also save the result: as names and values if FILE ends in .sol, or else as JSON" },
  quiet: { ...toggle, help: "print no progress or notices" },
} as const satisfies OptionTable;

export const SOLVE_FILE_OPTIONS = {
  start: { ...text("FILE"), help: "begin with this solution, in any form that `evaluate` reads" },
  ...ORDER_OPTIONS,
  log: { ...text("FILE"), help: "also append the log to a file" },
  report: { ...text("FILE.html"), help: "write a page with the result and charts of the search" },
} as const satisfies OptionTable;

/**
 * Adds a flag for each option. The command's action then gets checked values with the defaults filled in, of type
 * `Filled<typeof table>`. Choose some options of a table with `pick`.
 */
export function addOptions(command: Command, table: OptionTable, heading?: string): Command {
  for (const [key, option] of Object.entries(table)) {
    const { placeholder, expects, accepts, parse, help } = option;
    const name = flagOf(key, option);
    const choices = expects.startsWith("one of") ? `: ${expects.slice("one of ".length)}` : "";
    const flag = new Flag(placeholder ? `${name} <${placeholder}>` : name, help + choices);
    flag.attributeName = () => key;
    if (heading) flag.helpGroup(`${heading}:`);
    if (placeholder) {
      flag.default(option.default).argParser((word: string, earlier: unknown) => {
        const value = parse ? parse(word, earlier) : word;
        if (!accepts(value)) throw new InputError(`${name} must be ${expects}, not ${quote(word)}`);
        return value;
      });
    }
    command.addOption(flag);
  }
  return command;
}
