/** Numbers given to pairs of labels, and the three things that they can mean: a QUBO, an Ising model or a graph. */
import { binary, spin } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import { checkSize, LIMITS } from "../../model/limits.js";
import { addProduct } from "../../model/polynomial.js";
import { maxCut } from "../../problems/max-cut.js";
import { type Choices, graphSize, type Parsed, type Source } from "../common/source.js";
import { composed } from "./spelling.js";
import { addTriple, intoQuadratic, noTriples, noteRepeats, quboSize, unconstrained } from "./triples.js";

export type Meaning = "qubo" | "ising" | "graph";

export const PAIR_CHOICES = {
  "edge-list": "a Max-Cut graph, where i j v is an edge of weight v",
  dimod: "a QUBO to minimise, where i j v adds v x_i x_j",
  ising: "an Ising model to minimise, where i j v adds v s_i s_j for spins of -1 or 1",
} satisfies Choices;

/** A whole number that has been through a column of floats, in pandas or in numpy.savetxt. */
const FLOAT_LABEL = /^\d{1,15}\.0*$|^\d\.\d+e\+0\d$/;

export class LabelledTerms {
  readonly entries = noTriples();
  readonly names: string[] = [];
  constant: Exact = 0;
  private readonly products: { readonly value: Exact; readonly factors: number[] }[] = [];
  private readonly places = new Map<string, number>();

  /** The place of a label, which is given one if it is new. */
  indexOf(label: string): number {
    const known = this.places.get(label);
    if (known !== undefined) return known;
    const isWhole = FLOAT_LABEL.test(label) && Number.isInteger(Number(label));
    const key = isWhole ? String(Number(label)) : composed(label);
    const place = this.places.get(key) ?? this.names.push(isWhole ? key : label) - 1;
    checkSize("variables", this.names.length);
    this.places.set(key, place).set(label, place);
    return place;
  }

  /** A label paired with itself has a linear term, or a loop. */
  add(u: string, v: string, value: Exact): void {
    addTriple(this.entries, this.indexOf(u), this.indexOf(v), value);
  }

  /** A product of three labels or more. */
  addProduct(labels: readonly string[], value: Exact): void {
    if (labels.length > LIMITS.degree)
      throw new InputError(`a product has ${labels.length} factors; the limit is ${LIMITS.degree}`);
    this.products.push({ value, factors: labels.map((label) => this.indexOf(label)) });
  }

  /** Uses the terms up. With `onceEach`, a pair that is listed again draws a notice. */
  toModel(source: Source, meaning: Meaning, onceEach = true): Parsed {
    const { entries, names, constant, products } = this;
    const count = entries.from.length + products.length;
    checkSize("terms", count);
    if (meaning !== "graph") this.sortNumbers();
    const variables = names.map((name) => (meaning === "ising" ? spin(name) : binary(name)));
    if (onceEach || meaning === "graph") noteRepeats(source, entries, variables, meaning === "graph" ? "edge" : "pair");
    if (meaning !== "graph") {
      const summary = `${meaning === "ising" ? "Ising model" : "QUBO"}, ${quboSize(names.length, count)}`;
      const objective = { ...intoQuadratic(entries, 1), constant };
      for (const { value, factors } of products) addProduct(objective, value, factors);
      return { model: unconstrained("min", variables, objective), summary };
    }
    if (constant !== 0) throw new InputError("a graph has no constant, but this file gives one");
    if (products.length > 0) throw new InputError("an edge has two ends, but a key of this file has more");
    const loop = entries.from.find((vertex, e) => vertex === entries.to[e]);
    if (loop !== undefined) source.notice(`loops, such as the one at vertex ${names[loop]}, are never cut`);
    const model = { ...maxCut(names.length, entries), variables };
    return { model, summary: `Max-Cut graph, ${graphSize(names.length, count)}` };
  }

  /** Labels that are all whole numbers go in their order, and not in that of their first appearance. */
  private sortNumbers(): void {
    const { names, entries } = this;
    if (!names.every((name) => /^\d{1,16}$/.test(name))) return;
    const numbers = names.map(Number);
    const order = [...names.keys()].sort((a, b) => numbers[a] - numbers[b]);
    const ranks = new Int32Array(order.length);
    for (const [rank, name] of order.map((place) => names[place]).entries()) {
      ranks[order[rank]] = rank;
      names[rank] = name;
    }
    for (const list of [entries.from, entries.to, ...this.products.map(({ factors }) => factors)]) {
      for (let t = 0; t < list.length; t++) list[t] = ranks[list[t]];
    }
  }
}
