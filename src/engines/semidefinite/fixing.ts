/** Before a node is branched, fixes the vertices that its relaxation has settled and its certificate confirms. */
import { safeBound } from "../../../bounds/certify.js";
import { fixedBy } from "../../../bounds/fixing.js";
import { gramOf } from "../../../bounds/gram.js";
import type { Certificate } from "../../../bounds/multipliers.js";
import type { Relaxation, WarmStart } from "../../../bounds/relaxation.js";
import { isSparse } from "../../../bounds/subproblem.js";
import { inherit } from "../../../bounds/warm-start.js";
import { roundDown } from "../../../core/lattice.js";
import { partitionOf } from "../../../core/merges.js";
import type { Incumbent } from "../../search/incumbent.js";
import type { Branched } from "../../search/node.js";
import type { LocalProblem } from "./local-problem.js";
import { PARAMETERS } from "./parameters.js";

type Branching = Pick<Branched, "forced" | "excluded" | "split"> & { readonly warm: WarmStart };

/** The same branching, after the fixings. */
export function withFixings(
  branching: Branching,
  { problem, partition }: LocalProblem,
  relaxation: Relaxation,
  { best, target, lattice }: Incumbent,
  certificate?: Certificate,
): Branching {
  const { settled, leastShare, mostSize } = PARAMETERS.fixing;
  if (!best || isSparse(problem) || problem.size > mostSize) return branching;
  const { forced, split, warm } = branching;
  const { leaders } = partition;
  const X = gramOf(relaxation, problem.size);
  const candidates: number[] = [];
  for (let v = 1; v < problem.size; v++) {
    const isSplit = leaders[v] === split.vertex || leaders[v] === split.literal >> 1;
    if (!isSplit && Math.abs(X[v]) > settled) candidates.push(2 * v + (X[v] < 0 ? 1 : 0));
  }
  if (candidates.length < leastShare * problem.size) return branching;
  certificate ??= safeBound(problem, relaxation.multipliers());
  const { literals, excluded } = fixedBy(problem, certificate, candidates, target);
  if (literals.length === 0) return branching;
  const { literalOf, leaders: left } = partitionOf(
    problem.size,
    literals.map((literal) => ({ vertex: 0, literal })),
  );
  return {
    forced: [
      ...forced,
      ...literals.map((literal) => ({ vertex: 0, literal: 2 * leaders[literal >> 1] + (literal & 1) })),
    ],
    excluded: roundDown(excluded, lattice),
    split,
    warm: inherit(warm, literalOf, left.length),
  };
}
