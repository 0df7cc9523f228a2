/**
 * The quadratic knapsacks of Billionnet and Soutif (2004): a name, `n`, the items' profits, the pairs' profits as a
 * strict upper triangle, `0` for "at most", the capacity, the weights, and then any text.
 */
import type { Exact } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { quadraticKnapsack } from "../../problems/quadratic-knapsack.js";
import { counted, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  scanner.need("the name").skipLine();
  const size = scanner.need("the number of items").whole("the number of items", 0, Math.sqrt(LIMITS.terms));
  scanner.endLine();
  const profits = scanner
    .numbers(size, "an item's profit")
    .map((own, i) => [...new Array<Exact>(i).fill(0), own, ...scanner.numbers(size - 1 - i, "a pair's profit")]);
  scanner.endLine();
  if (scanner.need("the kind of constraint").exact("the kind of constraint") !== 0) {
    scanner.fail('expected 0, which stands for "at most", after the profits');
  }
  const [capacity] = scanner.numbers(1, "the capacity");
  const weights = scanner.numbers(size, "an item's weight");
  scanner.endLine();
  if (scanner.next() && /\d/.test(source.text[scanner.at])) scanner.endFile("the weights");
  const summary = `Quadratic knapsack, ${counted(size, "item")}`;
  return { model: quadraticKnapsack(profits, weights, capacity), summary };
}
