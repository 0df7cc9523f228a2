/**
 * Files of triples have no place for a constant or a factor, so bqpjson and QUBOTools put them in comments such as
 * `c scale : 2` and `c offset : 5`. For both, the objective is `scale * (value + offset)`.
 */
import type { ModelData } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { add, compare, type Exact, formatExact, multiply } from "../../model/exact.js";
import { addMultiple, type Polynomial, polynomial } from "../../model/polynomial.js";
import { lineAt, type Source } from "../common/source.js";
import { numeral } from "./scanner.js";

const COMMENT =
  /^[ \t]*(?:c[ \t]|[#%]|\/\/)[ \t]*(scale|(?:energy[ _])?offset|constant(?: term(?: of objective)?)?)[ \t]*[:=](.*)$/gim;
/** A comment that is wrong or repeated is told of, but not without end. */
const MOST_COMMENTS = 8;

export function scaledBy(objective: Polynomial, scale: Exact, offset: Exact): Polynomial {
  const shifted = { ...objective, constant: add(objective.constant, offset) };
  return scale === 1 ? shifted : addMultiple(polynomial(), scale, shifted);
}

/** Applies the file's comments, if it has any, with a notice. A named problem has an objective of its own. */
export function applyScaleComments(source: Source, model: ModelData): void {
  const found: { scale?: Exact; offset?: Exact } = {};
  let count = 0;
  for (const { 0: comment, 1: word, 2: rest, index } of source.text.matchAll(COMMENT)) {
    if (++count > MOST_COMMENTS) break;
    const key = /scale/i.test(word) ? "scale" : "offset";
    const value = numeral(rest.trim().replace(/^(-?\d+),(\d{1,2})$/, "$1.$2"));
    const earlier = found[key] ?? (model.problem && (key === "scale" ? 1 : 0));
    if (value !== undefined && earlier === undefined) found[key] = value;
    else if (value === undefined || compare(value, earlier ?? value) !== 0) {
      const why = value === undefined ? "gives no number" : model.problem ? "is no part of a graph" : "is the second";
      source.notice(`the comment ${quote(comment.trim())} ${why}, and does not count`, lineAt(source.text, index));
    }
  }
  const { scale = 1, offset = 0 } = found;
  if (scale === 1 && offset === 0) return;
  model.objective = scaledBy(model.objective, scale, offset);
  const sum = `value ${compare(offset, 0) < 0 ? "-" : "+"} ${formatExact(multiply(offset, compare(offset, 0)))}`;
  const formula = scale === 1 ? sum : `${formatExact(scale)} * ${offset === 0 ? "value" : `(${sum})`}`;
  source.notice(`the scale and offset in the comments count: the objective is ${formula}`);
}
