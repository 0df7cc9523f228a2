/** The model that a penalty QUBO was made from: the rows as constraints, in the user's own variables. */
import type { Constraint, ModelData } from "../model/data.js";
import { absolute, compare, halve, multiply, subtract, toNumber } from "../model/exact.js";
import { entryAt } from "../model/exact-list.js";
import { PenaltyForm } from "../model/penalty-form.js";
import { addTerm, type Polynomial, polynomial, substituted } from "../model/polynomial.js";
import { affineImage } from "../model/qubo.js";
import { slacksOf, withoutSlack } from "../model/slack-bits.js";

/** What is left of a coefficient is the rounding of floats if it is under this share of it. */
const ROUNDING = 1e-13;

/** It has the QUBO's value at every point that meets the rows. A slack's bits are left out, and make their row an inequality. */
export function recoveredModel(found: PenaltyForm): ModelData {
  const { qubo, rows, conflicts } = found;
  const form = found.treatment === "capped" ? new PenaltyForm(qubo, rows, "forbidden") : found;
  const { sense, variables } = qubo.model;
  const remainder = withoutRounding(form);
  const slacks = slacksOf(rows, remainder, conflicts.flat());
  const dropped = new Set(rows.flatMap(({ bits }, r) => slacks[r].map((k) => bits[k])));
  const kept = [...variables.keys()].filter((i) => !dropped.has(i));
  const place = new Map(kept.map((i, k) => [i, k]));
  const slope = qubo.step.map((step) => (Math.abs(step) === 2 ? halve(step / 2) : step));
  const offset = slope.map((each, i) => multiply(each, -qubo.base[i]));
  const inVariables = (body: Polynomial, factor = 1): Polynomial =>
    substituted(affineImage(body, offset, slope, factor, false), (i) => place.get(i) as number);
  const constraint = (name: string, inBits: Polynomial, lower: number | null, upper: number | null): Constraint => {
    const sign = compare(entryAt(inVariables(inBits).coefficients, 0) ?? 0, 0) < 0 ? -1 : 1;
    const body = inVariables(inBits, sign);
    const sides = [lower, upper].map((side) => (side === null ? null : subtract(sign * side + 0, body.constant)));
    return { name, body: { ...body, constant: 0 }, lower: sides[sign < 0 ? 1 : 0], upper: sides[sign < 0 ? 0 : 1] };
  };
  const constraints = rows.map((row, r) => {
    const { bits, coefficients, lower, upper } = withoutSlack(row, slacks[r]);
    const body = polynomial();
    for (const [k, a] of coefficients.entries()) addTerm(body, a, bits[k]);
    const hasLower = lower > coefficients.reduce((sum, a) => sum + Math.min(0, a), 0);
    const hasUpper = !hasLower || upper < coefficients.reduce((sum, a) => sum + Math.max(0, a), 0);
    return constraint(`row${r + 1}`, body, hasLower ? lower : null, hasUpper ? upper : null);
  });
  for (const [c, pair] of conflicts.entries()) {
    const body = polynomial();
    for (const bit of pair) addTerm(body, 1, bit);
    constraints.push(constraint(`conflict${c + 1}`, body, null, 1));
  }
  return {
    sense,
    variables: kept.map((i) =>
      qubo.step[i] === 0
        ? { name: variables[i].name, lower: qubo.base[i], upper: qubo.base[i], spin: false }
        : variables[i],
    ),
    objective: inVariables(remainder, sense === "max" ? -1 : 1),
    constraints,
  };
}

function withoutRounding({ qubo: { cost }, remainder }: PenaltyForm): Polynomial {
  const sizeAt = ({ coefficients }: Polynomial, t: number): number => toNumber(absolute(entryAt(coefficients, t)));
  const sizes = new Map(cost.first.map((i, t) => [`${i} ${cost.second[t]}`, sizeAt(cost, t)]));
  const kept = polynomial(remainder.constant);
  for (const [t, i] of remainder.first.entries()) {
    const j = remainder.second[t];
    if (sizeAt(remainder, t) > ROUNDING * (sizes.get(`${i} ${j}`) ?? 0))
      addTerm(kept, entryAt(remainder.coefficients, t), i, j);
  }
  return kept;
}
