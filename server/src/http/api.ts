/** The types that routes share. */

import type { IncomingMessage, ServerResponse } from "node:http";
import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import type { FastifyBaseLogger, FastifyInstance, FastifyRequest, RawServerDefault } from "fastify";
import type { UserRow } from "../store/users.js";

export type Api = FastifyInstance<
  RawServerDefault,
  IncomingMessage,
  ServerResponse,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

/** Who may call a route. `account` admits any valid token, also that of a user who is pending or suspended. */
export type Access = "public" | "account" | "member" | "admin" | "owner";

declare module "fastify" {
  interface FastifyContextConfig {
    /** `member` unless the route says otherwise. */
    access?: Access;
    /** It tries or sets a password, so it has a far lower rate. */
    isPassword?: boolean;
    /** It streams its body and limits it itself. */
    isUpload?: boolean;
  }
  interface FastifyRequest {
    /** Set on every route that is not public. */
    user: UserRow;
  }
}

export function bearerOf({ headers }: FastifyRequest): string {
  return /^Bearer +([\w.~+/=-]{1,200})$/i.exec(headers.authorization ?? "")?.[1] ?? "";
}
