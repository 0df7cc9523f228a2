/** Models from the data that programs already hold: matrices, lists of edges between named vertices, and jobs. */
import { NameMap } from "../formats/parsing/spelling.js";
import { intoQuadratic, noTriples, unconstrained } from "../formats/parsing/triples.js";
import { binary, type ModelData, type Sense, spin } from "../model/data.js";
import { InputError, quote } from "../model/errors.js";
import type { Exact } from "../model/exact.js";
import { append, appendDouble } from "../model/exact-list.js";
import { checkSize, LIMITS } from "../model/limits.js";
import { addListedTerm, addTerm, polynomial } from "../model/polynomial.js";
import type { Operation } from "../model/problem.js";
import type { Triples } from "../model/triples.js";
import { type Edges, numbered } from "../problems/graph.js";
import {
  type Coefficient,
  entriesOf,
  exactOf,
  listOf,
  type Name,
  nameOf,
  refuse,
  sparseOf,
  tupleOf,
  wholeOf,
} from "./model-input.js";

/** Two vertices and a weight, which is 1 if left out. */
export type Edge = readonly [Name, Name, Coefficient?];

export type Matrix = Iterable<Iterable<Coefficient>>;

export type ByName<Value> = Readonly<Record<Name, Value>> | ReadonlyMap<Name, Value>;

export function senseOf(given: unknown): Sense {
  return given === "min" || given === "max" ? given : refuse("sense", '"min" or "max"', given);
}

/** Numbers names in the order in which they first appear. */
class Numbering {
  readonly indexes = new NameMap<number>();

  indexOf(name: string): number {
    const known = this.indexes.get(name);
    if (known !== undefined) return known;
    checkSize("variables", this.indexes.size + 1);
    return this.indexes.set(name, this.indexes.size).size - 1;
  }

  addAll(names: unknown, what: string): this {
    for (const given of listOf(names, what)) {
      const name = nameOf(given, `each of ${what}`);
      if (this.indexes.has(name)) throw new InputError(`${what} holds ${quote(name)} twice`);
      this.indexOf(name);
    }
    return this;
  }

  edges(given: unknown, what: string): Triples {
    const edges = noTriples();
    for (const edge of listOf(given, what)) {
      const place = `${what}[${edges.from.length}]`;
      const [u, v, weight = 1] = tupleOf(edge, place, "[from, to] or [from, to, weight]", 2, 3);
      edges.from.push(this.indexOf(nameOf(u, `each end of ${place}`)));
      edges.to.push(this.indexOf(nameOf(v, `each end of ${place}`)));
      if (typeof weight !== "number" || !appendDouble(edges.weight, weight))
        append(edges.weight, exactOf(weight, `the weight of ${place}`));
      checkSize("terms", edges.from.length);
    }
    return edges;
  }
}

/** Builds a problem on a graph, with a variable named after each vertex. `vertices`, if given, lists them all. */
export function onGraph(
  edges: unknown,
  vertices: unknown,
  build: (vertices: number, edges: Edges, names: readonly string[]) => ModelData,
): ModelData {
  const numbering = new Numbering().addAll(vertices ?? [], "vertices");
  const listed = numbering.indexes.size;
  const graph = numbering.edges(edges, "edges");
  const names = [...numbering.indexes.keys()];
  if (vertices !== undefined && names.length > listed) {
    throw new InputError(`an edge ends at ${quote(names[listed])}, which is not among the vertices`);
  }
  return { ...build(names.length, graph, names), variables: names.map(binary) };
}

/** A weight for each vertex in turn; 1 for those that have none. */
export function vertexWeights(given: unknown, names: readonly string[]): Exact[] {
  const weights = new NameMap<Exact>(names.map((name) => [name, 1]));
  for (const [name, weight] of entriesOf(given, "weights")) {
    if (!weights.has(name)) throw new InputError(`${quote(name)} has a weight, but is not a vertex`);
    weights.set(weights.spellingOf(name), exactOf(weight, `the weight of ${quote(name)}`));
  }
  return [...weights.values()];
}

export function matrixModel(given: unknown, sense: Sense, names: unknown): ModelData {
  const labels = names === undefined ? undefined : [...new Numbering().addAll(names, "names").indexes.keys()];
  const { size, entries } = sparseOf(given, "matrix", labels?.length);
  return unconstrained(sense, labels?.map(binary) ?? numbered(size), intoQuadratic(entries, 1));
}

export function isingModel(fields: unknown, couplings: unknown, sense: Sense): ModelData {
  const numbering = new Numbering();
  const objective = polynomial();
  for (const [name, field] of entriesOf(fields, "fields")) {
    addTerm(objective, exactOf(field, `the field of ${quote(name)}`), numbering.indexOf(nameOf(name, "a spin")));
  }
  const { from, to, weight } = numbering.edges(couplings, "couplings");
  for (let e = 0; e < from.length; e++) addListedTerm(objective, weight, e, 1, from[e], to[e]);
  return { sense, variables: Array.from(numbering.indexes.keys(), spin), objective, constraints: [] };
}

export function jobsOf(given: unknown): Operation[][] {
  return Array.from(listOf(given, "jobs"), (job, j) =>
    Array.from(listOf(job, `jobs[${j}]`), (operation, step) => {
      const place = `jobs[${j}][${step}]`;
      const [machine, duration] = tupleOf(operation, place, "[machine, duration]", 2, 2);
      return {
        machine: wholeOf(machine, `the machine of ${place}`, 0, LIMITS.variables),
        duration: wholeOf(duration, `the duration of ${place}`, 0, LIMITS.integerBound),
      };
    }),
  );
}
