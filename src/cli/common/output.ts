/** Prints a result, and saves it where `--output` says. */
import { describeAnswer } from "../../problems/answer.js";
import type { Given } from "../../solve/option-kinds.js";
import type { Result } from "../../solve/result.js";
import type { OUTPUT_OPTIONS } from "./options.js";
import { resultAsJson, resultAsSolutionFile, resultAsText } from "./render.js";
import { print } from "./streams.js";

/** If either of the two fails, the other is still done. Check the path beforehand with `checkOutputs`. */
export async function printResult(result: Result, { json, output }: Given<typeof OUTPUT_OPTIONS>): Promise<void> {
  try {
    print(
      json || output === "-"
        ? resultAsJson(result)
        : resultAsText(result, result.answer && describeAnswer(result.answer)),
    );
  } finally {
    if (output !== undefined && output !== "-") {
      const { saveFile } = await import("../../formats/save.js");
      await saveFile(output, [
        /\.sol(\.gz)?$/i.test(output) ? resultAsSolutionFile(result) : resultAsJson(result),
        "\n",
      ]);
    }
  }
}
