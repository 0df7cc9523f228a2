/** Proofs as lists of the writer's calls, which a test can edit, and as the bytes beneath compression and checksums. */
import { vi } from "vitest";
import { LEAF_FORMAT } from "../../src/engines/leaves.js";
import type { ModelData } from "../../src/model/data.js";
import { BlockFile } from "../../src/proof/block-file.js";
import { blocksOf } from "../../src/proof/checker/blocks.js";
import { ProofWriter } from "../../src/proof/writer.js";
import { encode } from "../../src/reformulate/encode.js";
import type { RunOptions } from "../../src/solve/options.js";
import { runSolve } from "../../src/solve/run.js";

const METHODS = ["branch", "leaf", "cite", "finish"] as const;
export type Call = { [M in (typeof METHODS)[number]]: [M, ...Parameters<ProofWriter[M]>] }[(typeof METHODS)[number]];

export async function recorded(model: ModelData, proof: string, options: RunOptions = {}) {
  const calls: Call[] = [];
  const spies = METHODS.map((method) => {
    const original = ProofWriter.prototype[method];
    return vi.spyOn(ProofWriter.prototype, method).mockImplementation(function (...args) {
      calls.push(structuredClone([method, ...args]) as Call);
      return original.apply(this, args);
    });
  });
  try {
    await runSolve(model, { threads: 1, proof, ...options });
    return calls;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function written(model: ModelData, path: string, calls: readonly Call[]) {
  const writer = ProofWriter.create(path, encode(model), LEAF_FORMAT);
  for (const [method, ...args] of calls) (writer[method] as (...args: unknown[]) => unknown)(...args);
  writer.close();
  return path;
}

export async function recordsIn(path: string) {
  const blocks: Uint8Array[] = [];
  for await (const { records } of blocksOf(path)) blocks.push(records);
  return Buffer.concat(blocks);
}

export function packed(path: string, records: Uint8Array) {
  const file = new BlockFile(path);
  file.append(records);
  file.commit();
  return path;
}
