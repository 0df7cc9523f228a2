/**
 * Bytes to text, for every file of a user's: standard input, gzip, encodings and line ends are dealt with here and
 * nowhere else. What comes out has no byte-order mark, and its lines end in "\n".
 */
import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import { InputError, printable, systemCause } from "../../model/errors.js";

/** The most that a file may hold, unpacked. It is close to the longest string that Node can make. */
export const MAX_BYTES = 500 * 2 ** 20;

export const ZIP_ADVICE = "a zip archive or a workbook; unpack it, or save the sheet as CSV";
const PICKLE_ADVICE = "a Python pickle; save an array with numpy.save, or print a dictionary to a file";
const GZIP = "\x1f\x8b";
const NOT_TEXT: readonly (readonly [magic: string, advice: string])[] = [
  ["PK\x03\x04", ZIP_ADVICE],
  ["\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"],
  ["BZh91AY", "packed with bzip2; unpack it first"],
  ["\xfd7zXZ", "packed with xz; unpack it first"],
  ["\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"],
  ["\x93NUMPY", "a NumPy array"],
  ["DIMODBQM", "a model of dimod's"],
  ["MATLAB 5.0 MAT", "a MATLAB workspace; save the matrix with writematrix"],
  ["MATLAB 7.3 MAT", "a MATLAB workspace; save the matrix with writematrix"],
  ["\x89HDF", "an HDF5 file; save the matrix with numpy.save"],
  ["PAR1\x15", "a Parquet file; save the table as CSV"],
  ...["\x02", "\x03", "\x04", "\x05"].map((protocol) => [`\x80${protocol}`, PICKLE_ADVICE] as const),
];

/** How messages name a path. */
export function labelOf(path: string): string {
  return path === "-" ? "standard input" : printable(path);
}

/** The text of a file, or of standard input for "-". */
export async function readText(path: string, onNotice?: (message: string) => void): Promise<string> {
  return cleanText(decode(await readUnpacked(path), labelOf(path), onNotice));
}

/** As `readText`, but a file in one of the binary forms that have a reader is left as bytes. */
export async function readContent(path: string, onNotice?: (message: string) => void): Promise<string | Buffer> {
  const bytes = await readUnpacked(path);
  return binaryKindOf(bytes) ? bytes : cleanText(decode(bytes, labelOf(path), onNotice));
}

export function binaryKindOf(bytes: Buffer): "npy" | "zip" | "dimod" | undefined {
  const start = bytes.toString("latin1", 0, 9);
  if (start.startsWith("\x93NUMPY")) return "npy";
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return "zip";
  return /^DIMOD[BCD]?QM/.test(start) ? "dimod" : undefined;
}

async function readUnpacked(path: string): Promise<Buffer> {
  const file = labelOf(path);
  const bytes = await readBytes(path, file).catch((error: unknown) => {
    throw error instanceof InputError ? error : new InputError(`cannot read it: ${systemCause(error)}`, { file });
  });
  return startsWith(bytes, GZIP) ? unpack(bytes, file) : bytes;
}

/** On a large text this is many times quicker than a pattern. */
export function holdsAny(text: string, characters: string): boolean {
  return [...characters].some((character) => text.includes(character));
}

/** Drops byte-order marks and the end-of-file mark of DOS, and makes every kind of line end a "\n". */
export function cleanText(text: string): string {
  const unified = holdsAny(text, "\r\x85\u2028\u2029") ? text.replace(/\r\r?\n|[\r\x85\u2028\u2029]/g, "\n") : text;
  const lines = unified.replaceAll("\ufeff", "");
  return lines.endsWith("\x1a") ? lines.slice(0, -1) : lines;
}

async function readBytes(path: string, file: string): Promise<Buffer> {
  if (path === "-") return collect(process.stdin, file);
  const descriptor = openSync(path, "r");
  try {
    const status = fstatSync(descriptor);
    if (status.size > MAX_BYTES) throw tooLarge(file);
    if (status.isFile()) return readFileSync(descriptor);
    const { createReadStream } = await import("node:fs");
    return await collect(createReadStream(path, { fd: descriptor, autoClose: false }), file);
  } finally {
    closeSync(descriptor);
  }
}

async function collect(stream: AsyncIterable<Buffer>, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_BYTES) throw tooLarge(file);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function unpack(bytes: Buffer, file: string): Promise<Buffer> {
  const { createGunzip } = await import("node:zlib");
  try {
    return await collect(createGunzip({ chunkSize: 2 ** 18 }).end(bytes), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the gzip data is damaged or cut short (${(error as Error).message})`, { file });
  }
}

function tooLarge(file: string): InputError {
  return new InputError(`it holds more than the limit of ${MAX_BYTES / 2 ** 20} MB`, { file });
}

function startsWith(bytes: Buffer, magic: string): boolean {
  return bytes.toString("latin1", 0, magic.length) === magic;
}

function decode(bytes: Buffer, file: string, onNotice?: (message: string) => void): string {
  const known = NOT_TEXT.find(([magic]) => startsWith(bytes, magic));
  if (known) throw new InputError(`this is not text: it is ${known[1]}`, { file });
  const text = decodeWide(bytes, file) ?? bytes.toString("utf8");
  if (text.includes("\0")) throw new InputError("this is not text: it holds zero bytes", { file });
  if (!text.includes("\ufffd") || bytes.includes(0) || bytes.includes("\ufffd")) return text;
  onNotice?.(`${file}: not UTF-8, so read as Latin-1; names may look wrong, but numbers are not affected`);
  // In Windows-1252, byte 0x85 is an ellipsis, and must not become a line end.
  return bytes.toString("latin1").replaceAll("\x85", "\u2026");
}

/** UTF-16 and UTF-32 show by their mark, or else by the zero bytes of a first character that is ASCII. */
function decodeWide(bytes: Buffer, file: string): string | undefined {
  if (bytes.length < 2) return undefined;
  const big = bytes[0] === 0 || startsWith(bytes, "\xfe\xff");
  if (!big && bytes[1] !== 0 && !startsWith(bytes, "\xff\xfe")) return undefined;
  const width = bytes.length >= 4 && bytes.readUInt16LE(big ? 0 : 2) === 0 ? 4 : 2;
  const damaged = new InputError(`this is not text, or is UTF-${8 * width} that is damaged or cut short`, { file });
  if (bytes.length % width !== 0) throw damaged;
  if (width === 2) return (big ? bytes.swap16() : bytes).toString("utf16le");
  const narrow = Buffer.alloc(bytes.length);
  let end = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const code = big ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (code > 0x10ffff) throw damaged;
    end += narrow.write(String.fromCodePoint(code), end);
  }
  return narrow.toString("utf8", 0, end);
}
