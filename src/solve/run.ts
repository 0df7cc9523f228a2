/** A whole solve, in the calling thread: from a model and options to a checked result. */
import { now } from "../../core/clock.js";
import type { MaxCut } from "../../core/maxcut.js";
import { prepareAddon } from "../../native/addon.js";
import { isFeasible, type ModelData } from "../model/data.js";
import { InputError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { PenaltyForm } from "../model/penalty-form.js";
import type { Recovery } from "../penalty/settle.js";
import type { ProofMark, ProofWriter } from "../proof/writer.js";
import { type Encoding, encodeUntil } from "../reformulate/encode.js";
import type { Hooks } from "./hooks.js";
import { checkOptions } from "./option-kinds.js";
import { CLUSTER_OPTIONS, type RunOptions, type Settings, SOLVE_OPTIONS } from "./options.js";
import { checkOutputs } from "./output-paths.js";
import { type SearchInputs, searchModel } from "./pipeline.js";
import { startValues } from "./points.js";
import { lookForPenalties, withPenalties } from "./recovery.js";
import type { Reformulation } from "./reformulation.js";
import type { Result } from "./result.js";
import { Session } from "./session.js";
import { resultOf, type SearchSummary } from "./status.js";

export async function runSolve(model: ModelData, options: RunOptions = {}, hooks: Hooks = {}): Promise<Result> {
  const session = await openSession(options, hooks);
  try {
    const { settings } = session;
    session.reserveClosing(model);
    if (settings.mpi) await session.openPool();
    const start = settings.start && startValues(model, settings.start, session.notice);
    const solve = model.problem?.kind === "job-shop" && !settings.proof && !hooks.heuristic ? solveJobShop : solveModel;
    const result = await solve(model, session, start);
    hooks.onWorkers?.(session.workers());
    return result;
  } finally {
    session.close();
  }
}

export async function openSession({ start, ...options }: RunOptions, hooks: Hooks): Promise<Session> {
  const { started = now() } = hooks;
  const settings: Settings = { ...checkOptions({ ...SOLVE_OPTIONS, ...CLUSTER_OPTIONS }, options), start };
  const { tuning, bound, proof, checkpoint, resume } = settings;
  if (tuning) (await import("./tuning.js")).checkTuning(tuning, bound);
  if ([proof, checkpoint, resume].includes("-")) throw new InputError('a proof or a checkpoint needs a file, not "-"');
  checkOutputs({ "the proof": proof, "the checkpoint": checkpoint });
  checkOutputs({ "the proof": proof }, { "the checkpoint to resume": resume });
  // A proof, and the fractional point that the user's heuristic is given, both speak of the whole model.
  if (proof || hooks.heuristic) settings.presolve = false;
  return Session.open(settings, hooks, started + prepareAddon());
}

async function solveModel(given: ModelData, session: Session, known?: readonly number[]): Promise<Result> {
  const { proof: path, checkpoint, resume } = session.settings;
  const encoded = encodeUntil(given, () => session.timeLeft() <= 0);
  if (!encoded) {
    if (path ?? checkpoint)
      session.notice("the run was stopped before its search, so it writes no proof or checkpoint");
    return stoppedEarly(given, session, known);
  }
  const checkpointing =
    (checkpoint ?? resume)
      ? new (await import("./checkpointing.js")).Checkpointing(given, encoded, session)
      : undefined;
  const { model, encoding } = checkpointing ?? { model: given, encoding: encoded };
  // A checkpoint may have brought another reading of the model.
  const start = known && isFeasible(model, known) ? known : undefined;
  const { form, reformulation, first = start } = await recover(model, encoding, session, { start, checkpointing });
  const proof = path ? await openProof(path, encoding, session, checkpointing?.mark, reformulation) : undefined;
  try {
    const inputs = { start: first, proof, checkpointing };
    const summary = reformulation
      ? await (await import("./penalty-search.js")).searchReformulation(reformulation, encoding, session, inputs)
      : ((await atOrigin(model, encoding, session, inputs)) ??
        (await searchModel(model, encoding, session, { ...inputs, knownBound: form?.bound })));
    const result = await withPenalties(resultOf(model, summary, session), form, summary.best?.values, session.notice);
    const written = proof?.finish({
      status: result.status,
      values: summary.best?.values ?? null,
      bound: summary.bound,
    });
    if (written) {
      const { leaves, bytes } = written;
      session.hooks.onStep?.(`Proof written to ${path}: ${leaves} ${leaves === 1 ? "leaf" : "leaves"}, ${bytes} bytes`);
    }
    const outputErrors = [proof?.failure, checkpointing?.failure].flatMap((failure) => failure?.message ?? []);
    return { ...result, seconds: session.seconds, ...(outputErrors.length > 0 && { outputErrors }) };
  } finally {
    proof?.close();
  }
}

/** A checkpoint needs a search, and a start or a cutoff may ask for a point that is better by less than the tolerance. */
async function atOrigin(
  model: ModelData,
  encoding: Encoding,
  session: Session,
  { start, proof, checkpointing }: SearchInputs,
): Promise<SearchSummary | undefined> {
  const isPlain = !start && !checkpointing && session.settings.cutoff === undefined && !session.limit();
  if (!isPlain || encoding.objective.error === 0 || model.objective.constant !== 0) return undefined;
  const summary = (await import("./convex-origin.js")).settleAtOrigin(model, encoding, proof);
  if (summary) session.nodes++;
  return summary;
}

/** The squared rows of a QUBO, a first point, and the form of it to search, if that is another. A resumed run keeps to its own. */
async function recover(
  model: ModelData,
  encoding: Encoding,
  session: Session,
  { start, checkpointing }: SearchInputs,
): Promise<{ form?: PenaltyForm; reformulation?: Reformulation; first?: ArrayLike<number> }> {
  const { settings, hooks, timeLeft } = session;
  if (checkpointing?.penalties) {
    const reformulation = (await import("./reformulation.js")).restoredReformulation(model, checkpointing.penalties);
    return { form: reformulation.form, reformulation };
  }
  const onImproved = ({ form, best }: Recovery): void =>
    session.reportProgress(model.sense, { objective: form.qubo.inSense(best.cost), bound: form.bound, open: 1 });
  const control = {
    timeLeft,
    seed: settings.seed,
    heuristics: settings.heuristics,
    isForProof: !!settings.proof,
    start,
    onImproved,
  };
  const recovery = settings.recovery ? await lookForPenalties(model, encoding, control, hooks) : undefined;
  if (!recovery) return {};
  const { form, best } = recovery;
  const first = form.qubo.valuesAt(best.bits);
  // The user's heuristic and a debug solution speak of the model's own variables.
  if (checkpointing?.isResumed || hooks.heuristic || hooks.debugSolution) return { form, first };
  const reformulation = (await import("./reformulation.js")).reformulate(recovery, encoding, settings);
  if (checkpointing) checkpointing.penalties = reformulation;
  return { form, reformulation, first };
}

/** For a model that was not encoded in time. */
export async function stoppedEarly(model: ModelData, session: Session, start?: readonly number[]): Promise<Result> {
  const { unencodedResult } = await import("./unencoded.js");
  const result = unencodedResult(model, session.limit() ?? "time-limit", session.timeLeft(), start);
  return { ...result, seconds: session.seconds };
}

function checkProvable({ size, objective, rows }: MaxCut): void {
  const terms = rows.lower.reduce(
    (most, _, r) => Math.max(most, rows.start[r + 1] - rows.start[r]),
    objective.weight.length,
  );
  if (size - 1 <= LIMITS.proofBits && terms <= LIMITS.proofTerms) return;
  throw new InputError(
    `the model has ${size - 1} binary variables and a function of ${terms} terms, but proofs are for at most ` +
      `${LIMITS.proofBits} and ${LIMITS.proofTerms}`,
  );
}

async function openProof(
  path: string,
  encoding: Encoding,
  session: Session,
  mark?: ProofMark,
  reformulation?: Reformulation,
): Promise<ProofWriter> {
  for (const { maxcut } of reformulation ? [encoding, reformulation.encoding] : [encoding]) checkProvable(maxcut);
  const { ProofWriter } = await import("../proof/writer.js");
  const { LEAF_FORMAT: format } = await import("../engines/leaves.js");
  const tell = ({ message }: Error): void => session.notice(`${message}; the run goes on without it`);
  if (mark) return ProofWriter.reopen(path, mark, format, tell);
  const writer = ProofWriter.create(path, encoding, format, tell);
  if (reformulation) writer.penalties(reformulation.plan, reformulation.encoding);
  return writer;
}

async function solveJobShop(model: ModelData, session: Session, start?: readonly number[]): Promise<Result> {
  if (session.settings.checkpoint ?? session.settings.resume) {
    throw new InputError(
      "the search for a makespan has no checkpoints; save the result, and give it as the next start",
    );
  }
  const { searchJobShop } = await import("./makespan.js");
  return resultOf(model, await searchJobShop(model, session, start), session);
}
