/**
 * The proof checker. It trusts the model and nothing in the file, shares no code with the search, and decides in exact
 * arithmetic. docs/proofs.md is its specification.
 */
import type { ModelData } from "../../model/data.js";
import { LIMITS } from "../../model/limits.js";
import { blocksOf } from "./blocks.js";
import { checkClaim, type ProvenClaim } from "./claim.js";
import { demand } from "./error.js";
import { RECORD } from "./format.js";
import { ProgressMeter } from "./progress.js";
import { ByteReader } from "./reader.js";
import { formsOf, type Root, rootOf } from "./system.js";
import { Tree } from "./tree.js";

export type { ProvenClaim } from "./claim.js";
export { ProofError } from "./error.js";

export interface VerifyProgress {
  /** Leaves checked so far. */
  readonly leaves: number;
  /** The share of the file that has been checked, roughly. */
  readonly fraction: number;
}

export interface VerifyControl {
  /** Called many times a second during a long check. */
  readonly onProgress?: (progress: VerifyProgress) => void;
  /** Ends the check, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Returns what the proof establishes for the model. Throws ProofError if it fails, and InputError if it is unreadable. */
export async function verifyProof(model: ModelData, path: string, control: VerifyControl = {}): Promise<ProvenClaim> {
  let tree: Tree | undefined;
  let verdict: ProvenClaim | undefined;
  let fraction = (): number => 0;
  const pace = new ProgressMeter(() => {
    control.onProgress?.({ leaves: tree?.leaves ?? 0, fraction: fraction() });
    control.signal?.throwIfAborted();
  });
  control.signal?.throwIfAborted();
  for await (const block of blocksOf(path)) {
    const [reader, before] = [new ByteReader(block.records), fraction()];
    fraction = () => before + reader.share * (block.fraction - before);
    while (!reader.isAtEnd) {
      if (pace.isDue) await pace.rest();
      const record = reader.count();
      demand(verdict === undefined, "it goes on after its claim");
      demand(RECORD.header <= record && record <= RECORD.claim, "a record is of an unknown kind");
      demand((record === RECORD.header) === (tree === undefined), "it must have one header, at its start");
      if (!tree) tree = new Tree(model, readHeader(reader, model), pace);
      else if (record === RECORD.claim) verdict = checkClaim(reader, model, tree);
      else await tree.follow(record, reader);
    }
  }
  demand(verdict !== undefined, "it ends before its claim: the file is cut short, or its run did not finish");
  return verdict;
}

function readHeader(reader: ByteReader, model: ModelData): Root {
  const sense = reader.text();
  demand(sense === "min" || sense === "max", "its header is malformed");
  const theirs = describe(reader.count(), reader.count(), reader.count());
  const { size } = formsOf(model.variables);
  const ours = describe(model.variables.length, size, model.constraints.length);
  demand(theirs === ours, `it is a proof of another model, with ${theirs}; this one has ${ours}`);
  demand(size <= LIMITS.proofBits + 1, `proofs are for models of up to ${LIMITS.proofBits} bits`);
  demand(
    sense === model.sense,
    `it is about the ${sense}imum, but the model asks for the ${model.sense}imum; if that is meant, use --${sense}imize`,
  );
  return rootOf(
    model,
    Array.from({ length: model.constraints.length + 1 }, () => reader.exact()),
  );
}

function describe(variables: number, vertices: number, constraints: number): string {
  return `${variables} variables in ${vertices - 1} bits and ${constraints} constraints`;
}
