/**
 * The members of a zip archive, as Python's zipfile writes them: stored or deflated, perhaps with the 64-bit extension.
 * The directory is checked against the limit before anything is unpacked, and no member may outgrow its entry there.
 */
import { inflateRawSync } from "node:zlib";
import { InputError, quote } from "../../model/errors.js";
import { MAX_BYTES } from "../parsing/text.js";
import { Bytes } from "./bytes.js";

interface Entry {
  readonly name: string;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const [STORED, DEFLATED] = [0, 8];
const DIRECTORY = "the zip archive's directory";
/** In a field of 32 bits, this says that the value is in the 64-bit extension. */
const EXTENDED = 0xffffffff;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** For each name, in the archive's order, a function that unpacks that member. */
export function openZip(buffer: Buffer): Map<string, () => Buffer> {
  const { count, offset } = endOf(buffer);
  const directory = new Bytes(buffer, offset);
  const members = new Map<string, () => Buffer>();
  for (let k = 0, size = 0, packedSize = 0; k < count; k++) {
    const entry = entryAt(directory);
    size += entry.size;
    packedSize += entry.packedSize;
    if (size > MAX_BYTES) throw new InputError(`it unpacks to more than the limit of ${MAX_BYTES / 2 ** 20} MB`);
    if (packedSize > buffer.length) throw damaged("its members are larger than it is");
    members.set(entry.name, () => unpack(buffer, entry));
  }
  return members;
}

function endOf(buffer: Buffer): { count: number; offset: number } {
  const at = buffer.lastIndexOf("PK\x05\x06", -22, "latin1");
  if (at < 0) throw damaged("it has no directory");
  const locator = new Bytes(buffer, Math.max(0, at - 20));
  if (!locator.accept("PK\x06\x07"))
    return { count: buffer.readUInt16LE(at + 10), offset: buffer.readUInt32LE(at + 16) };
  locator.take(4, DIRECTORY);
  const end = new Bytes(buffer, locator.whole(8, DIRECTORY) + 32);
  const [count, , offset] = [0, 1, 2].map(() => end.whole(8, DIRECTORY));
  return { count, offset };
}

function entryAt(directory: Bytes): Entry {
  const fixed = directory.take(46, DIRECTORY);
  if (!new Bytes(fixed).accept("PK\x01\x02")) throw damaged("its directory is not where it should be");
  const [name, extras] = [28, 30, 32].map((at) => directory.take(fixed.readUInt16LE(at), DIRECTORY));
  let extension = new Bytes(Buffer.alloc(0));
  for (const fields = new Bytes(extras); fields.at + 4 <= extras.length; ) {
    const [id, content] = [fields.whole(2, DIRECTORY), fields.take(fields.whole(2, DIRECTORY), DIRECTORY)];
    if (id === 1) extension = new Bytes(content);
  }
  const [size, packedSize, offset] = [24, 20, 42]
    .map((at) => fixed.readUInt32LE(at))
    .map((value) => (value === EXTENDED ? extension.whole(8, DIRECTORY) : value));
  const [isEncrypted, method, checksum] = [(fixed[8] & 1) === 1, fixed.readUInt16LE(10), fixed.readInt32LE(16)];
  return { name: name.toString(), method, isEncrypted, checksum, size, packedSize, offset };
}

function unpack(buffer: Buffer, { name, method, isEncrypted, checksum, size, packedSize, offset }: Entry): Buffer {
  const what = quote(name);
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    throw new InputError(`${what} is ${isEncrypted ? "encrypted" : "packed by another method than deflate"}`);
  }
  const member = new Bytes(buffer, offset);
  const header = member.take(30, what);
  member.take(header.readUInt16LE(26) + header.readUInt16LE(28), what);
  let content = member.take(packedSize, what);
  try {
    if (method === DEFLATED) content = inflateRawSync(content, { maxOutputLength: size + 1 });
  } catch {
    throw damaged(`${what} does not unpack to its stated size`);
  }
  if (content.length !== size || crc32(content) !== checksum) throw damaged(`${what} does not match its checksum`);
  return content;
}

export function crc32(bytes: Buffer): number {
  let remainder = -1;
  for (let at = 0; at < bytes.length; at++) remainder = CRC_TABLE[(remainder ^ bytes[at]) & 255] ^ (remainder >>> 8);
  return ~remainder;
}

function damaged(reason: string): InputError {
  return new InputError(`the zip archive is damaged or cut short: ${reason}`);
}
