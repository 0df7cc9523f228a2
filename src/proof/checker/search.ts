/** Replays a depth-first search: each closed branch violates a row after propagation, or has the termwise bound. */
import { demand } from "./error.js";
import type { ProgressMeter } from "./progress.js";
import { Propagation } from "./propagation.js";
import type { ByteReader } from "./reader.js";
import type { System } from "./system.js";

/** A branching whose second side is still to come. */
interface Choice {
  readonly literal: number;
  readonly trail: number;
  readonly isAlive: boolean;
}

/** `admits` is asked about points with every bit fixed. Returns -Infinity if no branch holds a feasible point. */
export async function searchBound(
  reader: ByteReader,
  node: System,
  admits: (bits: Int8Array) => boolean,
  meter: ProgressMeter,
): Promise<number> {
  const state = new Propagation(node);
  const choices: Choice[] = [];
  let isAlive = state.settle();
  let bound = -Infinity;
  for (let left = reader.length() - 1; left >= 0; left--) {
    if (left % 64 === 0 && meter.isDue) await meter.rest();
    const literal = reader.count();
    if (literal !== 0) {
      demand(2 <= literal && literal < 2 * node.size, "its search branches on a vertex that the node does not have");
      demand(choices.length < node.size, "its search is deeper than the node has vertices");
      choices.push({ literal, trail: state.trail.length, isAlive });
      isAlive &&= state.assign(literal >> 1, literal & 1) && state.settle();
      continue;
    }
    const value = isAlive ? state.termwiseBound() : -Infinity;
    if (value > bound && (state.trail.length < node.size - 1 || admits(state.bits))) bound = value;
    const choice = choices.pop();
    if (!choice) {
      demand(left === 0, "its search goes on after the last branch");
      return bound;
    }
    state.retract(choice.trail);
    isAlive = choice.isAlive && state.assign(choice.literal >> 1, ~choice.literal & 1) && state.settle();
  }
  demand(false, "its search leaves a branch open");
}
