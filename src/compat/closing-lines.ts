/** The closing lines of BiqCrunch and BiqBin. Scripts match them by their order and spelling. */
import type { ModelData, Sense } from "../model/data.js";
import { formatExact, negate, readExact } from "../model/exact.js";
import type { Result } from "../solve/result.js";
import type { Run } from "./run.js";

export function biqCrunchLines(model: ModelData, { result, rootBound, rootOnly }: Run, cpuSeconds: number): string[] {
  const { status, sense, objective, bound } = result;
  const gap = objective && bound !== null ? (100 * Math.abs((bound - objective) / objective)).toFixed(2) : "inf";
  const ending =
    status === "optimal"
      ? [
          `${sense === "max" ? "Maximum" : "Minimum"} value = ${objectiveOf(result)}`,
          `Solution = ${listed("{}", placesOf(model, result, 1))}`,
        ]
      : status === "infeasible"
        ? ["Problem is infeasible."]
        : [
            `Best value = ${objective === null ? "inf" : objectiveOf(result)}`,
            ...(rootOnly ? [] : [`Current bound = ${fixed(bound ?? rootBound, 5, sense)}`]),
            `Gap = ${gap}%`,
          ];
  return [
    nodesOf(result),
    `Root node bound = ${fixed(rootBound, 5, sense)}`,
    ...ending,
    `CPU time = ${cpuSeconds.toFixed(4)} s`,
  ];
}

/**
 * BiqBin reports on a Max-Cut problem, and for a model with equalities it then turns that value into the model's as
 * `const_val` minus the cut. Here `const_val` is 0: the first block speaks of the model with its objective negated.
 */
export function biqBinLines(model: ModelData, { result, rootBound, workers }: Run): string[] {
  const { status, solution, seconds } = result;
  const isGraph = model.sense === "max";
  const values = model.variables.map(({ name }) => solution?.[name]);
  const lines = ["", nodesOf(result)];
  if (status === "time-limit") lines.push("TIME LIMIT REACHED.");
  lines.push(`Root node bound = ${fixed(isGraph ? rootBound : -rootBound, 2, "max")}`);
  if (solution) {
    const value = isGraph ? objectiveOf(result) : formatExact(negate(readExact(objectiveOf(result))));
    const side = placesOf(model, result, isGraph && values.at(-1) === 1 ? 0 : 1);
    lines.push(`${status === "optimal" ? "Maximum" : "Best"} value = ${value}`, `Solution = ${listed("()", side)}`);
  }
  lines.push(`Time = ${seconds.toFixed(2)} s`, "");
  if (status === "infeasible") lines.push("Original problem is INFEASIBLE.");
  else if (!isGraph && !solution) lines.push("No feasible solution of the original problem was found.");
  else if (!isGraph) {
    const [ours, cut] = status === "optimal" ? ["Minimum", "Maximum"] : ["Best", "Best"];
    lines.push(
      `${ours} value of the original problem is const_val - ${cut} value: ${objectiveOf(result)}`,
      `Solution = ${listed("()", values)}`,
    );
  }
  return [...lines, `Maximum number of workers used: ${workers}`];
}

/** A bound with so many decimals, rounded away from the solutions. */
export function fixed(bound: number, decimals: number, sense: Sense): string {
  const [nearest, outwards] = [Number(bound.toFixed(decimals)), sense === "max" ? 1 : -1];
  return (outwards * nearest < outwards * bound ? nearest + outwards * 10 ** -decimals : nearest + 0).toFixed(decimals);
}

/** The originals count the root, which here may be settled before there is a tree. */
const nodesOf = ({ nodes }: Result): string => `Nodes = ${Math.max(1, nodes)}`;
const objectiveOf = ({ exact, objective }: Result): string => exact?.objective ?? `${objective}`;
const listed = ([open, close]: string, items: readonly unknown[]): string => [open, ...items, close].join(" ");

/** The numbers, from 1, of the variables that have this value. */
function placesOf({ variables }: ModelData, { solution }: Result, value: number): number[] {
  return variables.flatMap(({ name }, i) => (solution?.[name] === value ? [i + 1] : []));
}
