/**
 * The script of one run of a task, for either executor: solve, check the proof, and note the exit statuses. It needs no
 * server, and holds no text that a user wrote but the model's file name, which `safeName` made.
 */

import type { FullOptions } from "../schemas/options.js";
import { JOB_FILES, TASK_FILES } from "../store/files.js";
import type { InstanceRow } from "../store/instances.js";
import { COMMAND, flagsOf, heapFlag, readFlags } from "./command.js";
import { RUN_MARK, VERIFY_MARK } from "./log.js";

export interface RunPlan {
  readonly task: string;
  readonly run: number;
  readonly instance: InstanceRow;
  /** With the time that is left for a limit. */
  readonly options: FullOptions;
  readonly hasSolution: boolean;
  readonly checkpointInterval: number;
  /** The most bytes of any one file. */
  readonly fileLimit: number;
  /** The executor's lines, and what it puts before a command that has so many ranks. */
  readonly setup: readonly string[];
  readonly launcher: (ranks: number, threads: number) => string[];
}

export const runName = (task: string, run: number): string => `${task}-${run}`;

export function jobScript(plan: RunPlan): string {
  const { task, run, instance, options, fileLimit, setup, launcher } = plan;
  const model = [`../../instances/${instance.id}/${instance.file}`, ...readFlags(instance.options)];
  const solve = [...launcher(options.ranks, options.threads), COMMAND, options.method, ...model, ...solveFlags(plan)];
  const verify = [...launcher(1, options.threads), COMMAND, "verify", ...model, TASK_FILES.proof, "--json"];
  const verifying = [
    `[ $status = 0 ] && [ ! -e ${JOB_FILES.stop} ] || exit 0`,
    `echo ${quote(VERIFY_MARK)}`,
    `${verify.map(quote).join(" ")} >${JOB_FILES.verification}`,
    `echo $? >>${JOB_FILES.statuses}`,
  ];
  return [
    "#!/usr/bin/env bash",
    `read -r run <${JOB_FILES.run} && [ "$run" = ${runName(task, run)} ] || exit 0`,
    `exec </dev/null >>${TASK_FILES.log} 2>&1`,
    "trap : TERM",
    ...setup,
    `[ ! -e ${JOB_FILES.stop} ] || exit 0`,
    `echo; echo ${quote(`${RUN_MARK} ${run}`)}`,
    `export NODE_OPTIONS=${heapFlag(options.memory)}`,
    "ulimit -c 0",
    ...(Number.isFinite(fileLimit) ? [`ulimit -f ${Math.ceil(fileLimit / 1024)}`] : []),
    `${solve.map(quote).join(" ")} >${JOB_FILES.output}`,
    "status=$?",
    `echo $status >${JOB_FILES.statuses}`,
    ...(options.proof ? verifying : []),
    "",
  ].join("\n");
}

function solveFlags({ instance, options, hasSolution, checkpointInterval }: RunPlan): string[] {
  const { method, ranks, memory, proof, ...search } = options;
  const { solution, result, report, checkpoint } = TASK_FILES;
  const hasCheckpoints = method === "solve" && instance.reading.checkpoints;
  const files = {
    output: solution,
    report: method === "solve" ? report : undefined,
    proof: proof ? TASK_FILES.proof : undefined,
    start: hasSolution && !hasCheckpoints ? result : undefined,
    ...(hasCheckpoints && { checkpoint, resume: checkpoint, checkpointInterval }),
  };
  return [...flagsOf({ ...search, ...files }), "--json", ...(ranks > 1 ? ["--mpi"] : [])];
}

function quote(word: string): string {
  return /^[\w./=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
