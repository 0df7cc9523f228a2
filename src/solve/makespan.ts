/** Job shops have a search of their own, which comes back to the pipeline with small time-indexed models. */
import type { ModelData } from "../model/data.js";
import { compare } from "../model/exact.js";
import { type MakespanProgress, searchMakespan } from "../problems/job-shop/search.js";
import { encode } from "../reformulate/encode.js";
import { searchModel } from "./pipeline.js";
import type { Session } from "./session.js";
import { cutoffOf, type SearchSummary } from "./status.js";

const PROGRESS_SECONDS = 0.2;

export async function searchJobShop(
  model: ModelData,
  session: Session,
  start?: ArrayLike<number>,
): Promise<SearchSummary> {
  const { seed, nodeLimit, heuristics, gap } = session.settings;
  const cutoff = cutoffOf(session.settings);
  const isSettled = ({ makespan, bound }: MakespanProgress): boolean =>
    makespan - bound <= gap * makespan || (cutoff !== undefined && compare(bound, cutoff) >= 0);
  let latest: MakespanProgress | undefined;
  let told = 0;
  const found = await searchMakespan(model, {
    seed,
    nodeLimit,
    heuristics,
    start,
    timeLeft: () => (latest && (isSettled(latest) || session.nodesLeft <= 0) ? 0 : session.timeLeft()),
    onProgress: (progress) => {
      const isDue = progress.makespan !== latest?.makespan || session.seconds >= told + PROGRESS_SECONDS;
      session.nodes += progress.nodes - (latest?.nodes ?? 0);
      latest = progress;
      if (!isDue) return;
      told = session.seconds;
      session.reportProgress("min", { objective: progress.makespan, bound: progress.bound, open: 0 });
    },
    decide: async (timed) => {
      const { best, bound } = await searchModel(timed, encode(timed), session.forHelperModel(), {});
      return best?.values ?? (bound === null ? "infeasible" : "unknown");
    },
  });
  session.nodes += found.nodes - (latest?.nodes ?? 0);
  return {
    best: { values: found.values, value: found.makespan },
    bound: found.bound,
    error: 0,
    stop: isSettled(found) ? "complete" : (session.limit() ?? "node-limit"),
    open: 0,
  };
}
