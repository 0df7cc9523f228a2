/** The log that both originals leave beside their input: `FILE.output`, or else the first free `FILE.output_1`, `_2`... */
import { writeFileSync } from "node:fs";
import { OutputError, systemCause } from "../model/errors.js";

/** Instances are often kept in a folder that is not the user's to write. */
const READ_ONLY = ["EACCES", "EPERM", "EROFS"];

/** Creates the file, empty. A read-only folder gets none, with a notice; any other failure is an OutputError. */
export function createOutputFile(input: string, notice: (message: string) => void): string | undefined {
  if (input === "-" || /^\/(dev\/(fd\/|stdin$)|proc\/)/.test(input)) return undefined;
  for (let k = 0; ; k++) {
    const path = k === 0 ? `${input}.output` : `${input}.output_${k}`;
    try {
      writeFileSync(path, "", { flag: "wx" });
      return path;
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (code === "EEXIST") continue;
      const failure = new OutputError("the log", path, systemCause(error));
      if (!READ_ONLY.includes(code)) throw failure;
      notice(`${failure.message}; going on without an output file`);
      return undefined;
    }
  }
}
