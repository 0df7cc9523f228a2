/** The options of a solve. Their types, their checks, `--help` and docs/options.md all come from these tables. */

import { BOUND_CHOICES, BRANCHING_NAMES } from "../engines/common/options.js";
import { ORDER_NAMES } from "../formats/common/names.js";
import {
  choice,
  exactValue,
  type Filled,
  type Given,
  type OptionTable,
  pairs,
  real,
  text,
  toggle,
  whole,
} from "./option-kinds.js";

export const SOLVE_OPTIONS = {
  timeLimit: { ...real("SECONDS", 0), help: "stop after this time, counted from the start of the command or call" },
  nodeLimit: { ...whole("N", 0), help: "stop after this many nodes" },
  gap: { ...real("FRACTION", 0, 1e6), default: 0, help: "stop once the bound is within this share of the objective" },
  cutoff: { ...exactValue, help: "look only for solutions better than this value" },
  seed: { ...whole("N", 0), default: 0, help: "seed of all random choices" },
  threads: { ...whole("N", 1, 1024), help: "threads to use (default: all cores)" },
  bound: { ...choice(BOUND_CHOICES), default: "auto", help: "how nodes are bounded" },
  branching: { ...choice(BRANCHING_NAMES), default: "pair", help: "how nodes are split" },
  heuristics: { ...toggle, default: true, help: "do not run heuristics" },
  presolve: { ...toggle, default: true, help: "do not reduce the model first" },
  recovery: { ...toggle, default: true, help: "do not look for constraints that were squared into the objective" },
  cuts: { ...toggle, default: true, help: "use the basic relaxation, without cuts" },
  enumeration: { ...toggle, default: true, help: "bound small nodes too, in place of enumerating them" },
  tuning: { ...pairs, flag: "--tune", help: "set a parameter of the bound; may be repeated" },
  proof: { ...text("FILE"), help: "write a proof for `verify` to check; turns presolve off" },
  checkpoint: { ...text("FILE"), help: "save the search at intervals, and when it is stopped" },
  checkpointInterval: { ...real("SECONDS", 0), default: 300, help: "time between checkpoints" },
  resume: { ...text("FILE"), help: "continue from a checkpoint" },
} as const satisfies OptionTable;

/** How a model's numbers are read, for everything that takes a model. */
export const INTERPRETATION_OPTIONS = {
  exact: { ...toggle, help: "keep every digit of rows and bounds: do not read 0.333333333333 as a third" },
  feasibilityTolerance: { ...real("AMOUNT", 0, 0.5), help: "let a solution miss each row and bound by this much" },
} as const satisfies OptionTable;

/** For everything that reads solutions from files. */
export const ORDER_OPTIONS = {
  order: {
    ...choice(ORDER_NAMES),
    help: "the order of values without names: the model's (default), or that of the names",
  },
  reverseBits: { ...toggle, help: "bit strings have the first variable last, as Qiskit's do" },
} as const satisfies OptionTable;

/** Only the command can run under `mpirun`. */
export const CLUSTER_OPTIONS = {
  mpi: { ...toggle, help: "spread the search over the ranks started by mpirun or srun" },
} as const satisfies OptionTable;

export type SearchOptions = Given<typeof SOLVE_OPTIONS>;

/** What `runSolve` takes. */
export interface RunOptions extends SearchOptions {
  mpi?: boolean;
  /** A known solution, with a value for each variable by name. */
  start?: Readonly<Record<string, number>>;
}

export type Settings = Filled<typeof SOLVE_OPTIONS> & RunOptions;
