/**
 * What a checkpoint holds. It has the presolved parts and the way back from them, so it does not depend on the presolve
 * of the release that reads it. Warm starts are left out: they are most of the memory, and nothing rests on them.
 * Changing any type that is named here changes the format.
 */
import { createHash } from "node:crypto";
import type { Spins } from "../../core/terms.js";
import { formatExact } from "../model/exact.js";
import type { PenaltyPlan } from "../model/penalty-form.js";
import type { Reduced } from "../presolve/reduced.js";
import type { ProofMark } from "../proof/writer.js";
import type { Encoding } from "../reformulate/encode.js";
import type { LedgerState, OpenNode } from "../search/ledger.js";
import { bytesOf, readCheckpointFile, writeCheckpointFile } from "./file.js";

export interface Checkpoint {
  /** The model's fingerprint. */
  readonly model: string;
  /** Nodes were closed for these, so a run that goes on may not ask for more. */
  readonly gap: number;
  readonly cutoff?: string;
  /** Solved in all runs so far. */
  readonly nodes: number;
  readonly presolve: boolean;
  /** Since version 2. All that follows is then about the penalty form. */
  readonly penalties?: SavedPenalties;
  /** Missing if the run was stopped during presolve. */
  readonly reduced?: Reduced;
  /** The user's start, a point of the whole problem. */
  readonly start?: Spins;
  readonly parts: readonly { readonly best?: Spins; readonly bound: number }[];
  /** The searches that were begun, each under a name that its caller chose. */
  readonly searches: readonly (readonly [string, LedgerState])[];
  readonly proof?: ProofMark;
  /** If the proof could not be written: how far it had come. A run that writes a proof goes on from there. */
  readonly beforeProofFailed?: ProvenState;
}

export interface SavedPenalties {
  readonly plan: PenaltyPlan;
  /** The bits of the point that the leeways were chosen for. */
  readonly best: readonly number[];
}

/** Without a mark, no search was begun. */
export type ProvenState = Pick<Checkpoint, "searches" | "proof">;

/** An open node, with its merges as pairs of numbers. */
interface PackedNode extends Omit<OpenNode, "node">, Omit<OpenNode["node"], "merges"> {
  readonly merges: Int32Array;
}

type PackedSearches = readonly (readonly [string, Omit<LedgerState, "open"> & { open: PackedNode[] }])[];

interface Packed extends Omit<Checkpoint, "searches" | "beforeProofFailed"> {
  readonly searches: PackedSearches;
  readonly beforeProofFailed?: { readonly searches: PackedSearches; readonly proof?: ProofMark };
}

export function writeCheckpoint(path: string, { beforeProofFailed: before, ...checkpoint }: Checkpoint): void {
  const pack = ({ searches }: ProvenState): PackedSearches =>
    searches.map(([name, { open, closedBound, rootBound }]) => [
      name,
      { open: open.map(packed), closedBound, rootBound },
    ]);
  const stored: Packed = {
    ...checkpoint,
    searches: pack(checkpoint),
    beforeProofFailed: before && { ...before, searches: pack(before) },
  };
  writeCheckpointFile(path, stored);
}

export function readCheckpoint(path: string): Checkpoint {
  const { beforeProofFailed: before, ...stored } = readCheckpointFile(path) as Packed;
  const unpack = (searches: PackedSearches): Checkpoint["searches"] =>
    searches.map(([name, state]) => [name, { ...state, open: state.open.map(unpacked) }]);
  return {
    ...stored,
    searches: unpack(stored.searches),
    beforeProofFailed: before && { ...before, searches: unpack(before.searches) },
  };
}

/** Covers all that gives a stored point or bound its meaning. Names of variables and files are no part of that. */
export function fingerprintOf({ sense, maxcut, expansion, objective: scale }: Encoding): string {
  const { size, objective, rows, longRows } = maxcut;
  const hash = createHash("sha256").update(
    `${[sense, size, formatExact(scale.constant), formatExact(scale.unit), scale.error]}`,
  );
  const arrays = [
    ...[objective, rows].flatMap(({ from, to, weight }) => [from, to, weight]),
    ...[rows.start, rows.lower, rows.upper, expansion.start, expansion.weight, expansion.lower],
  ];
  for (const array of arrays) hash.update(`;${array.length};`).update(bytesOf(array));
  for (const { from, to, weight, lower, upper } of longRows)
    hash.update([from, to, weight, lower, upper, ""].join(";"));
  return hash.digest("hex");
}

function packed({ node: { merges, depth, bound, seed }, ...entry }: OpenNode): PackedNode {
  const pairs = new Int32Array(2 * merges.length);
  for (const [m, { vertex, literal }] of merges.entries()) [pairs[2 * m], pairs[2 * m + 1]] = [vertex, literal];
  return { ...entry, merges: pairs, depth, bound, seed };
}

function unpacked({ merges: pairs, depth, bound, seed, ...entry }: PackedNode): OpenNode {
  const merges = Array.from({ length: pairs.length / 2 }, (_, m) => ({
    vertex: pairs[2 * m],
    literal: pairs[2 * m + 1],
  }));
  return { ...entry, node: { merges, depth, bound, seed } };
}
