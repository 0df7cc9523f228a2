/**
 * The way back from a reduced problem: one stack of steps, undone last first. Checkpoints store it, so it is plain JSON
 * and has only two kinds of step, whatever the reductions.
 */
import type { Spins } from "../../core/terms.js";

export interface Undo {
  /** Vertices of the problem. */
  readonly size: number;
  /** Those, and the copies made of vertices that blocks share. */
  readonly vertices: number;
  /** For each part, the vertex that each of its own stands for. */
  readonly members: readonly (readonly number[])[];
  /** Each step is a list of vertices, two numbers, the list's length, and its kind. */
  readonly steps: readonly number[];
}

const DEFINE = 0;
const ALIGN = 1;

export class UndoStack {
  readonly steps: number[] = [];

  /** The vertex is -1 when bit `code` of `table` is set, where bit `k` of `code` says that input `k` is -1. */
  define(vertex: number, inputs: readonly number[], table: number): void {
    this.steps.push(...inputs, vertex, table, inputs.length, DEFINE);
  }

  /** The vertex has the other's spin, times `sign`. */
  copy(vertex: number, other: number, sign: number): void {
    this.define(vertex, [other], sign > 0 ? 0b10 : 0b01);
  }

  /** The members change sides if the copy, which was solved with them, differs from its original. */
  align(members: Iterable<number>, copy: number, original: number): void {
    const before = this.steps.length;
    for (const member of members) this.steps.push(member);
    this.steps.push(copy, original, this.steps.length - before, ALIGN);
  }
}

export function unwind({ size, vertices, members, steps }: Undo, spinsOfParts: readonly Spins[]): Spins {
  const spins = new Int8Array(vertices).fill(1);
  for (const [p, part] of members.entries()) for (let k = 0; k < part.length; k++) spins[part[k]] = spinsOfParts[p][k];
  for (let top = steps.length; top > 0; ) {
    const end = top - 4;
    const begin = end - steps[end + 2];
    if (steps[end + 3] === DEFINE) {
      let code = 0;
      for (let k = begin; k < end; k++) if (spins[steps[k]] < 0) code |= 1 << (k - begin);
      spins[steps[end]] = (steps[end + 1] >> code) & 1 ? -1 : 1;
    } else if (spins[steps[end]] !== spins[steps[end + 1]]) {
      for (let k = begin; k < end; k++) spins[steps[k]] *= -1;
    }
    top = begin;
  }
  return spins.slice(0, size).map((spin) => spin * spins[0]);
}

/** In the order in which they were made. */
export function stepsOf(stack: readonly number[]): number[][] {
  const steps: number[][] = [];
  for (let top = stack.length; top > 0; top -= 4 + stack[top - 2])
    steps.push(stack.slice(top - 4 - stack[top - 2], top));
  return steps.reverse();
}
