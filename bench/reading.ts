/**
 * How reading grows with the number of entries, for each layout of file, and what the largest inputs cost. Each file
 * is read in a fresh process, so that the compiler is cold and the peak memory is the reader's own.
 *
 *     npm run bench -- reading [MOST_ENTRIES]
 */
import { execFileSync } from "node:child_process";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../core/random.js";
import { saveFile } from "../src/formats/save.js";
import { writeModel } from "../src/formats/write.js";
import type { ModelData } from "../src/model/data.js";
import { addTerm, polynomial } from "../src/model/polynomial.js";
import { numbered } from "../src/problems/graph.js";
import { bqm, cqm, npy, sparseNpz } from "./harness/binary-files.js";
import { scratchFolder } from "./harness/scratch.js";
import { startTable } from "./harness/table.js";

type Content = Buffer | Iterable<string> | Promise<Iterable<string>>;

const READ = `
  const [reader, path] = process.argv.slice(1);
  const { readModelFile } = await import(reader);
  const start = performance.now();
  await readModelFile(path);
  console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS / 1024]));`;

const LAYOUTS: Record<string, (entries: number) => Content> = {
  rudy: (entries) => graph(Math.ceil(entries / 3), entries),
  sparse: (entries) => triangle(entries, (size, count) => `${size} ${count}\n`, 1),
  qbsolv: (entries) => writeModel(qubo(entries), "qbsolv"),
  dimod: (entries) => triangle(entries, () => "# vartype=BINARY\n", 0),
  csv: spreadsheet,
  lp: (entries) => writeModel(qubo(entries), "lp"),
  mps,
  bc: (entries) => writeModel(qubo(entries), "bc"),
  json: (entries) => writeModel(qubo(entries), "json"),
  "edges.csv": (entries) => pairs(entries, ",source,target,weight\n", (i, j, v, k) => `${k},u${i},v${j},${v}\n`),
  edgelist: (entries) => pairs(entries, "", (i, j, v) => `(0, ${i}) (1, ${j}) {'weight': ${v}}\n`),
  qh: (entries) => triangle(entries, (size, count) => `${size} ${count}\n`, 0),
  "dict.txt": (entries) => pairs(entries, "{", (i, j, v) => `(${i}, ${j}): np.float64(${v}.5), `, "}"),
  "keys.json": (entries) => pairs(entries, "{", (i, j, v, k) => `${k ? "," : ""}"(${i}, ${j})": ${v}`, "}"),
  "bqp.json": (entries) => {
    const ids = [...new Array(sideFor(entries)).keys()];
    const start = `{"variable_ids": [${ids}], "variable_domain": "spin", "linear_terms": [], "quadratic_terms": [`;
    return pairs(
      entries,
      start,
      (i, j, v, k) => `${k ? "," : ""}{"id_tail": ${i}, "id_head": ${j}, "coeff": ${v}}`,
      "]}",
    );
  },
  "code.txt": (entries) => [`Q = np.array(${JSON.stringify(square(entries))})`],
  opb: (entries) => pairs(entries, "min:", (i, j, v) => ` ${v} x${i + 1} ~x${j + 1} x${i + 2}`, ";\n"),
  npy: (entries) => {
    const rows = square(entries);
    return npy("<f8", [rows.length, rows.length], Float64Array.from(rows.flat()));
  },
  npz: (entries) => sparseNpz(qubo(entries)),
  bqm: (entries) => bqm(square(2 * entries)),
  cqm: (entries) => cqm(qubo(entries), Math.min(20_000, Math.ceil(entries / 100))),
};

export async function run([most = "1000000"]: string[]): Promise<void> {
  const folder = scratchFolder();
  const measure = async (ending: string, content: Content): Promise<number[]> => {
    const path = join(folder, `model.${ending}`);
    if (Buffer.isBuffer(content)) writeFileSync(path, content);
    else await saveFile(path, await content);
    const reader = new URL("../src/formats/read.js", import.meta.url).href;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", READ, reader, path]);
    const megabytes = statSync(path).size / 2 ** 20;
    rmSync(path);
    return [...(JSON.parse(String(output)) as number[]), megabytes];
  };
  const sizes = [100, 10, 1].map((share) => Math.ceil(Number(most) / share));
  const scaling = startTable(["File", ...sizes.map((size) => `${size} entries, ms`), "Last ratio", "Peak MB"]);
  for (const [ending, textOf] of Object.entries(LAYOUTS)) {
    const runs: number[][] = [];
    for (const size of sizes) runs.push(await measure(ending, textOf(size)));
    scaling([
      ending,
      ...runs.map(([ms]) => ms.toFixed(0)),
      (runs[2][0] / runs[1][0]).toFixed(1),
      runs[2][1].toFixed(0),
    ]);
  }
  console.log();
  const extremes = startTable(["Input", "ms", "Peak MB", "File MB"]);
  const show = async (name: string, ending: string, text: Content): Promise<void> =>
    extremes([name, ...(await measure(ending, text)).map((figure) => figure.toFixed(1))]);
  await show("Graph of 2500 edges", "rudy", graph(500, 2500));
  await show(`Graph of ${sizes[2]} vertices, ${3 * sizes[2]} edges`, "rudy", graph(sizes[2], 3 * sizes[2]));
  await show(`QUBO of ${6 * sizes[2]} entries`, "sparse", LAYOUTS.sparse(6 * sizes[2]));
}

function* graph(vertices: number, edges: number): Generator<string> {
  const random = new Random(1);
  yield `${vertices} ${edges}\n`;
  for (let e = 0; e < edges; e++) {
    const from = e % vertices;
    yield `${from + 1} ${((from + random.between(1, vertices - 1)) % vertices) + 1} ${random.between(-9, 9)}\n`;
  }
}

function* triangle(entries: number, header: (size: number, count: number) => string, base: number): Generator<string> {
  const random = new Random(1);
  const size = sideFor(entries);
  yield header(size, (size * (size + 1)) / 2);
  for (let i = base; i < size + base; i++) {
    for (let j = i; j < size + base; j++) yield `${i} ${j} ${random.between(-100, 100)}\n`;
  }
}

/** A line for each entry of a triangle, given its row, column, value and place. */
function* pairs(
  entries: number,
  start: string,
  line: (i: number, j: number, value: number, k: number) => string,
  end = "",
): Generator<string> {
  const random = new Random(1);
  const size = sideFor(entries);
  yield start;
  for (let i = 0, k = 0; i < size; i++) for (let j = i; j < size; j++) yield line(i, j, random.between(-100, 100), k++);
  yield end;
}

function square(entries: number): number[][] {
  const random = new Random(1);
  const length = Math.round(Math.sqrt(entries));
  return Array.from({ length }, () => Array.from({ length }, () => random.between(-99, 99) / 4));
}

function* mps(entries: number): Generator<string> {
  const all = [...new Array(sideFor(entries)).keys()];
  yield `NAME m\nROWS\n N obj\nCOLUMNS\n${all.map((i) => ` ${i} obj 1\n`).join("")}`;
  yield `BOUNDS\n${all.map((i) => ` BV b ${i}\n`).join("")}`;
  yield* triangle(entries, () => "QUADOBJ\n", 0);
  yield "ENDATA\n";
}

function* spreadsheet(entries: number): Generator<string> {
  const random = new Random(1);
  const labels = Array.from({ length: Math.round(Math.sqrt(entries)) }, (_, i) => `x${i}`);
  yield `Costs\r\n;${labels.join(";")}\r\n`;
  for (const label of labels) yield `${label};${labels.map(() => `${random.between(-99, 99)},5`).join(";")}\r\n`;
}

function qubo(entries: number): ModelData {
  const random = new Random(1);
  const size = sideFor(entries);
  const objective = polynomial();
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) addTerm(objective, random.between(1, 100), i, j);
  return { sense: "min", variables: numbered(size), objective, constraints: [] };
}

/** The size of a triangle with about this many entries. */
function sideFor(entries: number): number {
  return Math.round(Math.sqrt(2 * entries));
}
