/** Admins manage accounts and the public table. They do not see other users' instances or tasks. */
import { Type } from "typebox";
import type { Passwords } from "../../accounts/passwords.js";
import { found, Refusal } from "../../refusal.js";
import { Account, Limits, Role } from "../../schemas/account.js";
import { ById, closed, Nothing, someOf } from "../../schemas/common.js";
import type { Service } from "../../service.js";
import { OWNER } from "../../store/users.js";
import type { Api } from "../api.js";
import { resetLink } from "./passwords.js";

const tags = ["Administration"];
const config = { access: "admin" } as const;

export function adminRoutes(app: Api, service: Service, passwords: Passwords): void {
  const { store, quotas, tasks, scheduler } = service;
  const registered = (id: string) => {
    if (id === OWNER) throw new Refusal(403, "the owner's account cannot be changed");
    return found(store.users.get(id), "user");
  };

  const Listed = closed({ users: Type.Array(Account) }, "All users");
  app.get(
    "/api/users",
    { config, schema: { tags, summary: "List the users", response: { 200: Listed } } },
    async () => ({
      users: store.users.list().map((user) => quotas.accountOf(user)),
    }),
  );

  const summary = "Set a user's role, or replace the user's own limits; suspending cancels the user's tasks";
  const body = someOf({ role: Role, limits: Limits });
  app.patch(
    "/api/users/:id",
    { config, schema: { tags, summary, params: ById, body, response: { 200: Account } } },
    async ({ params: { id }, body }) => {
      const user = { ...registered(id), ...body };
      store.database.transaction(() => {
        store.users.update(id, body);
        if (user.role === "member" || user.role === "admin") return;
        for (const task of store.tasks.underWay(id)) tasks.cancel(task);
      });
      scheduler.wake();
      return quotas.accountOf(user);
    },
  );

  app.delete(
    "/api/users/:id",
    {
      config,
      schema: {
        tags,
        summary: "Delete a suspended or pending user, with all data",
        params: ById,
        response: { 204: Nothing },
      },
    },
    async ({ params }, reply) => {
      const { id, role } = registered(params.id);
      if (role === "member" || role === "admin") throw new Refusal(409, "suspend the user first");
      if (quotas.usageOf(id).cores > 0) throw new Refusal(409, "the user's jobs have yet to stop");
      await store.deleteUser(id);
      return reply.code(204).send(null);
    },
  );

  // Such a link opens the account, so only the owner, who can read the data folder anyway, may make one.
  const Link = closed({ url: Type.String() }, "A link that sets the password once, within an hour");
  app.post(
    "/api/users/:id/reset",
    {
      config: { access: "owner" },
      schema: { tags, summary: "Make a reset link for a user (owner only)", params: ById, response: { 201: Link } },
    },
    async ({ params }, reply) => {
      const token = found(await passwords.resetToken(registered(params.id).email), "user");
      return reply.code(201).send({ url: resetLink(service.address, token) });
    },
  );

  app.delete(
    "/api/results/:id",
    {
      config,
      schema: { tags, summary: "Take a result off the public table", params: ById, response: { 204: Nothing } },
    },
    async ({ params }, reply) => {
      store.tasks.update(found(store.tasks.published(params.id), "result").id, { published: false });
      return reply.code(204).send(null);
    },
  );
}
