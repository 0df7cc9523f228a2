import { useState } from "preact/hooks";
import type { Account, Token } from "../../src/schemas/account.js";
import { call, setToken } from "../api.js";
import { date, duration, size } from "../format.js";
import { useAction, useLoad, useTitle } from "../hooks.js";
import { Alert, Button, Field, Form, type Values } from "../parts/controls.js";
import { NewPassword } from "./sign-in.js";

export function AccountPage() {
  useTitle("Account");
  const { data: account, error, reload } = useLoad<Account>("/account");
  if (!account) return <Alert error={error} />;
  const { id, name, email, role, limits, usage } = account;
  const hasPassword = id !== "owner";
  const signOut = async (): Promise<void> => {
    // The token is forgotten even if the server cannot be told.
    if (hasPassword) await call("POST", "/auth/sign-out").catch(() => {});
    setToken(null);
  };
  const tiles = [
    ["Cores in use", usage.cores, limits.cores],
    ["Storage", size(usage.bytes), limits.storage && size(limits.storage * 2 ** 20)],
    ["Open tasks", usage.tasks, limits.tasks],
    ["Time for a task", limits.time ? duration(limits.time) : "no limit"],
  ];
  return (
    <>
      <div class="row spread">
        <div class="row">
          <h1>{name}</h1>
          <span class="badge">{role}</span>
          <span class="muted">{email}</span>
        </div>
        <Button onClick={signOut}>Sign out</Button>
      </div>
      <dl class="tiles">
        {tiles.map(([label, used, limit]) => (
          <div key={label} class="card">
            <dt>{label}</dt>
            <dd>
              {used} {limit && <small>of {limit}</small>}
            </dd>
          </div>
        ))}
      </dl>
      {(role === "member" || role === "admin") && <Tokens />}
      <div class="columns">
        <section class="card">
          <h2>Name</h2>
          <Form onSubmit={(values) => call("PATCH", "/account", values).then(reload)}>
            <Field
              label="Shown beside results that you publish"
              name="name"
              defaultValue={name}
              maxLength={200}
              required
            />
            <button type="submit">Save</button>
          </Form>
        </section>
        {hasPassword && <PasswordChange />}
      </div>
    </>
  );
}

function Tokens() {
  const { data, reload } = useLoad<{ tokens: Token[] }>("/tokens");
  const [secret, setSecret] = useState<string>();
  const action = useAction();
  const create = async (values: Values): Promise<void> => {
    setSecret((await call<{ token: string }>("POST", "/tokens", values)).token);
    reload();
  };
  return (
    <section class="card">
      <h2>API tokens</h2>
      <p class="muted">
        A script sends one to the <a href="#/api">API</a> as <code>Authorization: Bearer TOKEN</code>.
      </p>
      {data?.tokens.map(({ id, name, createdAt }) => (
        <div key={id} class="row spread item">
          <span>
            {name} <small>{date(createdAt)}</small>
          </span>
          <Button class="danger small" onClick={() => action.run(() => call("DELETE", `/tokens/${id}`).then(reload))}>
            Revoke
          </Button>
        </div>
      ))}
      <Alert error={action.error} />
      {secret && (
        <p class="proven">
          Copy it now, as it is not shown again: <code>{secret}</code>
        </p>
      )}
      <Form onSubmit={create}>
        <div class="row">
          <input name="name" aria-label="The token's name" placeholder="What it is for" maxLength={200} required />
          <button type="submit">Make a token</button>
        </div>
      </Form>
    </section>
  );
}

function PasswordChange() {
  const [isChanged, setChanged] = useState(false);
  const change = async (values: Values): Promise<void> => {
    setToken((await call<{ token: string }>("POST", "/auth/password", values)).token);
    setChanged(true);
  };
  return (
    <section class="card">
      <h2>Password</h2>
      <Form onSubmit={change}>
        <div class="fields">
          <Field label="Current password" name="current" type="password" autocomplete="current-password" required />
          <NewPassword label="New password" />
        </div>
        <button type="submit">Change</button>
        {isChanged && <p class="proven">Changed. Your other sessions have ended.</p>}
      </Form>
    </section>
  );
}
