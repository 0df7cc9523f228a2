/** The searches that suit a problem's rows. Proofs have a leaf only for set partitioning. */
import { denseEqualities, MOST_SPLIT_BITS } from "../../enumeration/dense-equalities.js";
import type { SearchContext, Work } from "../../search/node-solver.js";
import type { EngineJob } from "../common/options.js";
import type { StructuredSearch } from "../common/structured-search.js";

export async function structuredSearchesFor(
  job: EngineJob,
  context: SearchContext,
  afterWork: (work: number) => Work<void>,
): Promise<StructuredSearch[]> {
  const searches: StructuredSearch[] = [];
  if (job.problem.rows.lower.length === 0 || !job.enumeration) return searches;
  const blocks = (await import("../decomposition/blocks.js")).decompositionOf(job.problem);
  if (blocks) {
    const { DecompositionSolver } = await import("../decomposition/node-solver.js");
    searches.push(new DecompositionSolver(job, context, blocks));
  }
  if (job.proof) return searches;
  const rows = (await import("../one-hot/rows.js")).oneHotRowsOf(job.problem);
  if (rows) searches.push(new (await import("../one-hot/node-solver.js")).OneHotSolver(job, context, rows, afterWork));
  if (job.problem.size - 1 <= MOST_SPLIT_BITS && denseEqualities(job.problem).length > 0)
    searches.push(new (await import("../equalities/node-solver.js")).EqualitySolver(job, context));
  return searches;
}
