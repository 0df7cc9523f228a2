/** Damaged files with the logical and nonlinear sections, all the way to their encoding; and long runs within those. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { parseModel } from "../../src/formats/read.js";
import { InputError } from "../../src/model/errors.js";
import { encode } from "../../src/reformulate/encode.js";

const RUNS = 90 * Number(process.env.TEST_SCALE ?? 1);
const WORDS =
  "0 1 -1 7 0.5 0.333333333333 1e30 2e1 inf ( ) , : :: -> = <= ^ * $ \\ S1 S2 AND NL POW IF SOS bin end n z y \n".split(
    " ",
  );
const FILES = ["gurobi", "gurobi-nl", "gurobi-nl2", "gurobi-cubic", "scip", "glpk", "pulp"].flatMap((name) => [
  `writers/${name}.lp`,
  `writers/${name}.mps`,
]);

test.each([...FILES, "model-v2.json"])("a damaged %s is encoded or refused", async (file) => {
  const text = readFileSync(join(PACKAGE_FOLDER, "test", "fixtures", file), "utf8");
  const random = new Random(Number(process.env.TEST_SEED ?? 1) + text.length);
  const outcomes = new Set<string>();
  for (let run = 0; run < RUNS; run++) {
    const pieces = text.split([/(?<=\n)/, /(?<=\s)(?=\S)/, /\b/][run % 3]);
    for (let edits = random.between(1, 2); edits > 0; edits--) {
      const stray = [[], [pieces[random.below(pieces.length)]], [`${WORDS[random.below(WORDS.length)]} `]];
      pieces.splice(random.below(pieces.length), random.below(2), ...stray[random.below(3)]);
    }
    const damaged = pieces.join("");
    const outcome = await parseModel(damaged, { file })
      .then(({ model }) => (encode(model).maxcut.objective.weight.every(Number.isSafeInteger) ? "encoded" : damaged))
      .catch((error) =>
        error instanceof InputError && !/undefined|NaN/.test(error.message) ? "refused" : `${error.stack}\n${damaged}`,
      );
    outcomes.add(outcome);
  }
  expect([...outcomes].sort()).toEqual(["encoded", "refused"]);
});

const LP = "max\n x + bin\nst\n";
const MPS = "ROWS\n N o\nCOLUMNS\n x o 1\n";

test.each([
  [`${LP}sos\n S1 ::`, " x:1"],
  [`${LP}sos\n`, "S1:: x:1\n"],
  [`${LP}gen\n`, "bin\n"],
  [`${LP}gen\nx\n`, "end\n"],
  [`${LP}General Constraints\n x = AND ( x`, " , x"],
  [`${LP}General Constraints\n x = AND ( `, "x["],
  [`${LP}Nonlinear Objective\n( PLUS , -1 , -1 )`, " ( VARIABLE , x , 0 )"],
  [LP, "x = 1 -> 2e1 + e1 <= 1\n"],
  [LP, "e1"],
  [LP, "\\* constant term = "],
  [`${MPS}GENCONS\n AND g\n`, " x\n"],
  [`${MPS}SOS\n S2 s\n`, " x:1\n"],
  [`${MPS} x o 1`, " $"],
])("%#: a long run is dealt with, and does not hang", async (start, run) => {
  const format = start.startsWith(LP) ? "lp" : "mps";
  const text = `${start}${run.repeat(30_000)}\n${format === "lp" ? "end" : "ENDATA"}\n`;
  const outcome = await parseModel(text, { format }).then(
    () => "read",
    (error) => (error instanceof InputError ? "refused" : error),
  );
  expect(["read", "refused"]).toContain(outcome);
});
