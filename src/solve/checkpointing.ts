/** Saves a solve as it runs, and puts a saved one back: `--checkpoint` and `--resume`. */

import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { now } from "../../core/clock.js";
import type { MaxCut } from "../../core/maxcut.js";
import { type Spins, sumAt } from "../../core/terms.js";
import {
  type Checkpoint,
  fingerprintOf,
  type ProvenState,
  readCheckpoint,
  type SavedPenalties,
  writeCheckpoint,
} from "../checkpoint/checkpoint.js";
import { isCheckpointFile } from "../checkpoint/file.js";
import type { ModelData } from "../model/data.js";
import { InputError, OutputError, printable, systemCause } from "../model/errors.js";
import { formatExact } from "../model/exact.js";
import { interpret, LITERAL } from "../model/interpret.js";
import { isBounded, isPlain, quadraticForm } from "../model/quadratic-form.js";
import type { Control, SearchResult } from "../parallel/control.js";
import type { Reduced } from "../presolve/reduced.js";
import type { ProofMark, ProofWriter } from "../proof/writer.js";
import { type Encoding, encode } from "../reformulate/encode.js";
import type { LedgerState } from "../search/ledger.js";
import type { PartResults } from "./part-results.js";
import type { Session } from "./session.js";
import { cutoffOf } from "./status.js";

/** However short the interval, this many times as long is spent on searching as on saving. */
const SEARCH_PER_SAVE = 4;

export class Checkpointing {
  /** From the checkpoint that is resumed, and later from this run. */
  reduced?: Reduced;
  mark?: ProofMark;
  /** If the search is of the model's penalty form. */
  penalties?: SavedPenalties;
  /** Of the latest attempt to write. */
  failure?: OutputError;
  /** The model in the reading that the run goes on with, and its encoding. */
  readonly model: ModelData;
  readonly encoding: Encoding;
  private readonly identity: Pick<Checkpoint, "model" | "gap" | "cutoff">;
  private readonly saved?: Checkpoint;
  private readonly searches: Map<string, LedgerState>;
  /** The searches as they were at `mark`. */
  private marked: ProvenState["searches"];
  private start?: Spins;
  private partResults?: PartResults;
  private proof?: ProofWriter;
  private due: number;

  constructor(
    model: ModelData,
    encoding: Encoding,
    private readonly session: Session,
  ) {
    const { settings } = session;
    const cutoff = cutoffOf(settings);
    this.checkTarget();
    const stored = this.load();
    const proven = settings.proof ? stored?.beforeProofFailed : undefined;
    this.saved = stored && { ...stored, ...proven };
    const fingerprint = fingerprintOf(encoding);
    const earlier = this.saved && this.saved.model !== fingerprint ? literalMatch(model, this.saved.model) : undefined;
    [this.model, this.encoding] = earlier ? [earlier.model, earlier.encoding] : [model, encoding];
    if (earlier && model.origin?.exact === false) {
      session.notice("the checkpoint was made with every digit as written, as under --exact, and so the run goes on");
    }
    this.identity = {
      model: earlier ? fingerprintOf(earlier.encoding) : fingerprint,
      gap: settings.gap,
      cutoff: cutoff === undefined ? undefined : formatExact(cutoff),
    };
    this.searches = new Map(this.saved?.searches);
    this.marked = [...this.searches];
    this.due = now() + 1000 * settings.checkpointInterval;
    if (this.saved) this.adopt(this.saved);
  }

  /** Whether an earlier run has settled which problem is searched. */
  get isResumed(): boolean {
    return this.saved !== undefined && (this.saved.reduced ?? this.saved.penalties ?? this.saved.start) !== undefined;
  }

  /** The better of this run's start and the saved one, on which closed nodes may rest. */
  betterStart({ objective }: MaxCut, given?: Spins): Spins | undefined {
    const worth = (spins?: Spins): number => (spins ? sumAt(objective, spins) : -Infinity);
    this.start = worth(given) > worth(this.saved?.start) ? given : this.saved?.start;
    return this.start;
  }

  /** Enters the saved parts in the results, and saves from those from now on. */
  watch(partResults: PartResults, proof?: ProofWriter): void {
    for (const [index, { best, bound }] of this.saved?.parts.entries() ?? []) {
      if (best) partResults.offer(index, best);
      partResults.record(index, undefined, bound);
    }
    // A presolve that was cut short is better done again than kept.
    if (this.reduced || !this.session.settings.presolve || this.session.timeLeft() > 0)
      this.reduced = partResults.reduced;
    [this.partResults, this.proof] = [partResults, proof];
  }

  /** Runs one search, from where the last of the same name was stopped. */
  async search(name: string, index: number, run: (control: Control) => Promise<SearchResult>): Promise<SearchResult> {
    const { settings, hooks } = this.session;
    const keep = (state: LedgerState): void => {
      this.searches.set(name, state);
      const mark = settings.checkpoint ? this.proof?.mark() : undefined;
      if (mark) [this.mark, this.marked] = [mark, [...this.searches]];
    };
    const checkpoint: Control["checkpoint"] = {
      isDue: () => {
        if (hooks.wantsCheckpoint?.()) this.due = 0;
        return settings.checkpoint !== undefined && now() >= this.due;
      },
      save: ({ best, ...state }, nodes) => {
        this.partResults?.record(index, best);
        keep(state);
        if (now() >= this.due) this.write(nodes);
      },
    };
    const result = await run({ resume: this.searches.get(name), checkpoint });
    if (result.stop === "complete") keep({ open: [], closedBound: result.bound, rootBound: result.rootBound });
    return result;
  }

  /** `nodes` are those of the search that is under way. A full disk is no reason to lose the run. */
  private write(nodes = 0): void {
    const { session, partResults, reduced } = this;
    const { checkpoint: path, checkpointInterval, presolve } = session.settings;
    if (!path || !partResults) return;
    const began = now();
    try {
      writeCheckpoint(path, {
        ...this.identity,
        nodes: session.nodes + nodes,
        presolve,
        reduced,
        penalties: this.penalties && { plan: this.penalties.plan, best: this.penalties.best },
        start: this.start,
        parts: reduced
          ? partResults.bounds.map((bound, index) => ({ best: partResults.best[index]?.spins, bound }))
          : [],
        searches: reduced ? [...this.searches] : [],
        ...(this.proof?.failure
          ? { beforeProofFailed: { searches: this.marked, proof: this.mark } }
          : { proof: this.mark }),
      });
      this.failure = undefined;
      if (this.due === 0) session.hooks.onStep?.(`Checkpoint written to ${printable(path)}`);
    } catch (error) {
      const cause = systemCause(error);
      this.failure = new OutputError("the checkpoint", path, cause);
      session.notice(`the checkpoint could not be written to ${printable(path)}: ${cause}`);
    }
    const ended = now();
    this.due = ended + Math.max(1000 * checkpointInterval, SEARCH_PER_SAVE * (ended - began));
  }

  /** The last checkpoint of a run. That of a finished run gives the result again at once. */
  finish(): void {
    this.due = 0;
    this.write();
  }

  private checkTarget(): void {
    const { checkpoint: path, resume } = this.session.settings;
    if (!path || !existsSync(path)) return;
    if (!statSync(path).isFile()) throw new InputError("a checkpoint needs a regular file", { file: path });
    if (!resume && isCheckpointFile(path)) {
      this.session.notice(`the checkpoint in ${printable(path)} will be replaced, as it is not resumed`);
    }
  }

  /** A job that resumes from its own checkpoint file has none on its first run. */
  private load(): Checkpoint | undefined {
    const { checkpoint, resume: file } = this.session.settings;
    if (!file) return undefined;
    try {
      const isOwn = checkpoint !== undefined && resolve(checkpoint) === resolve(file);
      if (!isOwn || statSync(file, { throwIfNoEntry: false })?.size) return readCheckpoint(file);
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`cannot read the checkpoint: ${systemCause(error)}`, { file });
    }
    this.session.hooks.onStep?.(`No checkpoint in ${printable(file)} yet: starting from the root`);
  }

  private adopt(saved: Checkpoint): void {
    const { session } = this;
    const { settings } = session;
    const fault = this.faultOf(saved);
    if (fault) throw new InputError(fault, { file: settings.resume });
    if (saved.proof && !settings.proof)
      session.notice("the checkpoint belongs to a proof, which this run does not continue");
    this.reduced = saved.reduced;
    this.penalties = saved.penalties;
    this.mark = settings.proof ? saved.proof : undefined;
    if (saved.reduced) settings.presolve = saved.presolve;
    // The result counts the nodes of all runs, and the limit those of this one.
    session.nodes = saved.nodes;
    if (settings.nodeLimit !== undefined) settings.nodeLimit += saved.nodes;
    const open = saved.searches.reduce((sum, [, state]) => sum + state.open.length, 0);
    session.hooks.onStep?.(`Resuming from ${printable(`${settings.resume}`)}: ${saved.nodes} solved, ${open} open`);
  }

  private faultOf({
    model,
    gap,
    cutoff,
    proof,
    beforeProofFailed,
    presolve,
    penalties,
  }: Checkpoint): string | undefined {
    const { identity } = this;
    const { settings, hooks } = this.session;
    if (model !== identity.model)
      return "the checkpoint is of another model, or was made with another --exact or --feasibility-tolerance";
    if (gap > identity.gap) return `the checkpoint was made with a gap of ${gap}, and cannot go on with a smaller one`;
    if (cutoff !== undefined && cutoff !== identity.cutoff)
      return `the checkpoint was made with a cutoff of ${cutoff}, and needs the same`;
    if (settings.proof && !proof && !beforeProofFailed)
      return "the checkpoint was made without a proof, so none can be written from it";
    if (hooks.heuristic && penalties)
      return "the checkpoint is of recovered constraints, which a user's heuristic needs off";
    if (hooks.heuristic && presolve) return "the checkpoint was made with presolve, which a user's heuristic needs off";
  }
}

/** The model with every digit, if that has this fingerprint. The first release also expanded ranges as they stood. */
function literalMatch(given: ModelData, fingerprint: string): { model: ModelData; encoding: Encoding } | undefined {
  if ((given.origin?.tolerance ?? 0) !== 0) return undefined;
  try {
    const model = interpret(given, LITERAL);
    const forms = [quadraticForm(model)];
    if (isPlain(model) && model.variables.every(isBounded)) forms.push({ model, auxiliaries: [] });
    const encoding = forms.map((form) => encode(model, form)).find((each) => fingerprintOf(each) === fingerprint);
    return encoding && { model, encoding };
  } catch (error) {
    // No checkpoint is of a reading that cannot be solved.
    if (!(error instanceof InputError)) throw error;
  }
}
