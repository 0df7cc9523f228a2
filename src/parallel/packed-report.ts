/**
 * A node's report as a tuple. Every report of a cluster is decoded by the one coordinator, and decoding the names of an
 * object's fields takes longer than all else that it does with one.
 */
import type { Merge } from "../../core/merges.js";
import type { NodeReport } from "../search/ledger.js";

export type PackedReport = readonly [
  path: string,
  kind: number,
  bound?: number,
  /** The vertex and the literal of each forced merge, and then of the split. */
  merges?: readonly number[],
  leafOrCertificate?: object,
  estimate?: number,
  excluded?: number,
];

const KINDS = ["dropped", "closed", "stopped", "branched"] as const;

/** It leaves out the warm start, which the coordinator has no use for. */
export function packReport(path: string, report: NodeReport): PackedReport {
  const kind = KINDS.indexOf(report.kind);
  if (report.kind === "dropped") return [path, kind];
  const merges: number[] = [];
  for (const { vertex, literal } of report.forced) merges.push(vertex, literal);
  if (report.kind === "closed") return [path, kind, report.bound, merges, report.leaf];
  if (report.kind === "stopped") return [path, kind, report.bound, merges, report.certificate];
  merges.push(report.split.vertex, report.split.literal);
  return [path, kind, report.bound, merges, report.certificate, report.estimate, report.excluded];
}

export function unpackReport([
  ,
  index,
  bound = Infinity,
  merges = [],
  reason,
  estimate,
  excluded,
]: PackedReport): NodeReport {
  const kind = KINDS[index];
  if (kind === "dropped") return { kind };
  const forced: Merge[] = [];
  for (let at = 0; at < merges.length; at += 2) forced.push({ vertex: merges[at], literal: merges[at + 1] });
  if (kind === "closed") return { kind, forced, bound, leaf: reason };
  if (kind === "stopped") return { kind, forced, bound, certificate: reason };
  const split = forced.pop() as Merge;
  return { kind, forced, bound, certificate: reason, estimate, excluded, split };
}
