/** Quadratic knapsack: choose items within a capacity, for the most profit from items and from pairs of them. */
import type { ModelData } from "../model/data.js";
import type { Exact } from "../model/exact.js";
import { addTerm, LINEAR, polynomial } from "../model/polynomial.js";
import { numbered } from "./graph.js";

/**
 * `profits` is square, and the profit is `x' profits x`: the diagonal holds each item's own, and a pair earns both of
 * its entries, so a triangle with zeros on the other side counts it once.
 */
export function quadraticKnapsack(
  profits: readonly ArrayLike<Exact>[],
  weights: ArrayLike<Exact>,
  capacity: Exact,
): ModelData {
  const objective = polynomial();
  const body = polynomial();
  for (let i = 0; i < weights.length; i++) {
    addTerm(body, weights[i], i);
    for (let j = 0; j < weights.length; j++) addTerm(objective, profits[i][j], i, i === j ? LINEAR : j);
  }
  return {
    sense: "max",
    variables: numbered(weights.length),
    objective,
    constraints: [{ name: "capacity", body, lower: null, upper: capacity }],
    problem: { kind: "quadratic-knapsack" },
  };
}
