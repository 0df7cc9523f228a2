/** Whose JSON a text is, by keys that only one of them has. The text is searched, so that it is parsed only once. */
import { InputError } from "../../model/errors.js";
import type { FormatName } from "../common/names.js";
import type { Source } from "../common/source.js";
import { parseJson } from "./document.js";

export function detectJson(source: Source): FormatName {
  const { text, file } = source;
  if (/"format"\s*:\s*"biqsolve-model"/.test(text)) return "json";
  if (/"(linear_biases|linear_terms|bqm_schema)"\s*:/.test(text)) return "dimod";
  if (/"(qubo|maxcut|adjacency|QBO|number_of_variables)"\s*:/.test(text)) return "biqbin-json";
  parseJson(source);
  const kinds = `biqsolve's ("format": "biqsolve-model"), dimod's ("linear_biases") or BiqBin's ("qubo", "maxcut")`;
  throw new InputError(`this JSON is not a model: it lacks the keys of ${kinds}`, { file });
}
