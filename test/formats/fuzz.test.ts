import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { parseModel, readModelFile } from "../../src/formats/read.js";
import { parseSolutions } from "../../src/formats/solutions/index.js";
import { admits } from "../../src/model/data.js";
import { InputError } from "../../src/model/errors.js";
import { SAMPLES } from "./samples.js";
import { fixturesIn, isSound } from "./support.js";

const RUNS = 200 * Number(process.env.TEST_SCALE ?? 1);
const WORDS = [
  ..."0 1 -1 2 9 0.5 1,5 1e999 1e-30 1000000000 NaN inf null x c p e # % \\ \" , ; : [ ] { } ( ) ~ ... ' [] {} * ^ / - + <= = \0 \x1b é".split(
    " ",
  ),
  ...["", " ", "\n", "\t", "\nEnd\n", "\nRHS\n", "__proto__", "9".repeat(30)],
];

function mutate(text, random) {
  const pieces = text.split([/(?<=\n)/, /(\s+)/, /([^\w.]+)/, ""][random.below(4)]);
  const [at, other] = [random.below(pieces.length), random.below(pieces.length)];
  const word = WORDS[random.below(WORDS.length)];
  const edits = [
    () => pieces.splice(at, 1),
    () => pieces.splice(at, 1, word),
    () => pieces.splice(at, 0, word),
    () => pieces.splice(at, 0, pieces[other]),
    () => pieces.splice(at, 1, ...pieces.splice(other, 1, pieces[at])),
    () => pieces.splice(at),
  ];
  edits[random.below(edits.length)]();
  return pieces.join("");
}

test.each(SAMPLES)("a damaged $format file gives a sound model or an InputError", async ({ format, file, text }) => {
  const random = new Random(Number(process.env.TEST_SEED ?? 1) + text.length);
  const outcomes = new Set();
  for (let run = 0; run < RUNS; run++) {
    let damaged = text;
    for (let edits = random.between(1, 3); edits > 0; edits--) damaged = mutate(damaged, random);
    // A header of millions is within the limits, and only slow.
    if (/(?<![\d.])\d{4,8}(?!\d)/.test(damaged)) continue;
    const outcome = await parseModel(damaged, run % 2 === 0 ? { file } : { format }).then(
      ({ model }) => (isSound(model) ? "read" : `unsound: ${JSON.stringify(damaged)}`),
      (error) =>
        error instanceof InputError && !/[^\n\P{Cc}]|undefined/u.test(error.message)
          ? "refused"
          : `${error.stack}: ${JSON.stringify(damaged)}`,
    );
    outcomes.add(outcome);
  }
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});

test.each([
  "1",
  " ",
  "\n",
  ",",
  '"',
  "[",
  "a[",
  "1 ",
  "-",
  "NAME\n",
  "#",
  "1.",
  "x*",
  "9*",
  "(",
  "{",
  "(0, ",
  "a=1\n",
  "c ",
  "'",
])("a long run of %j is dealt with, and does not hang", async (run) => {
  for (const start of ["", "3 1\n1 2 ", "min\n", '{"qubo": ', "Q = [", "u,v,w\n", "* #variable= 1 #constraint= 1\n"]) {
    await expect(parseModel(`${start}${run.repeat(100_000)}!\nend\n!`)).rejects.toBeInstanceOf(InputError);
  }
});

const { rows, pathOf } = fixturesIn("libraries");

test.each(rows.filter(({ file, mean }) => mean && !file.endsWith(".npz")))(
  "a damaged $file gives samples or an InputError",
  async (row) => {
    const { model } = await readModelFile(pathOf(row.model));
    const text = readFileSync(pathOf(row.file), "utf8");
    const random = new Random(Number(process.env.TEST_SEED ?? 1) + text.length);
    for (let run = 0; run < RUNS / 2; run++) {
      const damaged = mutate(text, random);
      try {
        for (const { values, count, weight = count } of parseSolutions(damaged, model, { reverseBits: run % 2 > 0 })
          .samples) {
          expect(weight > 0 && model.variables.every((variable, i) => admits(variable, values[i]))).toBe(true);
        }
      } catch (error) {
        expect(error, `${error.stack}: ${JSON.stringify(damaged)}`).toBeInstanceOf(InputError);
      }
    }
  },
);
