/** Square matrices in NumPy's arrays: dense, or in any of the five layouts that `scipy.sparse.save_npz` writes. */
import { InputError, quote } from "../../model/errors.js";
import { formatExact } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import type { DenseMatrix } from "../parsing/dense.js";
import { wordOf } from "../parsing/literal.js";
import { noTriples, placeLast } from "../parsing/triples.js";
import type { NumpyArray } from "./npy.js";

type Arrays = ReadonlyMap<string, NumpyArray>;
/** Enters the entry of the data at `index`. */
type Put = (i: number, j: number, index: number) => void;

/** The matrix in the last two dimensions of an array; `layer` picks one of a stack. */
export function denseMatrix(array: NumpyArray, layer = 0): DenseMatrix {
  const size = array.shape[array.shape.length - 1];
  const entries = noTriples();
  for (let i = 0, at = layer * size * size; i < size; i++) {
    for (let j = 0; j < size; j++) {
      array.readInto(entries.weight, at++);
      placeLast(entries, i, j);
    }
  }
  return { size, entries };
}

export function isSparse(arrays: Arrays): boolean {
  return arrays.has("shape") && arrays.has("data") && arrays.has("format");
}

export function sparseMatrix(arrays: Arrays): DenseMatrix {
  const shape = partOf(arrays, "shape");
  if (shape.length !== 2) throw new InputError(`a matrix has 2 dimensions, but this sparse array has ${shape.length}`);
  const [size, columns] = [0, 1].map((axis) => indexIn(arrays, "shape", axis, 0, LIMITS.variables));
  if (size !== columns) throw new InputError(`the matrix must be square, but has ${size} rows and ${columns} columns`);
  const entries = noTriples();
  const data = partOf(arrays, "data");
  const put: Put = (i, j, index) => {
    data.readInto(entries.weight, index);
    placeLast(entries, i, j);
  };
  const layout = partOf(arrays, "format").length === 1 ? wordOf(partOf(arrays, "format").toValue()) : "";
  if (layout === "coo") readCoordinates(arrays, size, put);
  else if (layout === "dia") readDiagonals(arrays, size, put);
  else if (layout === "csr" || layout === "bsr") readCompressed(arrays, size, put);
  else if (layout === "csc") readCompressed(arrays, size, (j, i, index) => put(i, j, index));
  else throw new InputError(`the sparse layout ${quote(layout)} is not known; convert the matrix with tocsr()`);
  return { size, entries };
}

function readCoordinates(arrays: Arrays, size: number, put: Put): void {
  const { length } = partOf(arrays, "data");
  const [rows, columns, shift] = arrays.has("coords") ? ["coords", "coords", length] : ["row", "col", 0];
  for (const name of [rows, columns]) partOf(arrays, name, length + shift);
  for (let t = 0; t < length; t++) {
    put(indexIn(arrays, rows, t, 0, size - 1), indexIn(arrays, columns, t + shift, 0, size - 1), t);
  }
}

/** Compressed rows of blocks, which are single entries unless the data has three dimensions. */
function readCompressed(arrays: Arrays, size: number, put: Put): void {
  const data = partOf(arrays, "data");
  const [count, height = 1, width = 1] = data.shape;
  if (size % height !== 0 || size % width !== 0) throw new InputError("the blocks do not tile the sparse matrix");
  partOf(arrays, "indptr", size / height + 1);
  partOf(arrays, "indices", count ?? -1);
  for (let row = 0, t = indexIn(arrays, "indptr", 0, 0, 0); row < size / height; row++) {
    for (const end = indexIn(arrays, "indptr", row + 1, t, count); t < end; t++) {
      const column = indexIn(arrays, "indices", t, 0, size / width - 1);
      for (let k = 0; k < height * width; k++) {
        put(row * height + Math.floor(k / width), column * width + (k % width), t * height * width + k);
      }
    }
  }
}

function readDiagonals(arrays: Arrays, size: number, put: Put): void {
  const data = partOf(arrays, "data");
  const [count, width = 0] = data.shape;
  partOf(arrays, "offsets", data.shape.length === 2 ? count : -1);
  for (let k = 0; k < count; k++) {
    const offset = indexIn(arrays, "offsets", k, -LIMITS.variables, LIMITS.variables);
    for (let j = Math.max(0, offset); j < Math.min(width, size, size + offset); j++) {
      put(j - offset, j, k * width + j);
    }
  }
}

function partOf(arrays: Arrays, name: string, length?: number): NumpyArray {
  const part = arrays.get(name);
  if (!part) throw new InputError(`the sparse matrix lacks its array ${quote(name)}`);
  if (length === undefined || part.length === length) return part;
  throw new InputError(`the length of ${quote(name)} does not fit the rest of the sparse matrix`);
}

function indexIn(arrays: Arrays, name: string, at: number, low: number, high: number): number {
  const value = partOf(arrays, name).at(at);
  if (typeof value === "number" && value >= low && value <= high) return value;
  throw new InputError(`${name}[${at}]: expected a whole number from ${low} to ${high}, found ${formatExact(value)}`);
}
