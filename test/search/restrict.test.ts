import fc from "fast-check";
import { expect, test } from "vitest";
import { restrict } from "../../bounds/subproblem.js";
import { satisfies } from "../../core/maxcut.js";
import { lift, partitionOf, project } from "../../core/merges.js";
import { Random } from "../../core/random.js";
import { sumAt } from "../../core/terms.js";
import { encode } from "../../src/reformulate/encode.js";
import { spinsOf } from "../support/brute-force.js";
import { forAll, models } from "../support/random-models.js";

test("a node's points keep their values and their feasibility, and obey its merges", () =>
  forAll(fc.tuple(models({ bits: 7, rows: 3 }), fc.nat()), 150, ([model, seed]) => {
    const { maxcut } = encode(model);
    const random = new Random(seed);
    const merges = [];
    for (let left = random.below(maxcut.size); left > 0; left--) {
      const [vertex, other] = random.shuffle(partitionOf(maxcut.size, merges).leaders);
      merges.push({ vertex, literal: 2 * other + random.below(2) });
    }
    const partition = partitionOf(maxcut.size, merges);
    const { size, constant, weights, rows } = restrict(maxcut, partition);
    expect(size).toBe(maxcut.size - merges.length);
    for (const spins of spinsOf(size)) {
      const point = lift(partition, spins);
      const twice = weights.reduce(
        (sum, weight, at) => sum + weight * spins[at % size] * spins[Math.floor(at / size)],
        0,
      );
      expect(constant + twice / 2 - sumAt(maxcut.objective, point)).toBe(0);
      expect(satisfies({ ...maxcut, rows }, spins)).toBe(satisfies(maxcut, point));
      for (const { vertex, literal } of merges) expect(point[vertex] * point[literal >> 1]).toBe(literal & 1 ? -1 : 1);
      expect(project(partition, point)).toEqual(spins);
      if (merges.length > 0)
        expect(project(partition, point.with(merges[0].vertex, -point[merges[0].vertex]))).toBeUndefined();
    }
  }));
