/** `biqsolve verify FILE PROOF`. A rejected proof ends with status 1 and the reason. */
import type { Command } from "commander";
import { verificationOf } from "../../library/verification.js";
import { InputError } from "../../model/errors.js";
import { type VerifyProgress, verifyProof } from "../../proof/checker/index.js";
import { type Filled, pick } from "../../solve/option-kinds.js";
import { readInput } from "../common/input.js";
import { Log } from "../common/log.js";
import { addOptions, INPUT_OPTIONS, OUTPUT_OPTIONS } from "../common/options.js";
import { printOrSay } from "../common/output.js";
import { resultAsJson } from "../common/render.js";

const OPTIONS = { ...INPUT_OPTIONS, ...pick(OUTPUT_OPTIONS, "json", "quiet") };

export function define(command: Command): void {
  addOptions(command, OPTIONS)
    .argument("<FILE>", "the model, read with the same format and sense as for the solve")
    .argument("<PROOF>", "the file that `solve --proof` wrote")
    .action(verify);
}

async function verify(file: string, proof: string, options: Filled<typeof OPTIONS>): Promise<void> {
  if (proof === "-") throw new InputError('the proof must be a file, not "-"');
  const log = new Log(options);
  const { model } = await readInput(file, { ...options, asWritten: true }, log);
  const verification = verificationOf(model, await verifyProof(model, proof, { onProgress: progressTo(log) }), options);
  const { message, leaves } = verification;
  printOrSay(
    options.json
      ? resultAsJson(verification)
      : `Verified: ${message}. Checked ${leaves} ${leaves === 1 ? "leaf" : "leaves"} in exact arithmetic.`,
  );
}

/** Lines come at growing intervals, the first after a second. */
function progressTo(log: Log): (progress: VerifyProgress) => void {
  let due = process.uptime() + 1;
  return ({ leaves, fraction }) => {
    const seconds = process.uptime();
    if (seconds < due) return;
    due = seconds + Math.min(60, Math.max(1, seconds / 5));
    log.line(
      `${seconds.toFixed(1).padStart(8)}s  ${leaves} leaves checked, ${Math.floor(100 * fraction)}% of the proof`,
    );
  };
}
