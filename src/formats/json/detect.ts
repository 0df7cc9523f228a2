/** Whose JSON a text is, by keys that only one of them has. The text is searched, so that it is parsed only once. */
import { InputError } from "../../model/errors.js";
import type { FormatName } from "../common/names.js";
import type { Source } from "../common/source.js";

/** Nothing, if it may be a dictionary of terms. */
export function detectJson({ text, file }: Source): FormatName | undefined {
  if (/"format"\s*:\s*"biqsolve-model"/.test(text)) return "json";
  if (/"(variable_ids|variable_domain|id_tail)"\s*:/.test(text)) return "bqpjson";
  if (/"(linear_biases|linear_terms|bqm_schema)"\s*:/.test(text)) return "dimod";
  if (/"(QBO|number_of_variables)"\s*:/.test(text)) return "biqbin-json";
  if (/"(qubo|maxcut|adjacency)"\s*:/.test(text) && /"(shape|nnz|row|col|data)"\s*:/.test(text)) return "biqbin-json";
  if (
    /"(sampleset_schema|status|computed_val)"\s*:/.test(text) &&
    !/"(Q|J|qubo|quadratic)"\s*:\s*[[{]\s*["[]/.test(text)
  ) {
    throw new InputError("this JSON is not a model, but a result; `evaluate` takes it after the model", { file });
  }
  return undefined;
}
