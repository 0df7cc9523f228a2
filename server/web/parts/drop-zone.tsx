/** Uploads files that are dropped or chosen. One file leads straight to its instance. */
import { useEffect, useState } from "preact/hooks";
import type { Instance } from "../../src/schemas/instance.js";
import { ApiError, call, query } from "../api.js";
import { go, useSession } from "../hooks.js";
import { Alert, Button, Field, Form, Select, type Values } from "./controls.js";

interface Upload {
  readonly file: File;
  readonly instance?: Instance;
  readonly error?: ApiError;
}

export function DropZone({ onUploaded }: { onUploaded?: () => void }) {
  const { uploadMegabytes } = useSession().server;
  const [uploads, setUploads] = useState<Upload[]>([]);
  const [isOver, setOver] = useState(false);

  const upload = async (file: File, isAlone: boolean, options: Values = {}): Promise<void> => {
    const show = (state: Upload) => setUploads((all) => all.map((other) => (other.file === file ? state : other)));
    show({ file });
    try {
      if (file.size > uploadMegabytes * 2 ** 20)
        throw new ApiError(413, `an upload may have at most ${uploadMegabytes} MB`);
      const instance = await call<Instance>("POST", `/instances${query({ name: file.name, ...options })}`, file);
      show({ file, instance });
      if (isAlone) go(`/instances/${instance.id}`);
      else onUploaded?.();
    } catch (error) {
      show({ file, error: error as ApiError });
    }
  };
  const take = async (list: FileList | null | undefined): Promise<void> => {
    const files = [...(list ?? [])];
    setUploads(files.map((file) => ({ file })));
    for (const file of files) await upload(file, files.length === 1);
  };

  // The whole window takes a drop, or the browser would leave the page to show the file.
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") take(event.dataTransfer?.files);
    };
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => {
      for (const type of types) removeEventListener(type, onDrag);
    };
  }, []);

  return (
    <>
      <label class={`drop ${isOver ? "over" : ""}`}>
        <input
          type="file"
          multiple
          onChange={({ currentTarget }) => {
            take(currentTarget.files);
            currentTarget.value = "";
          }}
        />
        <strong>Drop a model here, or choose a file</strong>
        <span>
          Max-Cut graphs, QUBOs, Ising models, LP, MPS, QPLIB and more, also gzipped; up to {uploadMegabytes} MB
        </span>
      </label>
      {uploads.map((state) => (
        <UploadCard
          key={state.file}
          {...state}
          retry={(options) => upload(state.file, uploads.length === 1, options)}
        />
      ))}
    </>
  );
}

function UploadCard({ file, instance, error, retry }: Upload & { retry: (options: Values) => unknown }) {
  const choices = error?.choices ?? [];
  return (
    <section class="card">
      <div class="row spread">
        <strong>{instance ? <a href={`#/instances/${instance.id}`}>{file.name}</a> : file.name}</strong>
        {!error && <span class="muted">{instance?.summary ?? "Reading…"}</span>}
      </div>
      {choices.length === 0 ? <Alert error={error} /> : <p>This file fits several formats. Which is it?</p>}
      {choices.map(({ format, meaning }) => (
        <div key={format} class="choice">
          <Button onClick={() => retry({ format })}>{format}</Button>
          <span>{meaning}</span>
        </div>
      ))}
      {error?.status === 422 && (
        <details open={choices.length === 0}>
          <summary>Read it another way</summary>
          <ReadingForm onSubmit={retry} />
        </details>
      )}
    </section>
  );
}

export function ReadingForm({ onSubmit }: { onSubmit: (options: Values) => unknown }) {
  return (
    <Form onSubmit={onSubmit}>
      <div class="fields">
        <Field label="Format" name="format" placeholder="detect" hint="Such as rudy, biqmac, ising or matrix" />
        <Select label="Sense" name="sense" choices={{ "": "the file's own", min: "minimise", max: "maximise" }} />
        <Field label="Problem" name="problem" type="number" min={1} hint="If the file holds several" />
        <Field
          label="Feasibility tolerance"
          name="feasibilityTolerance"
          type="number"
          min={0}
          step="any"
          placeholder="0"
        />
      </div>
      <button type="submit">Read again</button>
    </Form>
  );
}
