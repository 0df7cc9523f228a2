/** Points that users give by variable name: a solution to start from, and the proposals of their own heuristic. */
import { NameMap } from "../formats/parsing/spelling.js";
import { admits, holds, isFeasible, type ModelData } from "../model/data.js";
import { InputError, quote } from "../model/errors.js";
import { withComplements, withoutComplements } from "../model/solution.js";
import type { Control } from "../parallel/control.js";
import { type Expansion, spinsFor } from "../reformulate/expansion.js";
import type { UserHeuristic } from "./hooks.js";

type Notice = (message: string) => void;

/** The values of a start, in the model's order. One that breaks a constraint is passed over, with a notice. */
export function startValues(model: ModelData, start: unknown, notice: Notice): number[] | undefined {
  const values = valuesByName(model, start);
  if (typeof values === "string") throw new InputError(`the start ${values}`);
  const broken = model.constraints.find((constraint) => !holds(constraint, values));
  if (!broken) return values;
  notice(`the start is not used, as it breaks the constraint ${quote(broken.name)}`);
}

/** Puts the search's questions to the user's heuristic. An infeasible proposal is passed over. */
export function consultant(
  model: ModelData,
  expansion: Expansion,
  heuristic: UserHeuristic,
  notice: Notice,
): Control["askUser"] {
  const { start, weight, lower } = expansion;
  let warned = false;
  return async ({ stage, fractional: spins }) => {
    const fractional = lower.map((value, i) => {
      for (let k = start[i]; k < start[i + 1]; k++)
        value += (weight[k] * (1 - Math.max(-1, Math.min(1, spins[k])))) / 2;
      return value;
    });
    const named = model.variables.flatMap(({ name, complementOf }, i) =>
      complementOf === undefined ? [[name, fractional[i] + 0]] : [],
    );
    const proposal = await heuristic({ stage, fractional: Object.fromEntries(named) });
    if (proposal === undefined || proposal === null) return undefined;
    const values = valuesByName(model, proposal);
    if (typeof values !== "string") return isFeasible(model, values) ? spinsFor(expansion, values) : undefined;
    if (!warned) notice(`a proposal of the heuristic is not used, as it ${values}`);
    warned = true;
  };
}

/** The values in the model's order, or else what is wrong with them. */
function valuesByName({ variables, derived = [] }: ModelData, point: unknown): number[] | string {
  if (typeof point !== "object" || point === null || Array.isArray(point)) return "is not an object of values by name";
  const given = new NameMap<unknown>(Object.entries(point));
  const values: number[] = [];
  for (const variable of withoutComplements(variables)) {
    const value = given.take(variable.name);
    if (value === undefined) return `has no value for ${quote(variable.name)}`;
    if (typeof value !== "number" || !admits(variable, value)) {
      return `gives ${quote(variable.name)} the value ${quote(String(value))}, which it cannot take`;
    }
    values.push(value);
  }
  for (const { name } of derived) given.take(name);
  const [unknown] = given.keys();
  return unknown === undefined
    ? withComplements(variables, values)
    : `names ${quote(unknown)}, which is not a variable`;
}
