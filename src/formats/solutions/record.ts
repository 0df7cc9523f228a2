/** One sample as a program holds it, in a list of records or in the cell of a table. */
import { type DataValue, type Group, isGroup, isSequence, wordOf } from "../parsing/literal.js";
import { namesFrequency } from "./frequency.js";
import type { Collector } from "./samples.js";

/** What a record may hold beside the values of the variables and its frequency. */
const REMARK = /^(energy|objective|chain_break_fraction|is_feasible|is_satisfied)$/i;

export const isFields = (value: unknown): value is Group => isGroup(value, "dict", "call");

/** One sample: values by name, values in order, or a bit string. */
export function addSample(content: DataValue, into: Collector, line?: number): void {
  const { indexOf } = into.target;
  if (isAssignment(content)) {
    const pairs = content.items as Group[];
    into.addNamed(pairs.map((pair) => [wordOf(pair.get("id")), wordOf(pair.get("value")), line]));
  } else if (isFields(content)) {
    const pairs = content.keys.map((key, k) => [wordOf(key), wordOf(content.items[k]), line] as const);
    into.addNamed(
      pairs.filter(([name]) => indexOf.has(name) || !(REMARK.test(name) || namesFrequency(name))),
      line,
    );
  } else if (isSequence(content)) into.addBare(content.items.map(wordOf), line);
  else into.addBits(wordOf(content), line);
}

/** bqpjson's `[{"id": 0, "value": 1}, ...]`. */
export function isAssignment(value: DataValue): value is Group {
  const isPair = (item: DataValue): boolean =>
    isFields(item) && item.keys.length === 2 && item.keys.includes("id") && item.keys.includes("value");
  return isSequence(value) && value.items.length > 0 && value.items.every(isPair);
}
