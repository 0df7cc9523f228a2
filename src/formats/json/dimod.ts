/** What dimod's `BinaryQuadraticModel.to_serializable()` gives, in schemas 2 and 3. */
import { binary, spin } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { checkSize } from "../../model/limits.js";
import { polynomial } from "../../model/polynomial.js";
import { counted, type Parsed, type Source } from "../common/source.js";
import { unconstrained } from "../parsing/triples.js";
import { addFieldTerm, type Field, parseJson } from "./document.js";

export function read(source: Source): Parsed {
  const root = parseJson(source);
  if (root.get("use_bytes").value === true) root.fail("its biases are packed as bytes; save it with use_bytes=False");
  if (root.get("linear_terms").present) root.fail("it is in dimod's schema 1; load and save it with a newer dimod");
  const type = root.get("variable_type").oneOf("BINARY", "SPIN");
  const names = namesIn(root.get("variable_labels"));
  const size = names.length;
  const objective = polynomial(root.get("offset").exactOr(0));
  const linear = root.get("linear_biases").ofLength(size);
  for (let i = 0; i < size; i++) addFieldTerm(objective, linear.at(i), i);
  const biases = root.get("quadratic_biases");
  const [heads, tails] = ["quadratic_head", "quadratic_tail"].map((key) => root.get(key).ofLength(biases.length));
  for (let t = 0; t < biases.length; t++) {
    addFieldTerm(objective, biases.at(t), heads.at(t).whole(0, size - 1), tails.at(t).whole(0, size - 1));
  }
  const model = unconstrained("min", names.map(type === "SPIN" ? spin : binary), objective);
  const sizes = `${counted(size, "variable")}, ${counted(biases.length, "interaction")}`;
  return { model, summary: `dimod ${type === "SPIN" ? "Ising model" : "QUBO"}, ${sizes}` };
}

/** The names for a list of dimod's labels. */
export function namesIn(labels: Field): string[] {
  checkSize("variables", labels.length);
  const names = new Set<string>();
  for (const label of labels.items()) {
    const name = nameOf(label.value) ?? label.expected("a label");
    if (names.has(name)) label.fail(`the label ${quote(name)} is used twice`);
    names.add(name);
  }
  return [...names];
}

/** A tuple is stored as a list, and is named like "(a,1)". */
export function nameOf(label: unknown, depth = 0): string | undefined {
  if (typeof label !== "object" || label === null) return String(label);
  if (!Array.isArray(label) || depth > 8) return undefined;
  const parts = label.map((part) => nameOf(part, depth + 1));
  return parts.includes(undefined) ? undefined : `(${parts.join(",")})`;
}
