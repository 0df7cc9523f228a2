/** The bqpjson format of Los Alamos: minimise `scale * (offset + linear terms + quadratic terms)` over bits or spins. */
import { binary, spin } from "../../model/data.js";
import { checkSize } from "../../model/limits.js";
import { polynomial } from "../../model/polynomial.js";
import { counted, type Parsed, type Source } from "../common/source.js";
import { scaledBy } from "../parsing/scale-comments.js";
import { unconstrained } from "../parsing/triples.js";
import { addFieldTerm, type Field, parseJson } from "./document.js";

export function read(source: Source): Parsed {
  const root = parseJson(source);
  const isSpin = root.get("variable_domain").oneOf("boolean", "spin") === "spin";
  const idOf = (field: Field): number => field.whole(0, Number.MAX_SAFE_INTEGER);
  const ids = root.get("variable_ids");
  checkSize("variables", ids.length);
  const places = new Map<number, number>();
  for (const id of ids.items()) {
    if (places.has(idOf(id))) id.fail(`the id ${idOf(id)} is used twice`);
    places.set(idOf(id), places.size);
  }
  const placeOf = (id: Field): number => places.get(idOf(id)) ?? id.fail(`${idOf(id)} is not among the variable_ids`);
  const [linear, quadratic] = [root.get("linear_terms"), root.get("quadratic_terms")];
  const count = linear.length + quadratic.length;
  const sum = polynomial();
  for (const term of linear.items()) addFieldTerm(sum, term.get("coeff"), placeOf(term.get("id")));
  for (const term of quadratic.items()) {
    addFieldTerm(sum, term.get("coeff"), placeOf(term.get("id_tail")), placeOf(term.get("id_head")));
  }
  const objective = scaledBy(sum, root.get("scale").exactOr(1), root.get("offset").exactOr(0));
  const variables = Array.from(places.keys(), (id) => (isSpin ? spin : binary)(String(id)));
  const sizes = `${counted(variables.length, "variable")}, ${counted(count, "term")}`;
  return {
    model: unconstrained("min", variables, objective),
    summary: `bqpjson ${isSpin ? "Ising model" : "QUBO"}, ${sizes}`,
  };
}
