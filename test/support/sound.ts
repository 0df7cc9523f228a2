/** Holds results, progress and proofs against an optimum that is known by other means. */
import { expect } from "vitest";
import { isFeasible, type ModelData } from "../../src/model/data.js";
import { absolute, compare, type Exact, parseExact, subtract, toNumber } from "../../src/model/exact.js";
import { valueAt } from "../../src/model/polynomial.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import type { Progress } from "../../src/solve/hooks.js";
import type { RunOptions } from "../../src/solve/options.js";
import type { Result } from "../../src/solve/result.js";
import { runSolve } from "../../src/solve/run.js";
import { bruteForce } from "./brute-force.js";

export const exactly = (result: Result, key: "objective" | "bound") =>
  parseExact(`${result.exact?.[key] ?? result[key]}`) as Exact;
export const beats = ({ sense }: ModelData, a: Exact, b: Exact) => compare(a, b) === (sense === "max" ? 1 : -1);

/** What must hold of any result. */
export function checkSound(model: ModelData, optimum: Exact | null, result: Result) {
  const { status, solution, bound } = result;
  if (solution) {
    const values = model.variables.map(({ name }) => solution[name]);
    expect(isFeasible(model, values)).toBe(true);
    expect(exactly(result, "objective")).toEqual(valueAt(model.objective, values));
  } else expect(result.objective).toBeNull();
  expect(bound === null).toBe(status === "infeasible");
  if (optimum === null) return expect(status).not.toBe("optimal");
  expect(status).not.toBe("infeasible");
  for (const form of [exactly(result, "bound"), parseExact(`${bound}`) as Exact])
    expect(beats(model, optimum, form)).toBe(false);
  if (status !== "optimal") return;
  if (!result.tolerance)
    return expect([exactly(result, "objective"), exactly(result, "bound")]).toEqual([optimum, optimum]);
  const missed = toNumber(absolute(subtract(exactly(result, "bound"), exactly(result, "objective"))));
  expect(missed).toBeLessThanOrEqual(result.tolerance * (Math.abs(result.objective as number) || 1));
}

/** Solves with a proof, which must verify and say the same; and without one too if presolve is on. */
export async function solveAndVerify(
  proof: string,
  model: ModelData,
  options: RunOptions,
  optimum = bruteForce(model),
) {
  const results: Result[] = [];
  for (const extra of options.presolve === false ? [{ proof }] : [{ proof }, {}]) {
    const seen: Progress[] = [];
    const result = await runSolve(
      model,
      { threads: 1, ...options, ...extra },
      { onProgress: (state) => seen.push(state) },
    );
    checkSound(model, optimum, result);
    for (const { bound } of optimum === null ? [] : seen)
      expect(beats(model, optimum as Exact, parseExact(`${bound}`) as Exact)).toBe(false);
    expect(seen.at(-1)).toMatchObject({ objective: result.objective, bound: result.bound, nodes: result.nodes });
    const claim = {
      status: result.status,
      objective: exactly(result, "objective") ?? null,
      bound: exactly(result, "bound") ?? null,
    };
    if (extra.proof) expect(await verifyProof(model, proof)).toMatchObject(claim);
    results.push(result);
  }
  return results;
}
