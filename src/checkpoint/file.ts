/**
 * A checkpoint's file: plain data with typed arrays in it, written whole or not at all. It is a line with the format's
 * name and version, the length of a JSON text, that text, the bytes of the arrays that the text refers to, and the
 * SHA-256 of all before it. An array that is used twice is stored once. Nothing is compressed, since a scheduler may
 * leave only a second between its warning and its kill.
 */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../model/errors.js";

const NAME = "biqsolve checkpoint ";
const VERSION = 2;
const OPENING = Buffer.from(`${NAME}${VERSION}\n`);
const [LENGTH_BYTES, CHECKSUM_BYTES, CHUNK_BYTES] = [4, 32, 1 << 20];
const ARRAYS = { Int8Array, Uint8Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };

/** What JSON cannot hold becomes an object with one of these keys. */
interface Escape {
  $array?: number;
  $number?: string;
  $bigint?: string;
}

/** The pieces of the file between its opening and its checksum. Arrays are little-endian, as the machine is. */
function piecesOf(data: unknown): Uint8Array[] {
  const arrays = new Map<ArrayBufferView, number>();
  const body = JSON.stringify(data, (_, value: unknown): unknown => {
    if (typeof value === "bigint") return { $bigint: `${value}` };
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: `${value}` };
    if (!ArrayBuffer.isView(value)) return value;
    if (!Object.hasOwn(ARRAYS, value.constructor.name)) throw new Error(`cannot store a ${value.constructor.name}`);
    if (!arrays.has(value)) arrays.set(value, arrays.size);
    return { $array: arrays.get(value) };
  });
  const shapes = [...arrays.keys()].map((array) => [array.constructor.name, array.byteLength]);
  const text = Buffer.from(`${JSON.stringify(shapes)}\n${body}`);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  return [length, text, ...[...arrays.keys()].map(bytesOf)];
}

export function writeCheckpointFile(path: string, data: unknown): void {
  const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
  const partial = `${target}.partial`;
  const pieces = [OPENING, ...piecesOf(data)];
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  fs.rmSync(partial, { force: true });
  try {
    withFile(partial, "wx", (file) => {
      for (const chunk of chunked([...pieces, hash.digest()])) fs.writeFileSync(file, chunk);
      fs.fsyncSync(file);
    });
    fs.renameSync(partial, target);
  } finally {
    fs.rmSync(partial, { force: true });
  }
  try {
    withFile(dirname(target), "r", fs.fsyncSync);
  } catch {
    // Some file systems cannot flush a folder. The rename is atomic there too.
  }
}

/** Whether the file opens as a checkpoint of any version does. */
export function isCheckpointFile(path: string): boolean {
  return fs.statSync(path).isFile() && withFile(path, "r", (file) => `${readAt(file, 0, NAME.length)}` === NAME);
}

export function readCheckpointFile(path: string): unknown {
  const refuse = (reason: string): InputError => new InputError(reason, { file: path });
  if (!isCheckpointFile(path)) throw refuse("this is not a checkpoint");
  return withFile(path, "r", (file) => {
    const version = /^(\d+)\n/.exec(`${readAt(file, NAME.length, 8)}`)?.[1];
    if (version && Number(version) > VERSION) {
      throw refuse(`the checkpoint has version ${version}, and needs a newer biqsolve`);
    }
    if (!isIntact(file)) throw refuse("the checkpoint is damaged or cut short: its checksum does not match");
    let at = OPENING.length + LENGTH_BYTES;
    const text = readAt(file, at, readAt(file, OPENING.length, LENGTH_BYTES).readUInt32LE());
    at += text.length;
    const shapes: [keyof typeof ARRAYS, number][] = JSON.parse(`${text.subarray(0, text.indexOf("\n"))}`);
    const arrays = shapes.map(([kind, bytes]) => {
      at += bytes;
      return new ARRAYS[kind](readAt(file, at - bytes, bytes).buffer);
    });
    return JSON.parse(`${text.subarray(text.indexOf("\n"))}`, (_, value: Escape | null) => {
      if (value?.$array !== undefined) return arrays[value.$array];
      if (value?.$bigint !== undefined) return BigInt(value.$bigint);
      return value?.$number === undefined ? value : Number(value.$number);
    });
  });
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function isIntact(file: number): boolean {
  const end = fs.fstatSync(file).size - CHECKSUM_BYTES;
  const hash = createHash("sha256");
  for (let at = 0; at < end; at += CHUNK_BYTES) hash.update(readAt(file, at, Math.min(CHUNK_BYTES, end - at)));
  return end > 0 && hash.digest().equals(readAt(file, end, CHECKSUM_BYTES));
}

/** Small pieces are joined, so that they do not cost a system call each. */
function* chunked(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  for (let [begin, end, bytes] = [0, 1, 0]; end <= pieces.length; end++) {
    bytes += pieces[end - 1].length;
    if (bytes < CHUNK_BYTES && end < pieces.length) continue;
    yield Buffer.concat(pieces.slice(begin, end));
    [begin, bytes] = [end, 0];
  }
}

/** The buffer has memory of its own. Past the end of the file it holds zeros. */
function readAt(file: number, position: number, length: number): Buffer<ArrayBuffer> {
  const bytes = Buffer.from(new ArrayBuffer(length));
  for (let [done, got] = [0, 1]; done < length && got > 0; done += got) {
    got = fs.readSync(file, bytes, done, length - done, position + done);
  }
  return bytes;
}

function withFile<Value>(path: string, flags: string, action: (file: number) => Value): Value {
  const file = fs.openSync(path, flags);
  try {
    return action(file);
  } finally {
    fs.closeSync(file);
  }
}
