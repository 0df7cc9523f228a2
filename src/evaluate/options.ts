/** The options of `evaluate`, for the command and the library alike. */
import { LAYOUT_NAMES } from "../formats/solutions/layouts.js";
import { choice, exactValue, type OptionTable, pick, toggle, whole } from "../solve/option-kinds.js";
import { ORDER_OPTIONS, SOLVE_OPTIONS } from "../solve/options.js";

export const EVALUATE_OPTIONS = {
  optimum: { ...exactValue, help: "grade against this value, and do not solve the model" },
  solve: { ...toggle, default: true, help: "report values and feasibility alone, without the optimum" },
  layout: { ...choice(LAYOUT_NAMES), help: "how the solution files are laid out, where that cannot be detected" },
  indexBase: {
    ...whole("N", 0, 1),
    help: "read lists as places in the model, with this number for the first variable",
  },
  ...ORDER_OPTIONS,
  ...pick(SOLVE_OPTIONS, "timeLimit", "nodeLimit", "threads", "seed", "bound"),
} as const satisfies OptionTable;
