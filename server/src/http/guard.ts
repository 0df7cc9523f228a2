/**
 * What every request passes before its body is read: where it comes from, how often, from whom, and how large it is.
 *
 * There are no cookies. The pages send a bearer token like any other client, so a browser adds nothing to a request that
 * another site makes, or that goes to another port of this machine.
 */
import rateLimit from "@fastify/rate-limit";
import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../refusal.js";
import type { Service } from "../service.js";
import type { Settings } from "../settings.js";
import { OWNER, type UserRow } from "../store/users.js";
import { type Access, type Api, bearerOf } from "./api.js";

export const LARGEST_JSON = 16_384;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i;
/** How long a client may go on sending a refused body, so that it gets to read the refusal. */
const DRAIN_MILLISECONDS = 3000;

export async function addGuard(app: Api, { settings, tokens }: Service): Promise<void> {
  await app.register(rateLimit, { global: false });
  const { rates } = settings;
  const limiters = {
    user: app.createRateLimit({ max: rates.user, timeWindow: 10_000, keyGenerator: ({ user }) => user.id }),
    visitor: app.createRateLimit({ max: rates.visitor, timeWindow: 10_000 }),
    password: app.createRateLimit({ max: rates.password, timeWindow: 60_000 }),
  };
  const count = async (kind: keyof typeof limiters, request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    const limit = await limiters[kind](request);
    if (limit.isAllowed || !limit.isExceeded) return;
    reply.header("retry-after", limit.ttlInSeconds);
    throw new Refusal(429, `too many requests; try again in ${limit.ttlInSeconds} s`);
  };

  app.decorateRequest("user");
  app.addHook("onRequest", async (request, reply) => {
    const { access = request.is404 ? "public" : "member", isPassword, isUpload } = request.routeOptions.config;
    reply.header("cache-control", "no-store");
    checkOrigin(request, settings);
    const token = bearerOf(request);
    const user = token ? await tokens.userOf(token) : undefined;
    if (user) request.user = user;
    await count(user ? "user" : "visitor", request, reply);
    checkAccess(access, user, token);
    if (isPassword) await count("password", request, reply);
    if (!isUpload && Number(request.headers["content-length"]) > LARGEST_JSON) {
      throw new Refusal(413, `this request's body may have at most ${LARGEST_JSON} bytes`);
    }
  });
  app.addHook("onResponse", async ({ raw }) => {
    if (raw.complete) return;
    raw.resume();
    setTimeout(() => raw.complete || raw.socket.destroy(), DRAIN_MILLISECONDS).unref();
  });
}

/** A foreign name that leads to loopback is another site's doing. Any port will do, for the sake of SSH tunnels. */
function checkOrigin({ headers: { host = "", origin } }: FastifyRequest, settings: Settings): void {
  const own = settings.url === undefined ? undefined : new URL(settings.url);
  const name = host.replace(/:\d+$/, "").toLowerCase();
  if (LOOPBACK.test(settings.host) && !LOOPBACK.test(name) && name !== own?.hostname) {
    throw new Refusal(403, "the server is not known by this name; behind a proxy, set url in its settings");
  }
  if (origin !== undefined && ![`http://${host}`, `https://${host}`, own?.origin].includes(origin)) {
    throw new Refusal(403, "requests from the pages of other sites are refused");
  }
}

function checkAccess(access: Access, user: UserRow | undefined, token: string): void {
  if (access === "public") return;
  if (!user)
    throw new Refusal(401, token ? "the token is not valid" : "this needs the header Authorization: Bearer TOKEN");
  if (access === "account") return;
  if (user.role === "pending") throw new Refusal(403, "your account waits for an admin's approval");
  if (user.role === "suspended") throw new Refusal(403, "your account is suspended");
  if (access === "admin" && user.role !== "admin") throw new Refusal(403, "only an admin may do this");
  if (access === "owner" && user.id !== OWNER) throw new Refusal(403, "only the server's owner may do this");
}
