import { useState } from "preact/hooks";
import { call, setToken } from "../api.js";
import { go, useSession, useTitle } from "../hooks.js";
import { Button, Field, Form, type Values } from "../parts/controls.js";

export function NewPassword({ label }: { label: string }) {
  return (
    <Field
      label={label}
      name="password"
      type="password"
      autocomplete="new-password"
      minLength={10}
      hint="At least 10 characters"
      required
    />
  );
}

const TITLES = { "sign-in": "Sign in", register: "Register", forgot: "Send a reset link" };

export function SignInPage() {
  const { server } = useSession();
  const [mode, setMode] = useState<keyof typeof TITLES>("sign-in");
  const [isSent, setSent] = useState(false);
  useTitle(TITLES[mode]);
  if (!server.accounts) {
    return (
      <section class="card narrow">
        <h1>A token is needed</h1>
        <p>
          Open the address that the server printed when it started. It ends in <code>/?token=…</code>
        </p>
        <p>
          The <a href="#/results">public results</a> need none.
        </p>
      </section>
    );
  }
  const submit = async (values: Values): Promise<void> => {
    const session = await call<{ token: string } | undefined>("POST", `/auth/${mode}`, values);
    if (session) setToken(session.token);
    else setSent(true);
  };
  const link = (to: keyof typeof TITLES, text: string) =>
    mode !== to && (
      <Button class="link" onClick={() => setMode(to)}>
        {text}
      </Button>
    );
  return (
    <section class="card narrow">
      <h1>{TITLES[mode]}</h1>
      <p class="muted">Proven optima of Max-Cut, QUBO and constrained binary quadratic problems.</p>
      <Form key={mode} onSubmit={submit}>
        {mode === "register" && (
          <Field label="Name" name="name" hint="Shown beside results that you publish" required />
        )}
        <Field label="Email" name="email" type="email" autocomplete="email" required />
        {mode === "register" && <NewPassword label="Password" />}
        {mode === "sign-in" && (
          <Field label="Password" name="password" type="password" autocomplete="current-password" required />
        )}
        <button type="submit" class="primary">
          {TITLES[mode]}
        </button>
        {mode === "forgot" && isSent && <p class="proven">If this address has an account, a link is on its way.</p>}
      </Form>
      <div class="row spread">
        {link("sign-in", "I have an account")}
        {server.registration !== "closed" && link("register", "Create an account")}
        {link("forgot", "Forgot your password?")}
      </div>
    </section>
  );
}

export function ResetPage({ token }: { token: string }) {
  useTitle("A new password");
  const submit = async ({ password }: Values): Promise<void> => {
    await call("POST", "/auth/reset", { token, password });
    setToken(null);
    go("/");
  };
  return (
    <section class="card narrow">
      <h1>A new password</h1>
      <Form onSubmit={submit}>
        <NewPassword label="Password" />
        <button type="submit" class="primary">
          Set the password
        </button>
      </Form>
    </section>
  );
}
