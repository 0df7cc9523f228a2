/** Just enough of NumPy's and dimod's binary formats to write large inputs for their readers without Python. */

import { deflateRawSync } from "node:zlib";
import { crc32 } from "../../src/formats/binary/zip.js";
import type { ModelData } from "../../src/model/data.js";
import { toNumber } from "../../src/model/exact.js";
import { entriesIn, entryAt } from "../../src/model/exact-list.js";

const TYPES = { dtype: "float64", itype: "int32", ntype: "int32" };

const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const int = (...values: number[]): Buffer => bytesOf(Int32Array.from(values));
const double = (...values: number[]): Buffer => bytesOf(Float64Array.from(values));

export function npy(type: string, shape: readonly number[], data: ArrayBufferView = Buffer.alloc(0)): Buffer {
  const header = `{'descr': ${type.startsWith("[") ? type : `'${type}'`}, 'fortran_order': False, 'shape': (${shape}${shape.length > 0 ? "," : ""})}\n`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x02\0", "latin1"),
    int(header.length),
    Buffer.from(header),
    bytesOf(data),
  ]);
}

/** An archive of deflated members, after `prefix`. `size` replaces each member's true size in the directory. */
export function zip(
  members: readonly (readonly [string, Buffer])[],
  { prefix = Buffer.alloc(0), size }: { prefix?: Buffer; size?: number } = {},
): Buffer {
  const [body, directory]: Buffer[][] = [[prefix], []];
  let offset = prefix.length;
  for (const [name, content] of members) {
    const [local, entry, packed] = [Buffer.alloc(30), Buffer.alloc(46), deflateRawSync(content, { level: 1 })];
    local.write("PK\x03\x04");
    entry.write("PK\x01\x02");
    entry.writeUInt16LE(8, 10);
    entry.writeInt32LE(crc32(content), 16);
    entry.writeUInt32LE(packed.length, 20);
    entry.writeUInt32LE(size ?? content.length, 24);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt32LE(offset, 42);
    body.push(local, packed);
    directory.push(entry, Buffer.from(name));
    offset += local.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write("PK\x05\x06");
  end.writeUInt16LE(members.length, 10);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...body, ...directory, end]);
}

/** Of a model whose terms are all products. */
export function sparseNpz({ variables: { length }, objective: { first, second, coefficients } }: ModelData): Buffer {
  return zip([
    ["row.npy", npy("<i4", [first.length], Int32Array.from(first))],
    ["col.npy", npy("<i4", [first.length], Int32Array.from(second))],
    ["format.npy", npy("|S3", [], Buffer.from("coo"))],
    ["shape.npy", npy("<i4", [2], int(length, length))],
    ["data.npy", npy("<f8", [first.length], Float64Array.from(entriesIn(coefficients), toNumber))],
  ]);
}

/** Of the lower triangle of a matrix. */
export function bqm(rows: readonly (readonly number[])[]): Buffer {
  const size = rows.length;
  const header = { ...TYPES, shape: [size, (size * (size - 1)) / 2], vartype: "BINARY", variables: false };
  const linear = rows.flatMap((row, v) => [int(v * (size - 1)), double(row[v])]);
  const neighbours = rows.map((row, v) =>
    Buffer.concat(row.flatMap((_, u) => (u === v ? [] : [int(u), double(rows[Math.max(u, v)][Math.min(u, v)])]))),
  );
  return Buffer.concat([opening("DIMODBQM", header), double(0), ...linear, ...neighbours]);
}

/** A model whose terms are all products, with so many constraints that each keep one variable at most 1. */
export function cqm({ variables, objective: { first, second, coefficients } }: ModelData, constraints: number): Buffer {
  const products = first.map((u, t) => Buffer.concat([int(u, second[t]), double(toNumber(entryAt(coefficients, t)))]));
  const members: [string, Buffer][] = [
    ["varinfo", section("VTYP", Buffer.concat(variables.flatMap(() => [Buffer.of(0), double(0, 1)])))],
    ["objective", expression([...variables.keys()], products)],
  ];
  for (let r = 0; r < constraints; r++) {
    members.push(
      [`constraints/${r}/lhs`, expression([r % variables.length], [])],
      [`constraints/${r}/rhs`, double(1)],
      [`constraints/${r}/sense`, Buffer.from("<=")],
    );
  }
  return zip(members, {
    prefix: opening("DIMODCQM", { num_variables: variables.length, num_constraints: constraints }),
  });
}

function expression(indices: readonly number[], products: readonly Buffer[]): Buffer {
  return Buffer.concat([
    opening("DIMODEXPR", { ...TYPES, shape: [indices.length, products.length] }),
    section("INDX", int(...indices)),
    section("OFFS", double(0)),
    section("LINB", double(...indices.map(() => 1))),
    section("QUAD", Buffer.concat(products)),
  ]);
}

export function opening(magic: string, header: object): Buffer {
  const text = JSON.stringify(header);
  return Buffer.concat([Buffer.from(`${magic}\x02\0`), int(text.length), Buffer.from(text)]);
}

function section(magic: string, content: Buffer): Buffer {
  return Buffer.concat([Buffer.from(magic), magic === "QUAD" ? int(content.length, 0) : int(content.length), content]);
}
