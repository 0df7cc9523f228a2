/**
 * The models inside dimod's binary files. Each opens with a magic word, a version and a JSON header. A binary quadratic
 * model goes on with bare arrays, and the others with sections, each under four letters and its length.
 */

import { InputError } from "../../model/errors.js";
import { absolute, compare, type Exact } from "../../model/exact.js";
import { LIMITS } from "../../model/limits.js";
import { addTerm, type Polynomial, polynomial } from "../../model/polynomial.js";
import { namesIn } from "../json/dimod.js";
import { type Field, parseJson } from "../json/document.js";
import { placeLast } from "../parsing/triples.js";
import { Bytes } from "./bytes.js";
import { type Scalar, scalarOf } from "./scalars.js";

/** In the order of dimod's codes for them. */
const VARTYPES = ["BINARY", "SPIN", "INTEGER", "REAL"] as const;

export interface DimodVariable {
  readonly name: string;
  readonly vartype: (typeof VARTYPES)[number];
  readonly lower: Exact | null;
  readonly upper: Exact | null;
}

export interface DimodModel {
  readonly variables: DimodVariable[];
  readonly objective: Polynomial;
}

/** The sizes and types that a header gives. */
interface Layout {
  readonly size: number;
  readonly count: number;
  readonly bias: Scalar;
  readonly index: Scalar;
}

export function readHeader(bytes: Bytes, magic: string, newest: number): { version: number; header: Field } {
  if (!bytes.accept(magic)) throw damaged(`expected ${magic}`);
  const [version] = bytes.take(2, "the header");
  if (version < 1 || version > newest) throw new InputError(`version ${version} of dimod's format is not known`);
  return { version, header: jsonIn(bytes.take(bytes.whole(4, "the header"), "the header")) };
}

export function jsonIn(bytes: Buffer): Field {
  try {
    return parseJson({ text: bytes.toString(), guessed: false, notice: () => {} });
  } catch {
    throw damaged("its header or its labels are not JSON");
  }
}

/** A BinaryQuadraticModel or a QuadraticModel. */
export function readQuadratic(buffer: Buffer): DimodModel {
  const bytes = new Bytes(buffer);
  const model = new Bytes(buffer).accept("DIMODBQM") ? readBinary(bytes) : readMixed(bytes);
  if (bytes.at < buffer.length) throw damaged("it goes on after its model");
  return model;
}

/** Every variable lists all of its neighbours, so each interaction is there twice. */
function readBinary(bytes: Bytes): DimodModel {
  const { version, header } = readHeader(bytes, "DIMODBQM", 2);
  const layout = layoutOf(header);
  const { size, count, bias, index } = layout;
  const vartype = header.get("vartype").oneOf("BINARY", "SPIN");
  const start = scalarOf(header.get("ntype").string());
  const [linearStep, step] = [start.size + bias.size, index.size + bias.size];
  const objective = polynomial(bias.read(bytes.take(bias.size, "the offset"), 0));
  const linear = bytes.take(size * linearStep, "the linear biases");
  const quadratic = bytes.take(2 * count * step, "the quadratic biases");
  let interactions = 0;
  for (let v = 0, t = 0; v < size; v++) {
    addTerm(objective, bias.read(linear, v * linearStep + start.size), v);
    const end = v + 1 < size ? indexAt(start, linear, (v + 1) * linearStep, 2 * count + 1) : 2 * count;
    for (; t < end; t++) {
      const u = indexAt(index, quadratic, t * step, size);
      if (u < v && ++interactions) addBias(objective, bias, quadratic, t * step + index.size, u, v);
    }
  }
  if (interactions !== count) throw damaged(`its header counts ${count} interactions, but it has ${interactions}`);
  const names = version === 1 ? labelsOf(header.get("variables"), size) : trailingLabels(bytes, header, size);
  return { variables: names.map((name) => ({ name, vartype, lower: 0, upper: 1 })), objective };
}

function readMixed(bytes: Bytes): DimodModel {
  const { header } = readHeader(bytes, "DIMODQM", 1);
  const layout = layoutOf(header);
  const { size, bias, index } = layout;
  const types = readVartypes(bytes, size, bias);
  const objective = readLinear(bytes, layout, (v) => v);
  const step = index.size + bias.size;
  for (let v = 0; v < size; v++) {
    const neighbours = new Bytes(section(bytes, "NEIG", 8));
    const data = neighbours.take(neighbours.whole(8, "a section") * step, "the quadratic biases");
    for (let at = 0; at < data.length; at += step) {
      addBias(objective, bias, data, at + index.size, indexAt(index, data, at, size), v);
    }
  }
  return { variables: trailingLabels(bytes, header, size).map((name, v) => ({ name, ...types[v] })), objective };
}

/** The objective or a left-hand side of a constrained model with so many variables, of which it lists its own. */
export function readExpression(buffer: Buffer, variables: number): Polynomial {
  const bytes = new Bytes(buffer);
  const layout = layoutOf(readHeader(bytes, "DIMODEXPR", 2).header);
  const { size, count, bias, index } = layout;
  const indices = section(bytes, "INDX", size * index.size);
  const placeOf = (own: number): number => indexAt(index, indices, own * index.size, variables);
  const body = readLinear(bytes, layout, placeOf);
  const step = 2 * index.size + bias.size;
  const data = section(bytes, "QUAD", count * step);
  for (let at = 0; at < count * step; at += step) {
    const [u, v] = [indexAt(index, data, at, size), indexAt(index, data, at + index.size, size)];
    addBias(body, bias, data, at + 2 * index.size, placeOf(u), placeOf(v));
  }
  return body;
}

/** dimod gives a variable with no bound the largest that its type allows. */
export function readVartypes(bytes: Bytes, size: number, bound: Scalar): Omit<DimodVariable, "name">[] {
  const step = 1 + 2 * bound.size;
  const data = section(bytes, "VTYP", size * step);
  return Array.from({ length: size }, (_, v) => {
    const [lower, upper] = [1, 1 + bound.size]
      .map((at) => bound.read(data, v * step + at))
      .map((value) => (compare(absolute(value), Number.MAX_SAFE_INTEGER) < 0 ? value : null));
    const vartype = VARTYPES[data[v * step]];
    if (vartype === undefined) throw damaged("a variable is of no known type");
    return { vartype, lower, upper };
  });
}

/** Without a list of labels, the variables count from 0. */
export function labelsOf(labels: Field | undefined, size: number): string[] {
  return labels ? namesIn(labels.ofLength(size)) : Array.from({ length: size }, (_, v) => String(v));
}

export function damaged(reason: string): InputError {
  return new InputError(`this file of dimod's is damaged: ${reason}`);
}

function addBias(
  { first, second, coefficients }: Polynomial,
  bias: Scalar,
  data: Buffer,
  at: number,
  u: number,
  v: number,
): void {
  bias.readInto(coefficients, data, at);
  placeLast({ from: first, to: second, weight: coefficients }, u, v);
}

function layoutOf(header: Field): Layout {
  const shape = header.get("shape").ofLength(2);
  const [bias, index] = ["dtype", "itype"].map((key) => scalarOf(header.get(key).string()));
  return { size: shape.at(0).whole(0, LIMITS.variables), count: shape.at(1).whole(0, LIMITS.terms), bias, index };
}

function readLinear(bytes: Bytes, { size, bias }: Layout, placeOf: (own: number) => number): Polynomial {
  const result = polynomial(bias.read(section(bytes, "OFFS", bias.size), 0));
  const data = section(bytes, "LINB", size * bias.size);
  for (let v = 0; v < size; v++) addTerm(result, bias.read(data, v * bias.size), placeOf(v));
  return result;
}

function trailingLabels(bytes: Bytes, header: Field, size: number): string[] {
  return labelsOf(header.get("variables").oneOf(true, false) ? jsonIn(section(bytes, "VARS", 0)) : undefined, size);
}

/** The content of the next section, which is padded, and must have at least this length. */
function section(bytes: Bytes, magic: string, least: number): Buffer {
  const what = `the section ${magic}`;
  if (bytes.take(4, what).toString("latin1") !== magic) throw damaged(`expected ${what}`);
  const content = bytes.take(bytes.whole(magic === "QUAD" ? 8 : 4, what), what);
  if (content.length < least) throw damaged(`${what} is shorter than its header says`);
  return content;
}

function indexAt(type: Scalar, data: Buffer, at: number, end: number): number {
  const value = type.read(data, at);
  if (typeof value === "number" && value >= 0 && value < end) return value;
  throw damaged("an index is out of range");
}
