/**
 * The proof checker. It trusts the model and nothing in the file, shares no code with the search, and decides in exact
 * arithmetic. docs/proofs.md is its specification.
 */
import type { ModelData } from "../../model/data.js";
import { blocksOf } from "./blocks.js";
import { checkClaim, type ProvenClaim } from "./claim.js";
import { demand } from "./error.js";
import { RECORD } from "./format.js";
import { type Header, readHeader } from "./header.js";
import { readPenalties } from "./penalties.js";
import { ProgressMeter } from "./progress.js";
import { ByteReader } from "./reader.js";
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
  readonly signal?: Pick<AbortSignal, "throwIfAborted">;
}

/** Returns what the proof establishes for the model. Throws ProofError if it fails, and InputError if it is unreadable. */
export async function verifyProof(model: ModelData, path: string, control: VerifyControl = {}): Promise<ProvenClaim> {
  let header: Header | undefined;
  let tree: Tree | undefined;
  let verdict: ProvenClaim | undefined;
  let fraction = (): number => 0;
  const meter = new ProgressMeter(() => {
    control.onProgress?.({ leaves: tree?.leaves ?? 0, fraction: fraction() });
    control.signal?.throwIfAborted();
  });
  control.signal?.throwIfAborted();
  for await (const block of blocksOf(path)) {
    const [reader, before] = [new ByteReader(block.records), fraction()];
    fraction = () => before + reader.share * (block.fraction - before);
    while (!reader.isAtEnd) {
      if (meter.isDue) await meter.rest();
      const record = reader.count();
      demand(verdict === undefined, "it goes on after its claim");
      demand(
        RECORD.header <= record && record <= (block.version === 1 ? RECORD.claim : RECORD.partition),
        "a record is of an unknown kind",
      );
      demand((record === RECORD.header) === (tree === undefined), "it must have one header, at its start");
      if (!header || !tree) {
        header = readHeader(reader, block.version, model);
        tree = new Tree(header.form, header.root, meter);
      } else if (record === RECORD.penalties) {
        demand(tree.open.has(0) && !header.penalties, "its penalties must come once, before its tree");
        const penalties = readPenalties(reader, header.model);
        header = { ...header, penalties };
        tree = new Tree(penalties.form, penalties.root, meter);
      } else if (record === RECORD.claim) verdict = checkClaim(reader, header, tree);
      else await tree.follow(record, reader);
    }
  }
  demand(verdict !== undefined, "it ends before its claim: the file is cut short, or its run did not finish");
  return verdict;
}
