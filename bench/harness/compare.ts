/** Times instances beside a yardstick if there is one. The two take turns, so that a change in the machine's load reaches both. */
import { isProven, type Launch, type Solved, solveInstance } from "./command.js";
import type { Instance } from "./instances.js";
import { median, startTable } from "./table.js";
import { timeYardstick } from "./yardstick.js";

export interface Comparison extends Launch {
  /** For `biqsolve solve`. The default is one thread. */
  readonly flags?: readonly string[];
  /** Each figure is the median of this many runs. */
  readonly repeat?: number;
  /** A program that is given each graph in rudy format. */
  readonly yardstick?: string;
}

export interface Totals {
  readonly proven: number;
  readonly nodes: number;
  readonly seconds: number;
  readonly wall: number;
  readonly megabytes: number;
  /** NaN unless the yardstick ran on every instance. */
  readonly yardstick: number;
}

/** Prints a table with a row for each instance, and returns its last row. */
export function compareWithYardstick(instances: readonly Instance[], comparison: Comparison = {}): Totals {
  const printRow = startTable([
    "Instance",
    "Status",
    "Nodes",
    "Solver (s)",
    "Process (s)",
    "Peak (MB)",
    ...(comparison.yardstick ? ["Yardstick (s)", "Solver ratio", "Process ratio"] : []),
  ]);
  const print = (name: string, status: string, { nodes, seconds, wall, megabytes, yardstick }: Totals): void =>
    printRow([
      name,
      status,
      nodes,
      seconds,
      wall,
      Math.round(megabytes),
      ...(comparison.yardstick ? [yardstick, seconds / yardstick, wall / yardstick] : []),
    ]);
  const rows = instances.map((instance) => {
    const row = measure(instance, comparison);
    print(instance.name, row.status, row);
    return row;
  });
  const sum = (key: keyof Totals): number => rows.reduce((total, row) => total + row[key], 0);
  const totals = {
    proven: sum("proven"),
    nodes: sum("nodes"),
    seconds: sum("seconds"),
    wall: sum("wall"),
    megabytes: Math.max(...rows.map((row) => row.megabytes)),
    yardstick: sum("yardstick"),
  };
  print("Total", `${totals.proven} of ${rows.length} proven`, totals);
  return totals;
}

function measure(instance: Instance, comparison: Comparison): Totals & { status: string } {
  const { flags = ["--threads", "1"], repeat = 1, yardstick } = comparison;
  const runs: Solved[] = [];
  const theirs: number[] = [];
  for (let run = 0; run < repeat; run++) {
    runs.push(solveInstance(instance, flags, comparison));
    theirs.push(
      yardstick && (instance.format ?? "rudy") === "rudy" ? timeYardstick(yardstick, instance.path) : Number.NaN,
    );
  }
  const { status } = runs[0].result;
  return {
    status,
    proven: Number(isProven(runs[0].result)),
    nodes: median(runs.map(({ result }) => result.nodes)),
    seconds: median(runs.map(({ result }) => result.seconds)),
    wall: median(runs.map(({ wall }) => wall)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    yardstick: median(theirs),
  };
}
