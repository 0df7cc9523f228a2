/** The options of a new task, and of one that is continued. */
import { useState } from "preact/hooks";
import type { Instance } from "../../src/schemas/instance.js";
import type { FurtherOptions, Options } from "../../src/schemas/options.js";
import type { Task } from "../../src/schemas/task.js";
import { call } from "../api.js";
import { go, useSession } from "../hooks.js";
import { Check, Field, Form, numberOf, Select, type Values } from "./controls.js";

const SWITCHES = {
  presolve: "Presolve",
  heuristics: "Heuristics",
  cuts: "Cuts",
  enumeration: "Enumerate small nodes",
  recovery: "Recover penalty constraints",
};
const named = (...names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

function resourcesOf({ timeLimit, threads, ranks, memory }: Values): FurtherOptions {
  return {
    timeLimit: numberOf(timeLimit),
    threads: numberOf(threads),
    ranks: numberOf(ranks),
    memory: numberOf(memory),
  };
}

function searchOf(values: Values): object {
  const { proof, gap, cutoff, nodeLimit, bound, branching } = values;
  const off = Object.keys(SWITCHES).flatMap((key) => (values[key] ? [] : [[key, false]]));
  const limits = { gap: gap && Number(gap) / 100, cutoff: numberOf(cutoff), nodeLimit: numberOf(nodeLimit) };
  return { proof: proof && true, ...limits, bound, branching, ...Object.fromEntries(off) };
}

/** Empty fields keep the values of `options`, or take the server's defaults. */
function Resources({ options }: { options: Options }) {
  const { server, account } = useSession();
  const { time, cores } = account?.limits ?? {};
  const most = Math.min(cores ?? 1024, server.cores ?? 1024);
  const seconds = options.timeLimit ?? Math.min(options.method === "heuristic" ? 10 : 3600, time ?? Infinity);
  const field = (label: string, name: string, fallback: number | string, more: object) => (
    <Field label={label} name={name} type="number" placeholder={`${fallback}`} min={1} {...more} />
  );
  return (
    <>
      {field("Time limit (s)", "timeLimit", seconds, { min: 0, max: time, step: "any" })}
      {field(most < 1024 ? `Threads (of ${most})` : "Threads", "threads", options.threads ?? 1, { max: most })}
      {server.executor === "slurm" && options.method === "solve" && field("MPI ranks", "ranks", options.ranks ?? 1, {})}
      {field("Memory (MB)", "memory", options.memory ?? "default", { min: 128 })}
    </>
  );
}

export function TaskForm({ instance }: { instance: Instance }) {
  const { server, account } = useSession();
  const [method, setMethod] = useState<Options["method"]>("solve");
  const isExact = method === "solve";
  const canNotify = server.email && !!account?.email;

  const submit = async (values: Values): Promise<void> => {
    const options = { method, ...resourcesOf(values), seed: numberOf(values.seed), ...(isExact && searchOf(values)) };
    const { id } = await call<Task>("POST", "/tasks", {
      ...{ instance: instance.id, name: values.name, options, published: !!values.published, start: !values.draft },
      notify: !canNotify || !!values.notify,
      startAt: values.draft ? undefined : values.startAt && new Date(values.startAt).toISOString(),
    });
    go(`/tasks/${id}`);
  };

  return (
    <Form onSubmit={submit}>
      <div class="fields">
        <Select
          label="Method"
          name="method"
          choices={{ solve: "Prove the optimum", heuristic: "Heuristic only" }}
          onChange={(value) => setMethod(value as Options["method"])}
        />
        <Resources options={{ method }} />
      </div>
      {isExact && (
        <Check name="proof" label="Write and verify a proof" hint="in exact arithmetic; turns presolve off" />
      )}
      <Check
        name="published"
        label="Publish the result"
        hint="everyone can then download the instance and the solution"
      />
      {canNotify && <Check name="notify" label="Email me when it ends" defaultChecked />}
      <details>
        <summary>More options</summary>
        <div class="fields">
          <Field label="Task name" name="name" placeholder={instance.name} maxLength={200} />
          <Field label="Start at" name="startAt" type="datetime-local" />
          <Field label="Seed" name="seed" type="number" min={0} placeholder="0" />
        </div>
        {isExact && (
          <>
            <div class="fields">
              <Field label="Gap (%)" name="gap" type="number" min={0} step="any" placeholder="0" />
              <Field label="Node limit" name="nodeLimit" type="number" min={0} />
              <Field label="Cutoff" name="cutoff" type="number" step="any" />
              <Select
                label="Bound"
                name="bound"
                choices={{ "": "auto", ...named("low-rank", "bundle", "quasi-newton", "linear") }}
              />
              <Select
                label="Branching"
                name="branching"
                choices={{ "": "pair", ...named("most-fractional", "least-fractional", "closest-to-one") }}
              />
            </div>
            <div class="row">
              {Object.entries(SWITCHES).map(([name, label]) => (
                <Check key={name} name={name} label={label} defaultChecked />
              ))}
            </div>
          </>
        )}
      </details>
      <div class="row">
        <button type="submit" class="primary">
          Start
        </button>
        <button type="submit" name="draft" value="yes">
          Save as draft
        </button>
      </div>
    </Form>
  );
}

export function ContinueForm({ task, onContinued }: { task: Task; onContinued: () => void }) {
  const submit = async (values: Values): Promise<void> => {
    const options = { ...resourcesOf(values), nodeLimit: numberOf(values.nodeLimit) ?? null };
    await call("POST", `/tasks/${task.id}/continue`, { options });
    onContinued();
  };
  return (
    <Form onSubmit={submit}>
      <div class="fields">
        <Resources options={task.options} />
        {task.options.nodeLimit !== undefined && (
          <Field label="Node limit" name="nodeLimit" type="number" min={0} placeholder="none" />
        )}
      </div>
      <button type="submit" class="primary">
        Continue
      </button>
    </Form>
  );
}
