import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { NO_CUTS, NO_RLT_ROWS } from "../../bounds/multipliers.js";
import { Random } from "../../core/random.js";
import { LEAF_FORMAT } from "../../src/engines/semidefinite/leaves.js";
import { binary, type ModelData } from "../../src/model/data.js";
import { add, compare, decimal, type Exact } from "../../src/model/exact.js";
import { addTerm, polynomial, valueAt } from "../../src/model/polynomial.js";
import { ProofError, verifyProof } from "../../src/proof/checker/index.js";
import { ProofWriter } from "../../src/proof/writer.js";
import { encode } from "../../src/reformulate/encode.js";
import { integerProgram } from "../linear/support.js";
import { bruteForce } from "../support/brute-force.js";
import { scratchInMemory } from "../support/command.js";
import { buildModel } from "../support/random-models.js";
import { type Call, packed, recorded, recordsIn, written } from "./support.js";

const folder = scratchInMemory();
const path = join(folder, "edited");
const recipe = { seed: 1, bits: 13, weights: "ties", shape: "ising", density: 1, components: 1, rows: 0 } as const;
const free: ModelData = { ...buildModel(recipe), sense: "max" };
const constrained: ModelData = {
  ...buildModel({ ...recipe, seed: 2, weights: "mixed", shape: "qubo", rows: 3 }),
  sense: "max",
};

const program = integerProgram({ seed: 1, bits: 11, rows: 3 });

const proofs: Record<string, Call[]> = {};
beforeAll(async () => {
  proofs.cuts = await recorded(free, path, { enumeration: false });
  proofs.tree = await recorded(free, path, { enumeration: false, cuts: false });
  proofs.rows = await recorded(constrained, path, { enumeration: false, cuts: false });
  proofs.search = await recorded(constrained, path);
  proofs.cycles = await recorded(free, path, { bound: "linear" });
  proofs.roundings = await recorded(program, path, { bound: "linear" });
});

const find = (calls, method) => calls.find(([name]) => name === method);
const certificatesOf = (calls) => calls.flatMap((call) => call[3]?.certificate ?? []);
const claimOf = (calls) => calls.at(-1)[1];

async function expectRejected(model: ModelData, calls: Call[], edit: (calls) => unknown, reason: RegExp) {
  await verifyProof(model, written(model, path, calls));
  const edited = structuredClone(calls);
  edit(edited);
  const error = await verifyProof(model, written(model, path, edited)).catch((error) => error);
  expect(error).toBeInstanceOf(ProofError);
  expect(error.message).toMatch(reason);
}

describe("the checker rejects", () => {
  test("a dropped leaf", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => calls.splice(calls.indexOf(find(calls, "leaf")), 1),
      /node \d+: it has no record/,
    ));

  test("a repeated leaf", () =>
    expectRejected(free, proofs.tree, (calls) => calls.splice(-1, 0, find(calls, "leaf")), /not an open node/));

  test("a negative multiplier", () =>
    expectRejected(
      free,
      proofs.cuts,
      (calls) => certificatesOf(calls)[0].cuts.multipliers.fill(-1, 0, 1),
      /negative multiplier/,
    ));

  test("an even cut", () =>
    expectRejected(free, proofs.cuts, (calls) => certificatesOf(calls)[0].cuts.literals.fill(2, 0, 1), /even number/));

  test("a lowered diagonal", () =>
    expectRejected(
      free,
      proofs.cuts,
      (calls) => certificatesOf(calls)[0].diagonal.fill(0, 0, 1),
      /not positive semidefinite/,
    ));

  test("a branching on other vertices", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => {
        find(calls, "branch")[3].literal ^= 1;
      },
      /node \d+: .*(semidefinite|proves only)/,
    ));

  test("a merge of a vertex with itself", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => Object.assign(find(calls, "branch")[3], { vertex: 1, literal: 2 }),
      /already tied/,
    ));

  test("a merge that nothing forces", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => calls[0][2].push({ vertex: 0, literal: 2 }),
      /node 0: .*do not force/,
    ));

  test("a claim that is better than the truth", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => Object.assign(claimOf(calls), { bound: add(claimOf(calls).bound, 2) }),
      /claims an optimum, but/,
    ));

  test("a worse solution that is called optimal", () =>
    expectRejected(
      free,
      proofs.tree,
      (calls) => {
        const values = free.variables.map(() => 1);
        Object.assign(claimOf(calls), { values, bound: valueAt(free.objective, values) });
      },
      /node \d+: this certificate leaf proves only/,
    ));

  test("a worse solution that is called optimal within the tolerance of a needless rounding", async () => {
    const objective = polynomial();
    addTerm(objective, 1e9, 0);
    addTerm(objective, 1, 1);
    const model: ModelData = { sense: "max", variables: ["a", "b"].map(binary), objective, constraints: [] };
    const encoding = encode(model);
    const writer = ProofWriter.create(
      path,
      {
        ...encoding,
        objective: { constant: 0, unit: decimal(7n, 7), error: 2 },
      },
      LEAF_FORMAT,
    );
    writer.cite(0);
    writer.finish({ status: "optimal", values: [1, 0], bound: 1e9 + 2 });
    await expect(verifyProof(model, path)).rejects.toThrow(/units do not fit/);
  });

  test("a false claim of infeasibility", () =>
    expectRejected(
      constrained,
      proofs.search,
      (calls) => Object.assign(claimOf(calls), { status: "infeasible", values: null, bound: null }),
      /no point is feasible/,
    ));

  test("an infeasible solution", async () => {
    await expectRejected(
      constrained,
      proofs.rows,
      (calls) => claimOf(calls).values.fill(1),
      /violates constraint "c\d"/,
    );
    await expectRejected(
      free,
      proofs.tree,
      (calls) => claimOf(calls).values.fill(0),
      /"x1" a value that it cannot take/,
    );
  });

  test("a search that stops short", async () => {
    const cut = (trace: number[]) => (calls) =>
      Object.assign(find(calls, "leaf")[3], { trace: Int32Array.from(trace) });
    await expectRejected(constrained, proofs.search, cut([0]), /search leaf proves only/);
    await expectRejected(constrained, proofs.search, cut([2, 0]), /leaves a branch open/);
  });

  test("a model with a changed coefficient that makes the claim false", async () => {
    written(free, path, proofs.tree);
    const { values, bound } = claimOf(proofs.tree);
    for (const change of [40, 41]) {
      // The claimed solution keeps its value, and others gain.
      const changed = structuredClone(free);
      addTerm(changed.objective, -change * values[0] * values[1], 0, 1);
      changed.objective.constant = add(changed.objective.constant, change);
      expect(compare(bruteForce(changed), bound)).toBe(1);
      await expect(verifyProof(changed, path)).rejects.toThrow(ProofError);
    }
    await expect(verifyProof({ ...free, sense: "min" }, path)).rejects.toThrow(/use --maximize/);
    await expect(verifyProof(constrained, path)).rejects.toThrow(/another model/);
  });

  test("a file that is cut short anywhere, or that goes on", async () => {
    const bytes = readFileSync(written(free, path, proofs.tree));
    const lengths = [0, 5, 17, 18, 25, 26, bytes.length >> 1, bytes.length - 16, bytes.length - 1];
    for (const edited of [
      ...lengths.map((length) => bytes.subarray(0, length)),
      Buffer.concat([bytes, Buffer.of(0)]),
    ]) {
      writeFileSync(path, edited);
      await expect(verifyProof(free, path)).rejects.toThrow(ProofError);
    }
  });

  test("a later version", async () => {
    writeFileSync(path, "biqsolve proof 3\n");
    await expect(verifyProof(free, path)).rejects.toThrow(/version/);
  });

  test("the enumeration of a large node", async () => {
    const model = buildModel({ ...recipe, bits: 24 });
    const calls: Call[] = [
      ["leaf", 0, [], { kind: "enumeration" }],
      ["finish", { status: "cutoff", values: null, bound: 0 }],
    ];
    await expect(verifyProof(model, written(model, path, calls))).rejects.toThrow(/at most 24/);
  });

  test("multipliers that a constraint does not allow", async () => {
    const [linear, quadratic] = [polynomial(), polynomial()];
    for (const i of [0, 1, 2]) addTerm(linear, 1, i);
    addTerm(quadratic, 1, 0, 1);
    const constraints = [
      { name: "few", body: linear, lower: null, upper: 2 },
      { name: "apart", body: quadratic, lower: 0, upper: 0 },
    ];
    const model: ModelData = { sense: "max", variables: ["a", "b", "c"].map(binary), objective: linear, constraints };
    const product = (row, literal, multiplier) => ({
      products: {
        rows: Int32Array.of(row),
        literals: Int32Array.of(literal),
        multipliers: Float64Array.of(multiplier),
      },
    });
    const equality = (row) => ({ equalities: [{ row, vector: new Float64Array(4).fill(1) }] });
    const check = (extra) => {
      const certificate = {
        diagonal: new Float64Array(4),
        cuts: NO_CUTS,
        products: NO_RLT_ROWS,
        equalities: [],
        bound: 0,
        ...extra,
      };
      const claim = { status: "optimal", values: [1, 0, 1], bound: 2 };
      return verifyProof(
        model,
        written(model, path, [
          ["leaf", 0, [], { kind: "certificate", certificate }],
          ["finish", claim],
        ]),
      );
    };
    expect((await check(product(0, 0, 0.5))).bound).toBe(2);
    await expect(check(product(0, 0, -0.5))).rejects.toThrow(/wrong sign/);
    await expect(check(product(1, 2, 1))).rejects.toThrow(/not linear/);
    await expect(check(equality(0))).rejects.toThrow(/not one/);
    await expect(check(equality(1))).rejects.toThrow(/not linear/);
  });
});

describe("random edits", () => {
  const RUNS = 120 * Number(process.env.TEST_SCALE ?? 1);
  function edited(bytes: Uint8Array, random: Random) {
    const list = [...bytes];
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const at = random.below(list.length);
      [
        () => list.splice(at, 1, list[at] ^ (1 << random.below(8))),
        () => list.splice(at, 1, random.below(256)),
        () => list.splice(at, 1, (list[at] + 1) & 255),
        () => list.splice(at, 1 + random.below(6)),
        () => list.splice(at, 0, ...new Array(1 + random.below(9)).fill(255)),
        () => list.splice(random.below(list.length), 0, ...list.slice(at, at + random.below(40))),
      ][random.below(6)]();
    }
    return Uint8Array.from(list);
  }

  test("of the file are all noticed", async () => {
    const bytes = readFileSync(written(free, path, proofs.tree));
    const random = new Random(1);
    for (let run = 0; run < RUNS; run++) {
      const copy = edited(bytes, random);
      writeFileSync(path, copy);
      if (!bytes.equals(copy)) await expect(verifyProof(free, path)).rejects.toThrow(ProofError);
    }
  });

  test.each(["cuts", "tree", "rows", "search", "cycles", "roundings"])(
    "beneath the checksums of a proof by %s pass no false claim",
    async (name) => {
      const model = { rows: constrained, search: constrained, roundings: program }[name] ?? free;
      const optimum = bruteForce(model) as Exact;
      const honest = proofs[name];
      const lie: Call = ["finish", { status: "cutoff", values: null, bound: add(optimum, -1) }];
      const sources = [
        await recordsIn(written(model, path, honest)),
        await recordsIn(written(model, path, honest.with(-1, lie))),
      ];
      const random = new Random(2);
      let rejected = 0;
      for (let run = 0; run < RUNS; run++) {
        const verdict = await verifyProof(model, packed(path, edited(sources[run % 2], random))).catch(
          (error) => error,
        );
        if (verdict instanceof ProofError) rejected++;
        else if (verdict instanceof Error) throw verdict;
        else {
          expect(compare(verdict.bound, optimum)).toBeGreaterThanOrEqual(0);
          if (verdict.status === "optimal") expect(verdict.objective).toEqual(optimum);
        }
      }
      expect(rejected).toBeGreaterThan(RUNS / 2);
    },
  );
});
