/** The log that both originals leave beside their input: `FILE.output`, or else the first free `FILE.output_1`, `_2`... */
import { writeFileSync } from "node:fs";
import { fileError } from "../formats/parsing/text.js";

/** Creates the file, empty. A run is not given up for the sake of its log, so a failure is only a notice. */
export function createOutputFile(input: string, notice: (message: string) => void): string | undefined {
  if (input === "-") return undefined;
  for (let k = 0; ; k++) {
    const path = k === 0 ? `${input}.output` : `${input}.output_${k}`;
    try {
      writeFileSync(path, "", { flag: "wx" });
      return path;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") continue;
      notice(`${(fileError(error, "write", path) as Error).message}; going on without an output file`);
      return undefined;
    }
  }
}
