import fc from "fast-check";
import { expect, test } from "vitest";
import { safeBound } from "../../bounds/certify.js";
import { fixedBy } from "../../bounds/fixing.js";
import { bound } from "../../bounds/low-rank/index.js";
import { satisfies } from "../../core/maxcut.js";
import { sumAt } from "../../core/terms.js";
import { encode } from "../../src/reformulate/encode.js";
import { runSolve } from "../../src/solve/run.js";
import { BARE, integerPrograms } from "../linear/support.js";
import { bruteForce } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";
import { optionsOf, rootOf } from "../support/relaxation.js";
import { checkSound } from "../support/sound.js";

const anyModel = fc.oneof(integerPrograms, models({ bits: 9 }), models({ bits: 9, rows: 2 }));

test("a point that differs from a fixed literal is worth no more than the excluded bound", async () => {
  let fixings = 0;
  await forAll(fc.tuple(anyModel, fc.nat(8), fc.constantFrom(1, 1e-2, 1e-9)), 150, ([model, slices, depth]) => {
    const { maxcut } = encode(model);
    const problem = rootOf(maxcut);
    const relaxation = bound(problem, optionsOf());
    for (let slice = 0; slice <= slices; slice++) relaxation.advance(-Infinity);
    const certificate = safeBound(problem, relaxation.multipliers());
    const target = certificate.bound - 0.2 * depth * Math.abs(certificate.bound);
    const candidates = Array.from({ length: 2 * maxcut.size - 2 }, (_, k) => k + 2);
    const { literals, excluded } = fixedBy(problem, certificate, candidates, target);
    fixings += literals.length;
    expect(excluded).toBeLessThan(target);
    for (let point = 0; point < 2 ** maxcut.size; point += 2) {
      const spins = Int8Array.from({ length: maxcut.size }, (_, v) => 1 - 2 * ((point >> v) & 1));
      const differs = literals.some((literal) => ((point >> (literal >> 1)) & 1) !== (literal & 1));
      if (differs && satisfies(maxcut, spins) && sumAt(maxcut.objective, spins) > excluded)
        expect.fail(`${spins} is cut off`);
    }
  });
  expect(fixings).toBeGreaterThan(100);
});

test("a search with such fixings keeps the optimum, and under a gap a true bound", () =>
  forAll(fc.tuple(anyModel, fc.constantFrom(0, 0.05), fc.boolean()), 100, async ([model, gap, heuristics]) => {
    const options = { ...BARE, bound: "low-rank", cuts: false, gap, heuristics };
    checkSound(model, bruteForce(model), await runSolve(model, options));
  }));
