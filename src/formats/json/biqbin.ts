/** The JSON inputs of BiqBin's Python package: a QUBO, a graph, or a problem with equalities. All count from 0. */
import { LIMITS } from "../../model/limits.js";
import { numbered } from "../../problems/graph.js";
import type { Parsed, Source } from "../common/source.js";
import { EqualityProblem, SECTIONS } from "../constrained/biqbin.js";
import type { DenseMatrix } from "../parsing/dense.js";
import { asGraph } from "../parsing/square.js";
import { intoQuadratic, noTriples, quboSize, unconstrained } from "../parsing/triples.js";
import { type Field, parseJson } from "./document.js";

export function read(source: Source): Parsed {
  const root = parseJson(source);
  if (root.get("qubo").present) return quboOf(root);
  if (root.get("number_of_variables").present) return constrainedOf(root, source);
  const graph = [root.get("maxcut"), root.get("adjacency")].find(({ present }) => present);
  if (graph) return asGraph(source, matrixOf(graph));
  if (root.get("QBO").present) {
    root.fail(
      `BiqBin's two readers of "QBO" scale Q differently, so its meaning is open; use the form with "F" and "A"`,
    );
  }
  return root.fail('expected one of the keys "qubo", "maxcut", "adjacency" and "number_of_variables"');
}

function quboOf(root: Field): Parsed {
  const { size, entries } = matrixOf(root.get("qubo"));
  const minimise = root.get("is_minimization");
  const sense = !minimise.present || minimise.oneOf(true, false) ? "min" : "max";
  const summary = `BiqBin QUBO, x'Qx, ${quboSize(size, entries.from.length)}`;
  const objective = { ...intoQuadratic(entries, 1), constant: root.get("offset").exactOr(0) };
  return { model: unconstrained(sense, numbered(size, 0), objective), summary };
}

function matrixOf(field: Field): DenseMatrix {
  const shape = field.get("shape").ofLength(2);
  const size = shape.at(0).whole(0, LIMITS.variables);
  if (shape.at(1).exact() !== size) shape.fail("the matrix must be square");
  const data = field.get("data");
  const [rows, columns] = ["row", "col"].map((key) => field.get(key).ofLength(data.length));
  if (field.get("nnz").present) data.ofLength(field.get("nnz").whole(0, LIMITS.terms));
  const entries = noTriples();
  for (let t = 0; t < data.length; t++) {
    entries.from.push(rows.at(t).whole(0, size - 1));
    entries.to.push(columns.at(t).whole(0, size - 1));
    data.at(t).appendTo(entries.weight);
  }
  return { size, entries, names: Array.from({ length: size }, (_, v) => String(v)) };
}

function constrainedOf(root: Field, source: Source): Parsed {
  const size = root.get("number_of_variables").whole(0, LIMITS.variables);
  const problem = new EqualityProblem(size, root.get("number_of_constraints").whole(0, LIMITS.constraints), 0);
  for (const section of SECTIONS) {
    const ranges = problem.rangesOf(section);
    for (const entry of root.get(section).items()) {
      entry.ofLength(ranges.length + 1);
      const indices = ranges.map((range, at) => entry.at(at).whole(0, range - 1));
      problem.set(section, indices, entry.at(ranges.length).exact());
    }
  }
  return problem.finish(source, root.get("offset").exactOr(0));
}
