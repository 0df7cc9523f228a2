import type { Instance } from "../../src/schemas/instance.js";
import type { FileKind, Result, Task } from "../../src/schemas/task.js";
import { call, openFile } from "../api.js";
import { date, duration, figure, percent, plural } from "../format.js";
import { go, useAction, useLoad, useTitle } from "../hooks.js";
import { StateBadge } from "../parts/badges.js";
import { Chart } from "../parts/chart.js";
import { Alert, Button, Check } from "../parts/controls.js";
import { ContinueForm } from "../parts/task-form.js";
import { hasEnded, useSeconds, useTask } from "../use-task.js";

const FILES: Record<FileKind, string> = {
  solution: "Solution",
  report: "Report",
  proof: "Proof",
  result: "Result as JSON",
  checkpoint: "Checkpoint",
  log: "Log",
};
const MOST_SHOWN = 150;

export function TaskPage({ id }: { id: string }) {
  const path = `/tasks/${id}`;
  const { task, history, error, reload } = useTask(id);
  const action = useAction();
  useTitle(task && `${task.name}: ${task.state}`);
  if (!task) return <Alert error={error} />;
  const { state, result, verification, files } = task;

  const send = (method: string, to: string, body?: object) => () =>
    action.run(() => call(method, to, body).then(reload));
  const remove = async (): Promise<void> => {
    if (!confirm(`Delete ${task.name} and its files?`)) return;
    await call("DELETE", path);
    go("/");
  };
  const isEarly = state === "queued" && task.startAt !== null && new Date(task.startAt) > new Date();
  const waiting = isEarly ? `Starts at ${date(task.startAt)}` : "Waiting for free cores";
  const note = task.note ?? (state === "queued" && waiting);

  return (
    <>
      <div class="row spread">
        <div class="row">
          <h1>{task.name}</h1>
          <StateBadge task={task} />
          {note && <span class="muted">{note}</span>}
        </div>
        <div class="row">
          {(state === "draft" || isEarly) && (
            <Button class="primary" onClick={send("POST", `${path}/start`)}>
              Start now
            </Button>
          )}
          {(state === "queued" || state === "running") && (
            <Button onClick={send("POST", `${path}/cancel`)}>Cancel</Button>
          )}
          <Button class="danger" onClick={() => action.run(remove)}>
            Delete
          </Button>
        </div>
      </div>
      <Origin task={task} />
      <Alert error={action.error ?? error ?? task.error} />
      <Figures task={task} />
      {verification && (
        <p class={verification.verified ? "proven" : "notice"}>
          <strong>{verification.verified ? "✓ Proof verified" : "The proof was not verified"}:</strong>{" "}
          {verification.message}.
        </p>
      )}
      {history.length > 0 && <Chart history={history} />}
      <div class="columns">
        {result?.solution && <Solution result={result} />}
        <section class="card">
          <h2>Files</h2>
          <div class="row">
            {(Object.keys(FILES) as FileKind[])
              .filter((kind) => files.includes(kind))
              .map((kind) => (
                <Button
                  key={kind}
                  onClick={() =>
                    action.run(() => openFile(`${path}/files/${kind}`, kind === "report" || kind === "log"))
                  }
                >
                  {FILES[kind]}
                </Button>
              ))}
          </div>
          {!hasEnded(task) && <p class="muted">The solution and the other files come when the task has ended.</p>}
          <Check
            label="Published"
            hint="everyone sees the result, with its instance, solution and proof"
            defaultChecked={task.published}
            key={task.published}
            onChange={send("PATCH", path, { published: !task.published })}
          />
        </section>
      </div>
      {task.continuable && (
        <section class="card">
          <h2>{files.includes("checkpoint") ? "Continue from the checkpoint" : "Run it again"}</h2>
          <ContinueForm task={task} onContinued={reload} />
        </section>
      )}
    </>
  );
}

function Origin({ task }: { task: Task }) {
  const { data: instance } = useLoad<Instance>(`/instances/${task.instance}`);
  const { method, timeLimit, threads = 1, ranks = 1, memory, proof, ...others } = task.options;
  const facts = [
    method === "heuristic" && "heuristic",
    `${ranks > 1 ? `${ranks} ranks of ` : ""}${plural(threads, "thread")}`,
    `limit ${duration(timeLimit)}`,
    ...Object.entries(others).map(([key, value]) => `${key} ${value}`),
    task.job && `Slurm job ${task.job}`,
    task.runs > 1 && `run ${task.runs}`,
  ];
  return (
    <p class="muted">
      <a href={`#/instances/${task.instance}`}>{instance?.summary ?? "Instance"}</a> ·{" "}
      {facts.filter(Boolean).join(" · ")}
    </p>
  );
}

function Figures({ task }: { task: Task }) {
  const { progress, result } = task;
  const tiles = [
    [
      "incumbent",
      result?.status === "optimal" ? "Optimum" : "Incumbent",
      figure(result?.exact?.objective ?? progress?.objective),
    ],
    ["bound", "Bound", figure(result?.exact?.bound ?? progress?.bound)],
    ["", "Gap", percent(progress?.gap)],
    ["", progress?.open ? `Nodes (${figure(progress.open)} open)` : "Nodes", figure(progress?.nodes)],
    ["", "Time", duration(useSeconds(task))],
  ];
  return (
    <dl class="tiles">
      {tiles.map(([kind, label, value]) => (
        <div key={label} class={`card ${kind}`}>
          <dt>{label}</dt>
          <dd class={value.length > 13 ? "long" : undefined}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function Solution({ result }: { result: Result }) {
  const values = Object.entries(result.solution ?? {});
  const set = values.filter(([, value]) => value !== 0);
  const isBinary = set.every(([, value]) => value === 1);
  const shown = set.slice(0, MOST_SHOWN).map(([name, value]) => (isBinary ? name : `${name}=${value}`));
  return (
    <section class="card">
      <h2>Solution</h2>
      <p class="muted">
        {figure(set.length)} of {plural(values.length, "variable")} {set.length === 1 ? "is" : "are"}{" "}
        {isBinary ? "1" : "not 0"}
      </p>
      <p class="values">
        {shown.join("  ")}
        {set.length > MOST_SHOWN && " …"}
      </p>
    </section>
  );
}
