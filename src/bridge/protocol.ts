/**
 * What passes between the Python package and its helper process. Both come in one wheel, so this is private to them.
 * Python sends frames (see frames.ts), and each reply is a line of JSON, `[call, reply]`. Calls may overlap.
 */
import type { FromThread } from "../library/thread-protocol.js";
import type { Sense } from "../model/data.js";

/** Small lists are JSON. Long ones lie among the doubles of their frame. */
export type WireList<Item = number> = readonly Item[] | { readonly start: number; readonly length: number };

/** A number is the decimal that it prints as. A string holds digits that no double can. */
export type WireNumber = number | string;

/** `second` is -1 in a linear term. */
export interface WirePolynomial {
  readonly constant: WireNumber;
  readonly first: WireList;
  readonly second: WireList;
  readonly coefficients: WireList<WireNumber>;
  readonly higher?: readonly (readonly [coefficient: WireNumber, factors: readonly number[]])[];
}

export type WireDomain = readonly [
  kind: "binary" | "spin" | "integer" | "continuous",
  lower: WireNumber | null,
  upper: WireNumber | null,
];

export interface WireConstraint {
  readonly name: string;
  readonly body: WirePolynomial;
  readonly lower: WireNumber | null;
  readonly upper: WireNumber | null;
}

/** A number stands for that many, numbered from 0. */
export type WireNames = readonly string[] | number;

export type WireModel =
  | { readonly kind: "file"; readonly path: string }
  /** A QUBO, by rows. */
  | { readonly kind: "matrix"; readonly names: WireNames; readonly entries: WireList<WireNumber> }
  | { readonly kind: "max-cut"; readonly names: WireNames; readonly edges: WirePolynomial }
  | {
      readonly kind: "polynomial";
      readonly names: WireNames;
      /** One for each variable, or one for all. */
      readonly domains: readonly WireDomain[];
      readonly sense: Sense;
      readonly objective: WirePolynomial;
      readonly constraints: readonly WireConstraint[];
    };

export type WireSamples =
  | { readonly kind: "file"; readonly path: string }
  /** A row of `width` values for each count. Without `names` they are in order. */
  | {
      readonly kind: "rows";
      readonly names: readonly string[] | null;
      readonly width: number;
      readonly values: WireList;
      readonly counts: readonly number[];
    }
  | { readonly kind: "bit-strings"; readonly strings: readonly string[]; readonly frequencies: readonly number[] };

export interface BridgeRequest {
  /** `check` only refuses a model that cannot be used. */
  readonly task: "solve" | "heuristic" | "verify" | "evaluate" | "check";
  readonly model: WireModel;
  /** By their names in Python. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The caller's working folder, which relative paths start from. */
  readonly folder: string;
  /** The seconds that the call has taken so far. They count towards its time limit. */
  readonly elapsed: number;
  /** The caller had said stop before the call. */
  readonly stopped: boolean;
  readonly wantsProgress: boolean;
  readonly hasHeuristic: boolean;
  readonly proof?: string;
  readonly samples?: readonly WireSamples[];
}

/** `accepted` comes first, and `done` or `failed` last. */
export type BridgeReply =
  FromThread | { readonly kind: "accepted" } | { readonly kind: "step"; readonly message: string };

export function itemsOf<Item>(list: WireList<Item>, doubles: Float64Array): readonly Item[] | Float64Array {
  return "start" in list ? doubles.subarray(list.start, list.start + list.length) : list;
}

/** JSON has no infinity, so one travels as its word. */
export function lineOf(call: number, reply: BridgeReply): string {
  const spelled = (_: string, value: unknown): unknown =>
    value === Infinity || value === -Infinity ? String(value) : value;
  return `${JSON.stringify([call, reply], spelled)}\n`;
}
