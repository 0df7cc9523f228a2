/** Binary files that are damaged, or that declare more than they hold. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { npy, opening, zip } from "../../bench/harness/binary-files.js";
import { Random } from "../../core/random.js";
import { openZip } from "../../src/formats/binary/zip.js";
import { readModelFile } from "../../src/formats/read.js";
import { InputError } from "../../src/model/errors.js";
import { LIMITS } from "../../src/model/limits.js";
import { scratchInMemory } from "../support/command.js";
import { fixturesIn, isSound, messageOf, optimumOf } from "./support.js";

const RUNS = 100 * Number(process.env.TEST_SCALE ?? 1);
const path = join(scratchInMemory(), "input");
const { rows, pathOf } = fixturesIn("libraries");

function read(bytes, options = {}) {
  writeFileSync(path, bytes);
  return readModelFile(path, options);
}

const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);

function mutate(original, random) {
  const bytes = Buffer.from(original);
  const at = random.below(bytes.length);
  if (random.below(8) === 0) return bytes.subarray(0, at);
  if (random.below(8) === 0) return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + random.between(1, 8))]);
  const byte = [0, 1, 0x7f, 0xff, 48 + random.below(10), random.below(256)][random.below(6)];
  return bytes.fill(byte, at, Math.min(bytes.length, at + (random.below(4) === 0 ? 4 : 1)));
}

/** The checksums of an archive would stop a fault in a member before its reader saw it, so it is packed again. */
function mutateMember(original, random) {
  const members = Array.from(openZip(original), ([name, unpack]) => [name, unpack()]);
  const member = members[random.below(members.length)];
  member[1] = mutate(member[1], random);
  return zip(members, { prefix: original.subarray(0, original.indexOf("PK\x03\x04")) });
}

test.each(rows.filter(({ file, min }) => min && /\.(np[yz]|[bc]?qm)$/.test(file)))(
  "a damaged $file gives a sound model or an InputError",
  async ({ file, format }) => {
    const original = readFileSync(pathOf(file));
    const random = new Random(Number(process.env.TEST_SEED ?? 1) + original.length);
    const outcomes = new Set();
    for (let run = 0; run < RUNS; run++) {
      const damaged = (/npz|cqm/.test(file) && run % 3 > 0 ? mutateMember : mutate)(original, random);
      const outcome = await read(damaged, { format: format || undefined }).then(
        ({ model }) => (isSound(model) ? "read" : `unsound: run ${run}`),
        (error) =>
          error instanceof InputError && !/undefined/.test(error.message) ? "refused" : `run ${run}: ${error.stack}`,
      );
      outcomes.add(outcome);
    }
    expect([...outcomes].sort()).toEqual(["read", "refused"]);
  },
);

const SQUARE = npy("<f8", [2, 2], doubles(-1, 0, 0, -2));
const bqm = (size) =>
  Buffer.concat([
    opening("DIMODBQM", { shape: [size, 0], dtype: "float64", itype: "int32", ntype: "int32", vartype: "SPIN" }),
    doubles(0),
  ]);

test.each([
  [npy("<f8", [1000000, 1000000]), `the limit is ${LIMITS.terms} entries`],
  [npy("<f8", [3000, 3000], doubles(1)), "the file ends before the end of the array's 9000000 entries"],
  [npy("<f8", [0, 9999999999]), "the limit is"],
  [npy("<f8", [2, 2], doubles(1, Number.NaN, 0, 1)), "entry [0, 1]: expected a finite number, found NaN"],
  [npy("<f8", [4], doubles(1, 2, 3, 4)), "expected a square matrix, found an array of the shape (4)"],
  [npy("<c16", [1, 1], doubles(1, 2)), "not a type of real numbers"],
  [npy("|O", []), "pickled Python objects, which are not opened"],
  [npy("[('a', '<f8')]", [1]), "holds records"],
  [Buffer.concat([SQUARE, SQUARE]), "goes on after its array"],
  [zip([["Q.npy", SQUARE]], { size: 2 ** 31 }), "unpacks to more than the limit of 500 MB"],
  [zip([["Q.npy", Buffer.alloc(2 ** 16)]], { size: 100 }), "does not unpack to its stated size"],
  [zip([["Q.npy", SQUARE]]).subarray(0, 60), "damaged or cut short"],
  [zip([["xl/workbook.xml", SQUARE]]), "save the sheet as CSV"],
  [
    zip([
      ["Q.npy", SQUARE],
      ["c.npy", npy("<f8", [2], doubles(1, 2))],
    ]),
    'it holds "c" too',
  ],
  [bqm(9000000), "from 0 to 5000000"],
  [bqm(4000000), "the file ends before the end of the linear biases"],
  [Buffer.from("DIMODBQM\x09\0"), "version 9"],
  [Buffer.from("DIMODDQM\x01\0"), "discrete models are not read"],
  [Buffer.from("\x80\x04\x95", "latin1"), "a Python pickle"],
])("refusal %# names its cause", async (bytes, message) => expect(await messageOf(read(bytes))).toContain(message));

test("--problem picks a matrix of an archive or of a stack", async () => {
  const stack = npy("<f8", [2, 2, 2], doubles(-1, 0, 0, -2, -3, 0, 0, -4));
  const archive = zip([
    ["a.npy", SQUARE],
    ["b.npy", npy("<f8", [1, 1], doubles(-7))],
  ]);
  for (const bytes of [stack, archive]) {
    expect(await messageOf(read(bytes))).toContain("it holds 2 matrices; choose one with --problem");
    expect(optimumOf((await read(bytes, { problem: 2 })).model)).toBe("-7");
  }
  expect(await messageOf(read(SQUARE, { format: "lp" }))).toContain("this is not text");
});
