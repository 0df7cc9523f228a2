/** Why set partitioning closes a root, and how a proof stores that (docs/proofs.md). */
import type { Decomposition } from "../../../native/decomposition.js";
import type { ByteWriter } from "../../proof/bytes.js";

/** No feasible point reaches the target, as a search under these prices of the items shows. */
export interface PartitionLeaf {
  readonly target: number;
  readonly decomposition: Decomposition;
  readonly prices: Float64Array;
}

export function writePartition(out: ByteWriter, { target, decomposition, prices }: PartitionLeaf): void {
  const { blocks, items, optional } = decomposition;
  out.integer(target);
  out.count(blocks.length);
  for (const { vertices } of blocks) {
    out.count(vertices.length);
    for (const vertex of vertices) out.count(vertex);
  }
  out.count(items - blocks.length);
  for (let item = blocks.length; item < items; item++) {
    const covers = blocks.flatMap((block, b) =>
      [...block.literals.filter((_, k) => block.items[k] === item)].map((own) => [
        b,
        2 * block.vertices[own >> 1] + (own & 1),
      ]),
    );
    out.count(optional.includes(item) ? 1 : 0);
    out.count(covers.length);
    for (const number of covers.flat()) out.count(number);
  }
  out.grid(prices);
}
