/**
 * The time-indexed decision model of Venturelli, Marchand and Rojo: a bit for each operation and each start in its
 * window, one start for each operation, and no two starts that clash. The clashes of two operations make one row, a sum
 * of products that must be zero, so that as penalties the rows are the paper's Hamiltonian, with no slack bits.
 */
import { withoutPauses } from "../../../core/pausing.js";
import { binary, type Constraint, type ModelData } from "../../model/data.js";
import { checkSize } from "../../model/limits.js";
import { addTerm, polynomial } from "../../model/polynomial.js";
import { exactly } from "../graph.js";
import { shaved } from "./shave.js";
import { type Jobs, NONE, rivalsOf, shopOf } from "./shop.js";
import { HEAD, type Windows } from "./windows.js";

export interface TimeIndexed {
  /** Its feasible points are the schedules within the windows. It has no objective. */
  readonly model: ModelData;
  startsAt(values: ArrayLike<number>): Float64Array;
}

/** The model of a horizon, after shaving; undefined if that proves that no schedule ends by then. */
export function decisionModel(jobs: Jobs, horizon: number): ModelData | undefined {
  const windows = withoutPauses(shaved(shopOf(jobs), horizon));
  return windows && timeIndexed(windows).model;
}

export function bitsOf(windows: Windows): number {
  return windows.shop.duration.reduce((sum, _, o) => sum + windows.slack(o) + 1, 0);
}

export function timeIndexed(windows: Windows): TimeIndexed {
  const { duration, label, after } = windows.shop;
  checkSize("variables", bitsOf(windows));
  const inJob = after.flatMap((b, a) => (b === NONE ? [] : [[a, b]]));
  const rivals = [...rivalsOf(windows.shop)];
  const products = ([a, b]: number[]): number => (windows.slack(a) + 1) * (windows.slack(b) + 1);
  checkSize(
    "terms",
    [...inJob, ...rivals].reduce((sum, pair) => sum + products(pair), 0),
  );
  const model: ModelData = { sense: "min", variables: [], objective: polynomial(), constraints: [] };
  const choices = duration.map((_, o) =>
    Array.from({ length: windows.slack(o) + 1 }, (_, delay) => {
      const start = windows.margin[HEAD][o] + delay;
      return { start, bit: model.variables.push(binary(`start_${label[o]}_at_${start}`)) - 1 };
    }),
  );
  const forbid = (kind: string, a: number, b: number, eitherOrder: boolean): Constraint[] => {
    const body = polynomial();
    for (const x of choices[a]) {
      for (const y of choices[b]) {
        const apart = x.start + duration[a] <= y.start || (eitherOrder && y.start + duration[b] <= x.start);
        if (!apart) addTerm(body, 1, x.bit, y.bit);
      }
    }
    return body.first.length > 0 ? [{ name: `${kind}_${label[a]}_${label[b]}`, body, lower: 0, upper: 0 }] : [];
  };
  const bits = choices.map((starts) => starts.map(({ bit }) => bit));
  const constraints = [
    ...bits.map((members, o) => exactly(`once_${label[o]}`, 1, members)),
    ...inJob.flatMap(([a, b]) => forbid("order", a, b, false)),
    ...rivals.flatMap(([a, b]) => forbid("overlap", a, b, true)),
  ];
  return {
    model: { ...model, constraints },
    startsAt: (values) =>
      Float64Array.from(choices, (starts) => starts.reduce((sum, { start, bit }) => sum + start * values[bit], 0)),
  };
}
