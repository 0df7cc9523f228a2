/** The `key = value` parameter files of BiqCrunch and BiqBin, and what their keys mean for a solve. */

import type { BoundName, BranchingName } from "../engines/common/options.js";
import { labelOf, readText } from "../formats/parsing/text.js";
import { InputError, printable, quote } from "../model/errors.js";
import { parseExact } from "../model/exact.js";
import { type OptionKind, real, whole } from "../solve/option-kinds.js";
import type { SearchOptions } from "../solve/options.js";
import { TUNING_KEYS } from "../solve/tuning.js";

export interface ParameterDialect {
  /** The program's own bound, on which alone its tuning keys act. */
  readonly bound: BoundName;
  /** Whether a line that starts with a space is a comment. */
  readonly skipsIndented: boolean;
  /** Keys of the program or its kin that steer nothing here. */
  readonly idle: readonly string[];
}

export interface ParameterFile {
  readonly options: SearchOptions;
  readonly rootOnly: boolean;
  /** A value that the user says some solution has. */
  readonly promised?: number;
}

const STRATEGIES: readonly BranchingName[] = ["least-fractional", "most-fractional", "closest-to-one"];
const GENERAL: Readonly<Record<string, OptionKind<number>>> = {
  time_limit: real("", 0),
  root: whole("", 0, 1),
  seed: whole("", -Number.MAX_SAFE_INTEGER),
  soln_value_provided: whole("", 0, 1),
  soln_value: real("", -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
};

/** `bound` is the one that will be used. */
export async function readParameters(
  path: string,
  dialect: ParameterDialect,
  bound: BoundName,
  notice: (message: string) => void,
): Promise<ParameterFile> {
  const file = labelOf(path);
  const own = Object.entries(TUNING_KEYS[dialect.bound]).map(([name, key]): [string, OptionKind<number>] => [
    name,
    (key.whole ? whole : real)("", key.least, key.most),
  ]);
  const tuningKinds = new Map([...own, ["branchingStrategy", whole("", 0, STRATEGIES.length - 1)]]);
  const kinds = new Map([...Object.entries(GENERAL), ...(bound === dialect.bound ? tuningKinds : [])]);
  const values: Record<string, number> = {};
  const [idle, unknown] = [new Set<string>(), new Set<string>()];
  for (const [k, line] of (await readText(path, notice)).split("\n").entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [, key = line.trim(), word = ""] = /^\s*(\w+)\s*=\s*([^\s#;]*)/.exec(line) ?? [];
    const kind = kinds.get(key);
    if (dialect.skipsIndented && line.startsWith(" ")) {
      if (kind) notice(`${file}, line ${k + 1}: ${key} is skipped, as its line starts with a space`);
    } else if (kind) {
      values[key] = parseExact(word) === undefined ? Number.NaN : Number(word);
      if (!kind.accepts(values[key]))
        throw new InputError(`${key} must be ${kind.expects}, not ${quote(word)}`, { file, line: k + 1 });
    } else (tuningKinds.has(key) || dialect.idle.includes(key) ? idle : unknown).add(key);
  }
  if (idle.size > 0) {
    const hint = bound === dialect.bound ? "" : `; --bound ${dialect.bound} chooses the one that they tune`;
    notice(`${file}: these keys have no effect on the ${bound} bound: ${printable([...idle].join(", "))}${hint}`);
  }
  if (unknown.size > 0)
    notice(
      `${file}: not understood, and ignored: ${[...unknown].slice(0, 5).map(quote).join(", ")}${unknown.size > 5 ? " and more" : ""}`,
    );

  const { time_limit, root, seed = 0, soln_value_provided, soln_value = 0, branchingStrategy, ...tuning } = values;
  return {
    options: {
      bound,
      tuning,
      seed: Math.abs(seed),
      timeLimit: time_limit || undefined,
      branching: STRATEGIES[branchingStrategy],
    },
    rootOnly: root === 1,
    promised: soln_value_provided ? soln_value : undefined,
  };
}
