/** The files of the benchmark `limits`: models at the edge of the stated limits, and one dense model in every format. */
import { Random } from "../../core/random.js";
import { bqm, npy, zip } from "./binary-files.js";

export type Content = Buffer | Iterable<string>;
/** Gives the next weight. */
export type Weights = () => number;

export function wholeWeights(): Weights {
  const random = new Random(1);
  return () => random.between(-100, 100) || 1;
}

/** Normally distributed, with 16 or 17 digits, and some small enough to be printed with an exponent. */
export function floatWeights(): Weights {
  const random = new Random(1);
  return () => Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
}

function* pairs(size: number, start: string, line: (i: number, j: number) => string, end = ""): Generator<string> {
  yield start;
  for (let i = 1; i <= size; i++) for (let j = i + 1; j <= size; j++) yield line(i, j);
  yield end;
}

const edgesOf = (size: number): number => (size * (size - 1)) / 2;
const each = (size: number, item: (i: number) => string): string[] =>
  Array.from({ length: size }, (_, i) => item(i + 1));
const signed = (weight: number): string => (weight < 0 ? `- ${-weight}` : `+ ${weight}`);
const comma = (i: number, j: number): string => (i === 1 && j === 2 ? "" : ",");
const rowsOf = (size: number, next: Weights): number[][] =>
  Array.from({ length: size }, () => Array.from({ length: size }, next));
const matrixOf = (size: number, next: Weights): Buffer =>
  npy("<f8", [size, size], new Float64Array(size * size).map(next));

/** By the file's name: a complete graph, or a full matrix. */
export const DENSE: Readonly<Record<string, (size: number, next: Weights) => Content>> = {
  "graph.rudy": (size, next) => pairs(size, `${size} ${edgesOf(size)}\n`, (i, j) => `${i} ${j} ${next()}\n`),
  "qubo.sparse": (size, next) =>
    pairs(size, `${size} ${edgesOf(size) + 1}\n1 1 1\n`, (i, j) => `${i} ${j} ${next()}\n`),
  "matrix.npy": matrixOf,
  "matrix.csv": (size, next) => rowsOf(size, next).map((row) => `${row}\n`),
  "edges.csv": (size, next) => pairs(size, "source,target,weight\n", (i, j) => `${i},${j},${next()}\n`),
  "model.lp": (size, next) =>
    pairs(
      size,
      "Minimize\n obj: [\n",
      (i, j) => `${signed(next())} x${i} * x${j}\n`,
      `] / 2\nBinary\n${each(size, (i) => ` x${i}\n`).join("")}End\n`,
    ),
  "bqp.json": (size, next) =>
    pairs(
      size,
      `{"variable_ids": [${each(size, String)}], "variable_domain": "spin", "linear_terms": [], "quadratic_terms": [`,
      (i, j) => `${comma(i, j)}{"id_tail": ${i}, "id_head": ${j}, "coeff": ${next()}}`,
      "]}",
    ),
  "model.qubo": (size, next) =>
    pairs(size, `p qubo 0 ${size + 1} 0 ${edgesOf(size)}\n`, (i, j) => `${i} ${j} ${next()}\n`),
  "matrix.mtx": (size, next) =>
    pairs(
      size,
      `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${edgesOf(size)}\n`,
      (i, j) => `${i} ${j} ${next()}\n`,
    ),
  "matrix.npz": (size, next) => zip([["Q.npy", matrixOf(size, next)]]),
  "model.bqm": (size, next) => bqm(rowsOf(size, next)),
  "model.mps": (size, next) =>
    pairs(
      size,
      `NAME m\nROWS\n N obj\nCOLUMNS\n${each(size, (i) => ` x${i} obj 1\n`).join("")}BOUNDS\n${each(size, (i) => ` BV b x${i}\n`).join("")}QUADOBJ\n`,
      (i, j) => ` x${i} x${j} ${next()}\n`,
      "ENDATA\n",
    ),
  "dict.txt": (size, next) => pairs(size, "{(1, 1): 1", (i, j) => `, (${i}, ${j}): ${next()}`, "}"),
  "code.txt": (size, next) => [`Q = np.array(${JSON.stringify(rowsOf(size, next))})`],
};

/** Rows that a hidden point meets, a tenth of them equalities if the weights are whole. */
function* withRows(size: number, rows: number, terms: number, next: Weights): Generator<string> {
  const random = new Random(2);
  const point = Array.from({ length: size + 1 }, () => random.below(2));
  yield `Maximize\n obj: ${each(size, (i) => `${signed(next())} x${i}`).join("\n")}\nSubject To\n`;
  for (let r = 0; r < rows; r++) {
    const [offset, stride] = [random.below(size), random.between(1, Math.floor(size / terms))];
    const row = Array.from({ length: terms }, (_, k) => ({ i: 1 + ((offset + k * stride) % size), weight: next() }));
    const side = row.reduce((sum, { i, weight }) => sum + weight * point[i], 0);
    const relation = terms > 3 && r % 10 === 0 && Number.isInteger(side) ? "=" : "<=";
    yield ` ${row.map(({ i, weight }) => `${signed(weight)} x${i}`).join(" ")} ${relation} ${Math.ceil(side)}\n`;
  }
  yield `Binary\n${each(size, (i) => ` x${i}\n`).join("")}End\n`;
}

function* sparseGraph(size: number, next: Weights): Generator<string> {
  const side = Math.round(Math.cbrt(size));
  yield `${size} ${3 * size}\n`;
  for (let v = 0; v < size; v++)
    for (const step of [1, side, side * side]) yield `${v + 1} ${((v + step) % size) + 1} ${next()}\n`;
}

function integers(size: number, next: Weights): Content {
  const tail = `] / 2\nBounds\n${each(size, (i) => ` 0 <= x${i} <= 1023\n`).join("")}General\n${each(size, (i) => ` x${i}\n`).join("")}End\n`;
  return pairs(size, "Minimize\n obj: [\n", (i, j) => `${signed(next())} x${i} * x${j}\n`, tail);
}

export const EDGES: Readonly<Record<string, { readonly file: string; content(): Content }>> = {
  "dense, 2,000 vertices, floats": { file: "dense.rudy", content: () => DENSE["graph.rudy"](2000, floatWeights()) },
  "2,000 rows of 190 terms": { file: "rows.lp", content: () => withRows(1900, 2000, 190, wholeWeights()) },
  "2,000 rows of 190 floats": { file: "long.lp", content: () => withRows(1900, 2000, 190, floatWeights()) },
  "200,000 rows of 3 terms": { file: "short.lp", content: () => withRows(1900, 200_000, 3, wholeWeights()) },
  "199 integers of 10 bits, floats": { file: "integers.lp", content: () => integers(199, floatWeights()) },
  "1,000,000 sparse variables": { file: "sparse.rudy", content: () => sparseGraph(1_000_000, wholeWeights()) },
};
