/** A job shop laid out flat. Operations are numbered job by job, and a schedule is a start time for each. */
import type { Operation } from "../../model/problem.js";

export type Jobs = readonly (readonly Operation[])[];

/** Stands for the neighbour that a first or last operation lacks. */
export const NONE = -1;

export interface Shop {
  readonly duration: readonly number[];
  /** `job_step`, both from 1. */
  readonly label: readonly string[];
  readonly job: readonly number[];
  /** The operations before and after each one in its job. */
  readonly before: readonly number[];
  readonly after: readonly number[];
  /** The work that its job has before an operation starts, and after it ends. */
  readonly head: readonly number[];
  readonly tail: readonly number[];
  /** For each machine in use, its operations. Even one that takes no time may not fall inside another. */
  readonly machines: readonly (readonly number[])[];
}

export function shopOf(jobs: Jobs): Shop {
  const [duration, job, before, after, head, tail]: number[][] = [[], [], [], [], [], []];
  const label: string[] = [];
  const machines = new Map<number, number[]>();
  jobs.forEach((operations, j) => {
    const total = operations.reduce((sum, operation) => sum + operation.duration, 0);
    let done = 0;
    operations.forEach((operation, step) => {
      const o = duration.push(operation.duration) - 1;
      label.push(`${j + 1}_${step + 1}`);
      job.push(j);
      before.push(step > 0 ? o - 1 : NONE);
      after.push(step + 1 < operations.length ? o + 1 : NONE);
      head.push(done);
      done += operation.duration;
      tail.push(total - done);
      if (!machines.get(operation.machine)?.push(o)) machines.set(operation.machine, [o]);
    });
  });
  return { duration, label, job, before, after, head, tail, machines: [...machines.values()] };
}

/** The pairs `a < b` of operations of different jobs that need the same machine. */
export function* rivalsOf({ machines, job }: Shop): Generator<[number, number]> {
  for (const operations of machines) {
    for (const [at, a] of operations.entries()) {
      for (const b of operations.slice(at + 1)) if (job[a] !== job[b]) yield [a, b];
    }
  }
}

export function makespanOf({ duration }: Shop, starts: ArrayLike<number>): number {
  return duration.reduce((latest, time, o) => Math.max(latest, starts[o] + time), 0);
}

/** The same order on every machine, with each operation as early as that allows. */
export function leftShifted(shop: Shop, starts: ArrayLike<number>): Float64Array {
  const { duration, before } = shop;
  const machine = machineOf(shop);
  const free = new Float64Array(shop.machines.length);
  const shifted = new Float64Array(duration.length);
  for (const o of inOrder(shop, starts, duration.keys())) {
    shifted[o] = Math.max(free[machine[o]], before[o] === NONE ? 0 : shifted[before[o]] + duration[before[o]]);
    free[machine[o]] = shifted[o] + duration[o];
  }
  return shifted;
}

/** The operations in the order in which a schedule runs them. */
export function inOrder({ duration }: Shop, starts: ArrayLike<number>, operations: Iterable<number>): number[] {
  return [...operations].sort((a, b) => starts[a] - starts[b] || duration[a] - duration[b] || a - b);
}

/** For each operation, the place of its machine in `machines`. */
export function machineOf({ duration, machines }: Shop): Int32Array {
  const machine = new Int32Array(duration.length);
  for (const [m, operations] of machines.entries()) for (const o of operations) machine[o] = m;
  return machine;
}
