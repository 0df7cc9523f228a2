/** A whole solve, in the calling thread: from a model and options to a checked result. */
import { now } from "../../core/clock.js";
import { prepareAddon } from "../../native/addon.js";
import { isFeasible, type ModelData } from "../model/data.js";
import { InputError } from "../model/errors.js";
import type { ProofMark, ProofWriter } from "../proof/writer.js";
import { type Encoding, encodeUntil } from "../reformulate/encode.js";
import type { Hooks } from "./hooks.js";
import { checkOptions } from "./option-kinds.js";
import { CLUSTER_OPTIONS, type RunOptions, type Settings, SOLVE_OPTIONS } from "./options.js";
import { checkOutputs } from "./output-paths.js";
import { requireEngine, searchModel } from "./pipeline.js";
import { startValues } from "./points.js";
import type { Result } from "./result.js";
import { Session } from "./session.js";
import { resultOf } from "./status.js";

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
  const proof = path ? await openProof(path, encoding, session, checkpointing?.mark) : undefined;
  try {
    const summary = await searchModel(model, encoding, session, { start, proof, checkpointing });
    const result = resultOf(model, summary, session);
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

/** For a model that was not encoded in time. */
export async function stoppedEarly(model: ModelData, session: Session, start?: readonly number[]): Promise<Result> {
  const { unencodedResult } = await import("./unencoded.js");
  return { ...unencodedResult(model, session.limit() ?? "time-limit", start), seconds: session.seconds };
}

async function openProof(path: string, encoding: Encoding, session: Session, mark?: ProofMark): Promise<ProofWriter> {
  const { ProofWriter } = await import("../proof/writer.js");
  const format = await requireEngine(encoding.maxcut, "and presolve is off").leafFormat();
  const tell = ({ message }: Error): void => session.notice(`${message}; the run goes on without it`);
  return mark ? ProofWriter.reopen(path, mark, format, tell) : ProofWriter.create(path, encoding, format, tell);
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
