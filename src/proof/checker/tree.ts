/**
 * Follows the search tree. The open nodes hold every feasible point that no leaf has bounded yet: a branching replaces
 * one by its two halves, and a leaf takes one away. Nothing else is kept but the leaf with the worst bound.
 */
import { isFeasible, type ModelData } from "../../model/data.js";
import { certifiedBound } from "./certificate.js";
import { enumeratedBound } from "./enumeration.js";
import { demand, ProofError } from "./error.js";
import { RECORD } from "./format.js";
import { linearBound } from "./linear.js";
import { literalsOf, mergesOf, type Path, restricted } from "./merges.js";
import { partitionBound } from "./partition.js";
import type { ProgressMeter } from "./progress.js";
import { FREE, Propagation } from "./propagation.js";
import type { ByteReader } from "./reader.js";
import { searchBound } from "./search.js";
import { formsOf, type Root, roundDown, type System } from "./system.js";

export interface Leaf {
  readonly node: number;
  readonly record: number;
  /** In the objective's units, and on its lattice. */
  readonly bound: bigint;
}

const MAX_OPEN_NODES = 2 ** 23;

export class Tree {
  readonly open = new Map<number, Path | undefined>([[0, undefined]]);
  nodes = 1;
  leaves = 0;
  /** Undefined while no leaf may hold a feasible point. */
  worst?: Leaf;

  constructor(
    private readonly model: ModelData,
    readonly root: Root,
    private readonly meter: ProgressMeter,
  ) {}

  /** Reads and checks the rest of a branching's or a leaf's record. */
  async follow(record: number, reader: ByteReader): Promise<void> {
    const node = reader.count();
    try {
      demand(this.open.has(node), "it has a record, but is not an open node");
      const path = this.afterForced(this.open.get(node), reader);
      this.open.delete(node);
      if (record === RECORD.branch) this.branch(this.readMerge(reader, path));
      else this.close(node, record, await this.boundOf(record, mergesOf(path), reader));
    } catch (error) {
      throw error instanceof ProofError ? new ProofError(error.reason, node) : error;
    }
  }

  private branch(split: Path): void {
    // This refuses a split of two vertices that are already tied.
    literalsOf(this.root.system.size, mergesOf(split));
    demand(this.open.size < MAX_OPEN_NODES, "too many nodes are open at once");
    this.open.set(this.nodes++, split);
    this.open.set(this.nodes++, { ...split, literal: split.literal ^ 1 });
  }

  /** No value of the objective is under minus its l1 norm, so a node with such a bound has no feasible point. */
  private close(node: number, record: number, value: bigint | number): void {
    const { objective } = this.root;
    this.leaves++;
    if (value < -objective.l1) return;
    const bound = roundDown(value > objective.l1 ? objective.l1 : BigInt(value), objective);
    if (bound >= -objective.l1 && (!this.worst || bound > this.worst.bound)) this.worst = { node, record, bound };
  }

  private async boundOf(record: number, merges: Path[], reader: ByteReader): Promise<bigint | number> {
    if (record === RECORD.trivial) return this.root.objective.l1;
    if (record === RECORD.enumeration) return enumeratedBound(this.nodeAfter(merges).system);
    if (record === RECORD.search) {
      const { system, literals } = this.nodeAfter(merges);
      return searchBound(reader, system, (bits) => !this.root.isRelaxed || this.admits(literals, bits), this.meter);
    }
    const { system } = this.root;
    if (record === RECORD.linear) return linearBound(reader, system, literalsOf(system.size, merges), this.meter);
    if (record === RECORD.partition)
      return partitionBound(reader, system, (bits) => this.admits(literalsOf(system.size, []), bits), this.meter);
    const reach = reader.count();
    demand(reach <= merges.length + 1, "it cites a certificate from beyond its own path");
    return certifiedBound(reader, this.nodeAfter(reach === 0 ? merges : merges.slice(0, reach - 1)).system, this.meter);
  }

  /** The path with the record's forced merges, each of which holds at every feasible point of the node. */
  private afterForced(path: Path | undefined, reader: ByteReader): Path | undefined {
    const count = reader.length();
    if (count === 0) return path;
    const { system, literals } = this.nodeAfter(mergesOf(path));
    demand(count < system.size, "it has more forced merges than vertices");
    const state = new Propagation(system);
    const isEmpty = !state.settle();
    const bitOf = (literal: number): number => {
      const own = literals[literal >> 1] ^ (literal & 1);
      return state.bits[own >> 1] === FREE ? Number.NaN : state.bits[own >> 1] ^ (own & 1);
    };
    for (let k = 0; k < count; k++) {
      path = this.readMerge(reader, path);
      const isForced = isEmpty || bitOf(2 * path.vertex) === bitOf(path.literal);
      demand(isForced, `the constraints do not force its merge of vertex ${path.vertex}`);
    }
    return path;
  }

  private readMerge(reader: ByteReader, before: Path | undefined): Path {
    const { size } = this.root.system;
    const merge = { vertex: reader.count(), literal: reader.count(), before };
    demand(merge.vertex < size && merge.literal < 2 * size, "a merge names a vertex that the model does not have");
    return merge;
  }

  private nodeAfter(merges: readonly Path[]): { system: System; literals: Int32Array } {
    const literals = literalsOf(this.root.system.size, merges);
    return { system: restricted(this.root.system, literals), literals };
  }

  /** Whether the model itself, with all of its digits, admits a point of a node. */
  private admits(literals: Int32Array, bits: Int8Array): boolean {
    const spin = (vertex: number): number => 1 - 2 * (bits[literals[vertex] >> 1] ^ (literals[vertex] & 1));
    const { forms } = formsOf(this.model.variables);
    const values = forms.map((form) => form.reduce((sum, [vertex, weight]) => sum + weight * spin(vertex), 0) / 2);
    return isFeasible(this.model, values);
  }
}
