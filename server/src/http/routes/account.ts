/** What every user has, with or without accounts. */
import { Type } from "typebox";
import { found } from "../../refusal.js";
import { About, Account, Token } from "../../schemas/account.js";
import { ById, closed, Name, Nothing, someOf } from "../../schemas/common.js";
import type { Service } from "../../service.js";
import type { Api } from "../api.js";

const tags = ["Account"];

export function accountRoutes(app: Api, { settings, version, store, quotas, tokens }: Service): void {
  app.get(
    "/api/server",
    {
      config: { access: "public" },
      schema: { tags: ["Server"], summary: "Describe the server", response: { 200: About } },
    },
    async () => {
      const { accounts, registration, executor, smtp, local, uploads } = settings;
      const cores = executor === "local" ? local.cores : null;
      return { version, accounts, registration, email: !!smtp, executor, cores, uploadMegabytes: uploads.megabytes };
    },
  );

  app.get(
    "/api/account",
    {
      config: { access: "account" },
      schema: { tags, summary: "Get your role, limits and usage", response: { 200: Account } },
    },
    async ({ user }) => quotas.accountOf(user),
  );

  app.patch(
    "/api/account",
    { schema: { tags, summary: "Change your public name", body: someOf({ name: Name }), response: { 200: Account } } },
    async ({ user, body }) => {
      store.users.update(user.id, body);
      return quotas.accountOf({ ...user, ...body });
    },
  );

  const Listed = closed({ tokens: Type.Array(Token) }, "The tokens, without their secrets");
  app.get(
    "/api/tokens",
    { schema: { tags, summary: "List your API tokens", response: { 200: Listed } } },
    async ({ user }) => ({
      tokens: store.tokens.list(user.id).map(({ id, name, createdAt }) => ({ id, name, createdAt })),
    }),
  );

  const Made = closed({ ...Token.properties, token: Type.String() }, "The token, which is shown only now");
  app.post(
    "/api/tokens",
    { schema: { tags, summary: "Make an API token", body: closed({ name: Name }), response: { 201: Made } } },
    async ({ user, body }, reply) => reply.code(201).send(tokens.create(user.id, body.name)),
  );

  app.delete(
    "/api/tokens/:id",
    { schema: { tags, summary: "Revoke an API token", params: ById, response: { 204: Nothing } } },
    async ({ user, params }, reply) => {
      const own = store.tokens.list(user.id).find(({ id }) => id === params.id);
      store.tokens.delete(found(own, "token").id);
      return reply.code(204).send(null);
    },
  );
}
