/** Registration and signing in, which exist only with accounts. */
import { Type } from "typebox";
import type { Passwords } from "../../accounts/passwords.js";
import { Refusal } from "../../refusal.js";
import { Password, Session } from "../../schemas/account.js";
import { closed, Email, Name, Nothing } from "../../schemas/common.js";
import type { Service } from "../../service.js";
import { type Api, bearerOf } from "../api.js";

const tags = ["Signing in"];
const config = { access: "public", isPassword: true } as const;
const Tried = Type.String({ maxLength: 128 });

export const resetLink = (address: string, token: string): string => `${address}/#/reset/${token}`;

export function passwordRoutes(app: Api, service: Service, passwords: Passwords): void {
  const { settings, store, mailer } = service;

  const newcomer = closed({ name: Name, email: Email, password: Password });
  app.post(
    "/api/auth/register",
    { config, schema: { tags, summary: "Register", body: newcomer, response: { 201: Session } } },
    async ({ body }, reply) => {
      if (settings.registration === "closed") throw new Refusal(403, "registration is closed");
      const { user, token } = await passwords.register(body);
      if (settings.registration === "open") store.users.update(user, { role: "member" });
      return reply.code(201).send({ token });
    },
  );

  const credentials = closed({ email: Email, password: Tried });
  app.post(
    "/api/auth/sign-in",
    { config, schema: { tags, summary: "Sign in", body: credentials, response: { 200: Session } } },
    async ({ body }) => ({ token: await passwords.signIn(body) }),
  );

  app.post(
    "/api/auth/sign-out",
    { config: { access: "account" }, schema: { tags, summary: "End this session", response: { 204: Nothing } } },
    async (request, reply) => {
      await passwords.signOut(bearerOf(request));
      return reply.code(204).send(null);
    },
  );

  const change = closed({ current: Tried, password: Password });
  app.post(
    "/api/auth/password",
    {
      config: { access: "account", isPassword: true },
      schema: { tags, summary: "Change your password, and end all sessions", body: change, response: { 200: Session } },
    },
    async (request) => ({
      token: await passwords.change(bearerOf(request), request.body.current, request.body.password),
    }),
  );

  app.post(
    "/api/auth/forgot",
    {
      config,
      schema: {
        tags,
        summary: "Ask for a reset link by email",
        body: closed({ email: Email }),
        response: { 204: Nothing },
      },
    },
    async ({ body: { email } }, reply) => {
      if (!mailer) throw new Refusal(409, "this server sends no email; ask its owner for a reset link");
      const token = await passwords.resetToken(email);
      if (token) {
        const text = "To choose a new password, open this link within an hour. If you did not ask for it, do nothing.";
        mailer.send(email, "[biqsolve] A new password", `${text}\n\n${resetLink(service.address, token)}\n`);
      }
      return reply.code(204).send(null);
    },
  );

  const reset = closed({ token: Type.String({ pattern: "^[\\w-]{1,100}$" }), password: Password });
  app.post(
    "/api/auth/reset",
    {
      config,
      schema: { tags, summary: "Set a password with a reset link's token", body: reset, response: { 204: Nothing } },
    },
    async ({ body }, reply) => {
      await passwords.reset(body.token, body.password);
      return reply.code(204).send(null);
    },
  );
}
