import type { Instance } from "../../src/schemas/instance.js";
import { call, openFile, query } from "../api.js";
import { date, size } from "../format.js";
import { go, useAction, useLoad, useTitle } from "../hooks.js";
import { Alert, Button, Field, Form, type Values } from "../parts/controls.js";
import { ReadingForm } from "../parts/drop-zone.js";
import { TaskForm } from "../parts/task-form.js";
import { TaskTable } from "../parts/task-table.js";

export function InstancePage({ id }: { id: string }) {
  const path = `/instances/${id}`;
  const { data: instance, error, reload } = useLoad<Instance>(path);
  const action = useAction();
  useTitle(instance?.name);
  if (!instance) return <Alert error={error} />;
  const { name, description, summary, format, bytes, createdAt, notices, sha256 } = instance;

  const remove = async (): Promise<void> => {
    if (!confirm(`Delete ${name}?`)) return;
    await call("DELETE", path);
    go("/instances");
  };
  const describe = (values: Values) => call("PATCH", path, { description: "", ...values }).then(reload);
  const readAgain = async (options: Values): Promise<void> => {
    const { url } = await call<{ url: string }>("POST", `${path}/file/link`);
    const file = await (await fetch(url)).blob();
    go(
      `/instances/${(await call<Instance>("POST", `/instances${query({ name, description, ...options })}`, file)).id}`,
    );
  };

  return (
    <>
      <div class="row spread">
        <h1>{name}</h1>
        <div class="row">
          <Button onClick={() => action.run(() => openFile(`${path}/file`))}>Download</Button>
          <Button class="danger" onClick={() => action.run(remove)}>
            Delete
          </Button>
        </div>
      </div>
      {description && <p>{description}</p>}
      <Alert error={action.error} />
      <section class="card">
        <h2>How it was read</h2>
        <p class="lead">{summary}</p>
        <p class="muted">
          Format {format} · {size(bytes)} · {date(createdAt)} ·{" "}
          <span title={sha256}>SHA-256 {sha256.slice(0, 12)}</span>
        </p>
        {notices.map((notice) => (
          <p key={notice} class="notice">
            {notice}
          </p>
        ))}
        <details>
          <summary>Not what you meant? Read a copy another way</summary>
          <ReadingForm onSubmit={readAgain} />
        </details>
        <details>
          <summary>Name and description</summary>
          <Form onSubmit={describe}>
            <div class="fields">
              <Field label="Name" name="name" defaultValue={name} maxLength={200} required />
              <Field label="Description" name="description" defaultValue={description} maxLength={2000} />
            </div>
            <button type="submit">Save</button>
          </Form>
        </details>
      </section>
      <section class="card">
        <h2>Solve it</h2>
        <TaskForm instance={instance} />
      </section>
      <TaskTable instance={id} />
    </>
  );
}
