/** From a model to a file's text. A writer refuses a model that it cannot hold before it gives any text. */
import type { ModelData } from "../model/data.js";
import { InputError, quote } from "../model/errors.js";
import { WRITER_NAMES, type WriterName } from "./common/names.js";
import type { Notify } from "./common/source.js";

interface Writer {
  write(model: ModelData, notify: Notify): Iterable<string>;
}

const WRITERS: Record<WriterName, () => Promise<Writer>> = {
  json: () => import("./json/write.js"),
  lp: () => import("./lp/write.js"),
  bc: () => import("./constrained/bc-write.js"),
  rudy: () => import("./graph/rudy-write.js"),
  qbsolv: () => import("./qubo/qbsolv-write.js"),
};

/** The text in pieces, for `saveFile`. `onNotice` hears of each change that the format forces, such as a new name. */
export async function writeModel(
  model: ModelData,
  format: string,
  { onNotice = () => {} }: { onNotice?: Notify } = {},
): Promise<Iterable<string>> {
  if (!Object.hasOwn(WRITERS, format)) {
    throw new InputError(`cannot write the format ${quote(format)}; the choices are ${WRITER_NAMES.join(", ")}`);
  }
  return (await WRITERS[format as WriterName]()).write(model, onNotice);
}
