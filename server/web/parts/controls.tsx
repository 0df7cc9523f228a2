/** The small pieces that all pages use. */
import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useId, useState } from "preact/hooks";
import { useAction } from "../hooks.js";

export function Alert({ error }: { error?: Error | string | null }) {
  if (!error) return null;
  const text = typeof error === "string" ? error : error.message;
  return (
    <p class="alert" role="alert">
      {text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1))}
    </p>
  );
}

export function Field({ label, hint, ...input }: { label: string; hint?: string } & InputHTMLAttributes) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} {...input} />
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface SelectProps {
  label: string;
  name: string;
  /** Each value with its text. The first is the default. */
  choices: Record<string, string>;
  onChange?: (value: string) => void;
}

export function Select({ label, name, choices, onChange }: SelectProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name} onChange={(event) => onChange?.(event.currentTarget.value)}>
        {Object.entries(choices).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Check({ label, hint, ...input }: { label: string; hint?: string } & InputHTMLAttributes) {
  return (
    <label class="check">
      <input {...(input as object)} type="checkbox" />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** The fields that are filled in or ticked, and the button that was pressed. */
export type Values = Record<string, string | undefined>;

export function Form({ onSubmit, children }: { onSubmit: (values: Values) => unknown; children: ComponentChildren }) {
  const { run, error, isBusy } = useAction();
  return (
    <form
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        const filled = [...new FormData(event.currentTarget, event.submitter)].filter(([, value]) => value !== "");
        if (!isBusy) run(() => onSubmit(Object.fromEntries(filled) as Values));
      }}
    >
      {children}
      <Alert error={error} />
    </form>
  );
}

export function numberOf(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text);
}

export function Button(props: { onClick: () => unknown; class?: string; children: ComponentChildren }) {
  return <button type="button" {...props} />;
}

/** `head` names the columns. Those that begin with `#` hold figures. */
export function Table({ head, children }: { head: string[]; children: ComponentChildren }) {
  return (
    <div class="card table">
      <table>
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name} class={name.startsWith("#") ? "figure" : undefined}>
                {name.replace("#", "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

const PAGE = 25;

/** A search box and a pager, and the part of a query that they stand for. */
export function usePaging() {
  const [{ search, offset }, set] = useState({ search: "", offset: 0 });
  const box = (
    <input
      type="search"
      aria-label="Search by name"
      placeholder="Search by name"
      onInput={(event) => set({ search: event.currentTarget.value, offset: 0 })}
    />
  );
  const pager = (total: number) =>
    (total > PAGE || offset > 0) && (
      <div class="row end">
        <small>
          {Math.min(offset + 1, total)} to {Math.min(offset + PAGE, total)} of {total}
        </small>
        {offset > 0 && <Button onClick={() => set({ search, offset: offset - PAGE })}>Newer</Button>}
        {offset + PAGE < total && <Button onClick={() => set({ search, offset: offset + PAGE })}>Older</Button>}
      </div>
    );
  return { paging: { search, offset, limit: PAGE }, box, pager, rewind: () => set({ search, offset: 0 }) };
}
