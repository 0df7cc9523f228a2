import { useState } from "preact/hooks";
import type { Account } from "../../src/schemas/account.js";
import { call } from "../api.js";
import { plural, size } from "../format.js";
import { useAction, useLoad, useSession, useTitle } from "../hooks.js";
import { Alert, Button, numberOf, Table } from "../parts/controls.js";

const LIMITS = { cores: "Cores", time: "Time (s)", storage: "Storage (MB)", tasks: "Open tasks" } as const;

export function UsersPage() {
  useTitle("Users");
  const isOwner = useSession().account?.id === "owner";
  const { data, error, reload } = useLoad<{ users: Account[] }>("/users");
  const [link, setLink] = useState<{ name: string; url: string }>();
  const action = useAction();
  const change = (id: string, body: object) => action.run(() => call("PATCH", `/users/${id}`, body).then(reload));
  const reset = ({ id, name }: Account) =>
    action.run(async () => setLink({ name, ...(await call<{ url: string }>("POST", `/users/${id}/reset`)) }));
  const remove = ({ id, name }: Account) =>
    confirm(`Delete ${name}, with all instances and tasks?`) &&
    action.run(() => call("DELETE", `/users/${id}`).then(reload));
  const users = data?.users.filter(({ id }) => id !== "owner");
  return (
    <>
      <h1>Users</h1>
      <p class="muted">Changes hold at once. An empty limit is the server's, which admins are free of.</p>
      <Alert error={error ?? action.error} />
      {link && (
        <p class="proven">
          With this link, {link.name} can set a password within an hour: <code>{link.url}</code>
        </p>
      )}
      {users?.length === 0 && <p class="empty">Nobody has registered yet.</p>}
      {!!users?.length && (
        <Table head={["User", "Role", ...Object.values(LIMITS), "#In use", ""]}>
          {users.map((user) => (
            <tr key={user.id}>
              <td class="name">
                {user.name} <small>{user.email}</small>
              </td>
              <td>
                <select
                  aria-label="Role"
                  value={user.role}
                  onChange={(event) => change(user.id, { role: event.currentTarget.value })}
                >
                  {["admin", "member", "pending", "suspended"].map((role) => (
                    <option key={role}>{role}</option>
                  ))}
                </select>
              </td>
              {(Object.keys(LIMITS) as (keyof typeof LIMITS)[]).map((key) => (
                <td key={key}>
                  <input
                    type="number"
                    min={1}
                    aria-label={LIMITS[key]}
                    defaultValue={`${user.ownLimits[key] ?? ""}`}
                    placeholder={`${user.limits[key] ?? "none"}`}
                    onChange={({ currentTarget: { value } }) =>
                      change(user.id, { limits: { ...user.ownLimits, [key]: numberOf(value || undefined) } })
                    }
                  />
                </td>
              ))}
              <td class="figure">
                {plural(user.usage.cores, "core")}, {size(user.usage.bytes)}
              </td>
              <td class="links">
                {(user.role === "suspended" || user.role === "pending") && (
                  <Button class="danger small" onClick={() => remove(user)}>
                    Delete
                  </Button>
                )}
                {isOwner && (
                  <Button class="small" onClick={() => reset(user)}>
                    Reset link
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </>
  );
}
