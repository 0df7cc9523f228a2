/** Prints a result, and saves it where `--output` says. */
import { describeAnswer } from "../../problems/answer.js";
import type { Given } from "../../solve/option-kinds.js";
import type { Result } from "../../solve/result.js";
import { EXIT, writeEach } from "./exit.js";
import type { OUTPUT_OPTIONS } from "./options.js";
import { isAbridged, resultAsJson, resultAsSolutionFile, resultAsText } from "./render.js";
import { print, say } from "./streams.js";

/** Also reports the files that the run itself could not write. Check the path beforehand with `checkOutputs`. */
export async function printResult(result: Result, { json, output }: Given<typeof OUTPUT_OPTIONS>): Promise<void> {
  const isJson = json || output === "-";
  const text = isJson ? resultAsJson(result) : resultAsText(result, result.answer && describeAnswer(result.answer));
  const save = async (): Promise<void> => {
    if (output === undefined || output === "-") return;
    const { saveFile } = await import("../../formats/save.js");
    const content = /\.sol(\.gz)?$/i.test(output) ? resultAsSolutionFile(result) : isJson ? text : resultAsJson(result);
    await saveFile(output, [content, "\n"], "the result").catch((error: unknown) => {
      if (!isJson && isAbridged(result)) printOrSay(resultAsSolutionFile(result));
      throw error;
    });
  };
  await writeEach(() => printOrSay(text), save);
  for (const message of result.outputErrors ?? []) {
    say(`error: ${message}`);
    process.exitCode = EXIT.failure;
  }
}

/** Where standard output fails, the text goes to standard error before the failure is thrown. */
export function printOrSay(text: string): void {
  try {
    print(text);
  } catch (error) {
    say(text);
    throw error;
  }
}
