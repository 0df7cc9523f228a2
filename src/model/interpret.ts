/**
 * From a model as it was written to the model that is meant: roundings are undone, continuous variables eliminated,
 * and rows and bounds widened by the tolerance. The result keeps its origin, so that it can be read in another way,
 * as a proof or a checkpoint may ask.
 */

import { QUOTIENT_DIGITS, withoutContinuous } from "./continuous.js";
import type { Interpretation, ModelData, Sides, Variable } from "./data.js";
import { quote, refuseVariables } from "./errors.js";
import { type Exact, formatExact, fromNumber, multiply, negate, placesOf, stepsIn, toNumber } from "./exact.js";
import { entriesIn } from "./exact-list.js";
import { sumOf } from "./intervals.js";
import { boundedVariables, isBounded } from "./quadratic-form.js";
import { type Rounding, roundedRows, roundingOf } from "./rounding.js";

/** What users choose, on the command line and in the library. */
export interface InterpretationOptions {
  /** Keeps every digit: no long decimal is taken for a rounding of a simple number. */
  exact?: boolean;
  /** How far a row or a bound may be missed. By default, not at all. */
  feasibilityTolerance?: number;
}

/** Every digit counts, and every row holds to the last of them. */
export const LITERAL: Interpretation = { exact: true, tolerance: 0 };
/** A number with this many places may have been rounded, even if not plainly. */
const SUSPECT_PLACES = 4;

export function interpretationFor({ exact = false, feasibilityTolerance = 0 }: InterpretationOptions): Interpretation {
  return { exact, tolerance: fromNumber(feasibilityTolerance) ?? 0 };
}

export function asWritten(model: ModelData): ModelData {
  return model.origin?.written ?? model;
}

/** The model as written, if that is what is meant. `notice` hears of what was changed. */
export function interpret(
  given: ModelData,
  { exact, tolerance }: Interpretation,
  notice: (message: string) => void = () => {},
): ModelData {
  const written = asWritten(given);
  const examples: string[] = [];
  const variables = written.variables.map((variable) => readVariable(variable, { exact, tolerance }, examples));
  const { model, inexact } = withoutContinuous({ ...written, variables }, exact);
  if (model.derived) {
    const named = model.derived.slice(0, 3).map(({ name }) => quote(name));
    const more = model.derived.length > named.length ? ` and ${model.derived.length - named.length} more` : "";
    notice(`continuous, and worked out from the other variables: ${named.join(", ")}${more}`);
  }
  if (inexact)
    notice(
      `solving a row for ${quote(inexact.name)} gives decimals without end, which are cut to ${QUOTIENT_DIGITS} digits in the objective`,
    );
  const rounded = exact ? undefined : roundedRows(model.constraints);
  for (const { row, example } of rounded?.values() ?? []) examples.push(`${describe(example)} in ${quote(row.name)}`);
  if (examples.length === 0 && tolerance === 0 && !model.derived) return written;

  if (examples.length > 0) {
    const more = examples.length > 1 ? `, and likewise in ${examples.length - 1} more` : "";
    notice(`rounded numbers are read as what they stand for: ${examples[0]}${more}; --exact keeps every digit`);
  }
  const constraints = model.constraints.map((original, r) => {
    const { row = original, factor = 1 } = rounded?.get(r) ?? {};
    return tolerance === 0 ? row : { ...row, ...widened(row, multiply(factor, tolerance)) };
  });
  return { ...model, constraints, origin: { written, exact: examples.length === 0 && !inexact, tolerance } };
}

/** The variable with the bounds that are meant. `examples` is told of each rounding. */
export function readVariable(variable: Variable, { exact, tolerance }: Interpretation, examples?: string[]): Variable {
  if (!variable.stated) return variable;
  const [lower, upper] = [variable.stated.lower, variable.stated.upper].map((end) => {
    const rounding = exact ? undefined : roundingOf(end);
    if (rounding?.denominator !== 1) return end;
    examples?.push(`${describe(rounding)} in a bound of ${quote(variable.name)}`);
    return rounding.numerator;
  });
  if (variable.continuous) return { ...variable, stated: { lower, upper } };
  return { ...variable, ...wholeRange(widened({ lower, upper }, tolerance)) };
}

/** Refuses a model, which has been interpreted, for a range that is empty or that the rows do not bound. */
export function checkRanges(model: ModelData): void {
  if (model.variables.every(isBounded)) return;
  const empty = model.variables.filter(({ lower, upper }) => lower > upper);
  refuseVariables(empty, "has no whole value within its bounds", "so the model is infeasible");
  boundedVariables(model);
}

/** The least and the greatest whole number within the sides. */
export function wholeRange({ lower, upper }: Sides): Pick<Variable, "lower" | "upper"> {
  return {
    lower: lower === null ? -Infinity : 0 - toNumber(stepsIn(negate(lower), 1)),
    upper: upper === null ? Infinity : toNumber(stepsIn(upper, 1)),
  };
}

/** What to tell a user whose model came out infeasible, if its digits may be the cause. */
export function infeasibilityHint(model: ModelData): string | undefined {
  if ((model.origin?.tolerance ?? 0) !== 0) return undefined;
  const { variables, constraints } = asWritten(model);
  const isSuspect = (value?: Exact | null): boolean => placesOf(value ?? 0) >= SUSPECT_PLACES;
  const suspect =
    constraints.find(
      ({ body: { constant, coefficients, higher }, lower, upper }) =>
        [constant, lower, upper].some(isSuspect) ||
        entriesIn(coefficients).some(isSuspect) ||
        higher?.some(({ coefficient }) => isSuspect(coefficient)),
    ) ?? variables.find(({ stated }) => isSuspect(stated?.lower) || isSuspect(stated?.upper));
  if (!suspect) return undefined;
  return (
    `rows and bounds must hold to the last digit, and ${quote(suspect.name)} has long decimals; ` +
    "if they are rounded, try --feasibility-tolerance 1e-6 or more"
  );
}

function widened(sides: Sides, by: Exact): Sides {
  return sumOf(sides, { lower: negate(by), upper: by });
}

function describe({ written, numerator, denominator }: Rounding): string {
  return `${formatExact(written)} as ${formatExact(numerator)}${denominator === 1 ? "" : `/${denominator}`}`;
}
