/**
 * Streams a search tree to a proof file (docs/proofs.md). The root is node 0, and each branching makes the next two
 * numbers. Every node gets one record, after its parent's. The proof speaks of the whole encoded model, so presolve is
 * off while one is written. Nothing is checked here: that is the checker's job.
 *
 * A file that fails does not stop the search. The writer keeps the `failure`, and drops every record from then on.
 */
import type { Merge } from "../../core/merges.js";
import { OutputError } from "../model/errors.js";
import { absolute, type Exact } from "../model/exact.js";
import type { PenaltyPlan } from "../model/penalty-form.js";
import type { Encoding } from "../reformulate/encode.js";
import type { Citation, ProofSink } from "../search/ledger.js";
import type { Leaf, NodeCertificate } from "../search/node.js";
import { BlockFile, type Position } from "./block-file.js";
import { ByteWriter } from "./bytes.js";
import { RECORD } from "./checker/format.js";

/** Plain JSON, from which a writer goes on after a stop or a kill. */
export interface ProofMark extends Position {
  readonly nodes: number;
  readonly leaves: number;
}

/** How an engine writes its leaves. `begin` opens a record of some kind, and gives the place for the rest of it. */
export interface LeafFormat {
  leaf(leaf: Leaf, begin: (record: number) => ByteWriter): void;
  /** The certificate is for the subproblem that the first `merges` merges of the leaf's path leave. */
  citation(certificate: NodeCertificate, merges: number, begin: (record: number) => ByteWriter): void;
}

/** What the run found, in the model's own terms. */
export interface Claim {
  /** The result's status. */
  readonly status: string;
  /** One for each variable of the model; null without a solution. */
  readonly values: ArrayLike<number> | null;
  /**
   * No feasible point is better than this; null when there is none. It is `modelValue(scale, b + scale.error)` for the
   * objective's scale and any `b` that is at least every leaf's bound, or anything weaker, such as the user's cutoff.
   */
  readonly bound: Exact | null;
}

type FailureListener = (failure: OutputError) => void;

const BLOCK_BYTES = 1 << 18;

export class ProofWriter implements ProofSink {
  failure?: OutputError;
  private readonly out = new ByteWriter();
  private file?: BlockFile;
  private nodes: number;
  private leaves: number;

  private constructor(
    path: string,
    private readonly format: LeafFormat,
    private readonly onFailure?: FailureListener,
    private lastMark?: ProofMark,
  ) {
    this.nodes = lastMark?.nodes ?? 1;
    this.leaves = lastMark?.leaves ?? 0;
    this.file = this.guarded(() => new BlockFile(path, lastMark));
  }

  static create(
    path: string,
    { interpretation, sense, expansion, maxcut, objective, rows }: Encoding,
    format: LeafFormat,
    onFailure?: FailureListener,
  ): ProofWriter {
    const writer = new ProofWriter(path, format, onFailure);
    const { out } = writer;
    out.count(RECORD.header);
    out.text(sense);
    out.count(interpretation.exact ? 1 : 0);
    out.exact(interpretation.tolerance);
    for (const count of [expansion.lower.length, maxcut.size, rows.length]) out.count(count);
    writer.units({ objective, rows });
    return writer;
  }

  /** Goes on from a mark, dropping all that was written after it, be it a whole claim. */
  static reopen(path: string, mark: ProofMark, format: LeafFormat, onFailure?: FailureListener): ProofWriter {
    return new ProofWriter(path, format, onFailure, mark);
  }

  /** Follows the header, if the tree is about a penalty form. `encoding` is that form's. */
  penalties({ complemented, reference, rows, leeways, treatment }: PenaltyPlan, encoding: Encoding): void {
    const { out } = this;
    out.count(RECORD.penalties);
    for (const flag of [...complemented, reference !== undefined]) out.count(flag ? 1 : 0);
    if (reference !== undefined) out.count(reference);
    out.count(rows.length);
    for (const [r, { bits, coefficients, lower, upper, weight }] of rows.entries()) {
      for (const count of [bits.length, ...bits]) out.count(count);
      for (const whole of [...coefficients, lower]) out.integer(whole);
      out.count(upper - lower);
      out.exact(weight);
      for (const most of leeways[r]) out.integer(most);
    }
    out.text(treatment);
    this.units(encoding);
  }

  branch(node: number, forced: readonly Merge[], split: Merge): [number, number] {
    this.begin(RECORD.branch, node, forced);
    this.merge(split);
    this.nodes += 2;
    return [this.nodes - 2, this.nodes - 1];
  }

  leaf(node: number, forced: readonly Merge[], leaf: Leaf): void {
    this.format.leaf(leaf, (record) => this.begin(record, node, forced));
    this.leaves++;
  }

  /** The open nodes of a stopped run are written after the last `mark`. */
  cite(node: number, citation?: Citation): void {
    const begin = (record: number): ByteWriter => this.begin(record, node, citation?.forced ?? []);
    if (citation) this.format.citation(citation.certificate, citation.merges, begin);
    else begin(RECORD.trivial);
    this.leaves++;
  }

  /** Puts everything so far on the disk. Undefined after a failure. */
  mark(): ProofMark | undefined {
    this.flush();
    const position = this.guarded(() => this.file?.sync());
    if (position) this.lastMark = { ...position, nodes: this.nodes, leaves: this.leaves };
    return position && this.lastMark;
  }

  /** Ends the proof, once every node has its record, and only now replaces any file at the path. Undefined after a failure. */
  finish({ status, values, bound }: Claim): { readonly bytes: number; readonly leaves: number } | undefined {
    const { out } = this;
    out.count(RECORD.claim);
    out.text(status);
    out.count(bound === null ? 0 : 1);
    if (bound !== null) out.exact(bound);
    out.count(values === null ? 0 : 1);
    for (let i = 0; values !== null && i < values.length; i++) out.integer(values[i]);
    this.flush();
    const position = this.guarded(() => this.file?.commit());
    return position && { bytes: position.length, leaves: this.leaves };
  }

  /** Gives up, removing the unfinished file unless a mark points into it. Does nothing after `finish`. */
  close(): void {
    this.file?.close({ keep: this.lastMark });
  }

  private begin(record: number, node: number, forced: readonly Merge[]): ByteWriter {
    if (this.out.length >= BLOCK_BYTES) this.flush();
    this.out.count(record);
    this.out.count(node);
    this.out.count(forced.length);
    for (const merge of forced) this.merge(merge);
    return this.out;
  }

  private units({ objective, rows }: Pick<Encoding, "objective" | "rows">): void {
    for (const { unit } of [objective, ...rows]) this.out.exact(absolute(unit));
  }

  private merge({ vertex, literal }: Merge): void {
    this.out.count(vertex);
    this.out.count(literal);
  }

  private flush(): void {
    const records = this.out.take();
    if (records.length > 0) this.guarded(() => this.file?.append(records));
  }

  private guarded<Value>(action: () => Value): Value | undefined {
    try {
      return this.failure ? undefined : action();
    } catch (error) {
      if (!(error instanceof OutputError)) throw error;
      this.failure = error;
      this.close();
      this.onFailure?.(error);
      return undefined;
    }
  }
}
