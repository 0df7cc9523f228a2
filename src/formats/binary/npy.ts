/** NumPy's own files: one array in `.npy`, or several by name in the zip archive `.npz`. Pickled objects are never opened. */

import { InputError, quote } from "../../model/errors.js";
import type { Exact } from "../../model/exact.js";
import type { ExactList } from "../../model/exact-list.js";
import { LIMITS } from "../../model/limits.js";
import { type DataValue, Group, isGroup, isSequence, parseLiteral } from "../parsing/literal.js";
import { binaryKindOf, ZIP_ADVICE } from "../parsing/text.js";
import { Bytes } from "./bytes.js";
import { type Scalar, scalarOf } from "./scalars.js";
import { openZip } from "./zip.js";

const MAX_HEADER = 2 ** 16;
const MAX_DIMENSIONS = 3;

export class NumpyArray {
  readonly shape: readonly number[];
  readonly length: number;
  private readonly type: string;
  private readonly isFortran: boolean;
  /** Missing for strings. */
  private readonly scalar?: Scalar;
  private readonly itemSize: number;
  private readonly data: Buffer;

  constructor(buffer: Buffer) {
    const bytes = new Bytes(buffer);
    const { type, isFortran, shape } = headerOf(bytes);
    [this.type, this.isFortran, this.shape] = [type, isFortran, shape];
    const [, kind, width] = /^[<|]([SU])([1-9]\d{0,3})$/.exec(type) ?? [];
    this.scalar = kind ? undefined : scalarOf(type);
    this.itemSize = this.scalar?.size ?? Number(width) * (kind === "U" ? 4 : 1);
    this.length = shape.reduce((product, side) => product * side, 1);
    if (Math.max(this.length, ...shape) > LIMITS.terms) {
      throw new InputError(`the array has the shape (${shape.join(", ")}); the limit is ${LIMITS.terms} entries`);
    }
    this.data = bytes.take(this.length * this.itemSize, `the array's ${this.length} entries`);
    if (bytes.at < buffer.length) {
      throw new InputError("the file goes on after its array; save several arrays with numpy.savez");
    }
  }

  get isNumeric(): boolean {
    return this.scalar !== undefined;
  }

  /** The entry at this place, counted along the rows whichever way they are stored. */
  at(index: number): Exact {
    const scalar = this.numbers();
    try {
      return scalar.read(this.data, this.offsetOf(index));
    } catch (error) {
      throw this.faultAt(index, error);
    }
  }

  /** Appends that entry to a list. */
  readInto(list: ExactList, index: number): void {
    const scalar = this.numbers();
    try {
      scalar.readInto(list, this.data, this.offsetOf(index));
    } catch (error) {
      throw this.faultAt(index, error);
    }
  }

  /** As nested lists. */
  toValue(): DataValue {
    const lists = this.shape.slice(0, -1).reduce((product, side) => product * side, 1);
    if (Math.max(lists, ...this.shape) > LIMITS.variables) {
      throw new InputError(`the array has the shape (${this.shape.join(", ")}); the limit is ${LIMITS.variables} rows`);
    }
    return this.valueFrom(0, 0);
  }

  private numbers(): Scalar {
    if (this.scalar) return this.scalar;
    throw new InputError("expected an array of numbers, found one of strings");
  }

  private faultAt(index: number, error: unknown): InputError {
    return new InputError(`entry [${this.indicesOf(index).join(", ")}]: ${(error as InputError).reason}`);
  }

  private valueFrom(start: number, axis: number): DataValue {
    if (axis === this.shape.length) return this.scalar ? this.at(start) : this.stringAt(start);
    const side = this.length === 0 ? 0 : this.shape[axis];
    return new Group(
      "list",
      Array.from({ length: side }, (_, k) => this.valueFrom(start * side + k, axis + 1)),
    );
  }

  private stringAt(index: number): string {
    const offset = this.offsetOf(index);
    const bytes = this.data.subarray(offset, offset + this.itemSize);
    if (this.type[1] === "S") return bytes.toString().replaceAll("\0", "");
    const codes = Array.from({ length: bytes.length / 4 }, (_, k) => bytes.readUInt32LE(4 * k));
    return String.fromCodePoint(...codes.filter((code) => code > 0 && code <= 0x10ffff));
  }

  private offsetOf(index: number): number {
    if (!this.isFortran) return index * this.itemSize;
    return this.indicesOf(index).reduceRight((place, k, axis) => place * this.shape[axis] + k, 0) * this.itemSize;
  }

  private indicesOf(index: number): number[] {
    const indices = [...this.shape];
    for (let axis = indices.length - 1, rest = index; axis >= 0; axis--) {
      indices[axis] = rest % this.shape[axis];
      rest = Math.floor(rest / this.shape[axis]);
    }
    return indices;
  }
}

/** The arrays of a file by name. That of a `.npy` file has the name "". */
export function readArrays(buffer: Buffer): Map<string, NumpyArray> {
  const kind = binaryKindOf(buffer);
  if (kind === "npy") return new Map([["", new NumpyArray(buffer)]]);
  if (kind !== "zip") throw new InputError("this is a model of dimod's, and not a NumPy array");
  const members = [...openZip(buffer)];
  if (members.length === 0) throw new InputError("the archive is empty");
  if (!members.every(([name]) => name.endsWith(".npy"))) throw new InputError(`this is not text: it is ${ZIP_ADVICE}`);
  return new Map(
    members.map(([name, unpack]) => {
      const content = unpack();
      try {
        return [name.slice(0, -".npy".length), new NumpyArray(content)];
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${quote(name)}: ${error.reason}`) : error;
      }
    }),
  );
}

function headerOf(bytes: Bytes): { type: string; isFortran: boolean; shape: number[] } {
  const what = "the array's header";
  const damaged = new InputError(`${what} is damaged`);
  if (!bytes.accept("\x93NUMPY")) throw damaged;
  const [version] = bytes.take(2, what);
  if (version < 1 || version > 3) throw new InputError(`version ${version} of NumPy's format is not known`);
  const text = bytes.take(bytes.whole(version === 1 ? 2 : 4, what), what);
  let header: DataValue;
  try {
    // Python 2 put an L after each size.
    header = parseLiteral(text.toString("latin1", 0, MAX_HEADER).replace(/(?<=\d)L/g, ""));
  } catch {
    throw damaged;
  }
  if (!isGroup(header, "dict")) throw damaged;
  const [type, order, shape] = [header.get("descr"), header.get("fortran_order"), header.get("shape")];
  if (isSequence(type)) throw new InputError("the array holds records; save an array of plain numbers");
  if (type === "|O") {
    const fix = "save a matrix with numpy.save or scipy.sparse.save_npz, or print a dictionary to a file";
    throw new InputError(`the array holds pickled Python objects, which are not opened; ${fix}`);
  }
  const isSide = (side: DataValue): side is number => typeof side === "number" && side >= 0;
  if (typeof type !== "string" || (order !== 0 && order !== 1) || !isSequence(shape)) throw damaged;
  if (!shape.items.every(isSide)) throw damaged;
  if (shape.items.length > MAX_DIMENSIONS) throw new InputError(`the array has ${shape.items.length} dimensions`);
  return { type, isFortran: order === 1, shape: shape.items };
}
