/** The HTTP server: how it checks requests, words refusals and describes itself, and its routes. */
import helmet from "@fastify/helmet";
import swagger from "@fastify/swagger";
import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import Fastify, { type FastifyError, type FastifyReply } from "fastify";
import type { TObject } from "typebox";
import { toJson } from "../json.js";
import { Refusal, warn } from "../refusal.js";
import { checker } from "../schemas/check.js";
import { Problem } from "../schemas/common.js";
import type { Service } from "../service.js";
import type { Api } from "./api.js";
import { addGuard, LARGEST_JSON } from "./guard.js";
import { accountRoutes } from "./routes/account.js";
import { adminRoutes } from "./routes/admin.js";
import { eventRoutes } from "./routes/events.js";
import { fileRoutes } from "./routes/files.js";
import { instanceRoutes } from "./routes/instances.js";
import { pageRoutes } from "./routes/pages.js";
import { passwordRoutes } from "./routes/passwords.js";
import { resultRoutes } from "./routes/results.js";
import { taskRoutes } from "./routes/tasks.js";

const SELF = ["'self'"];
const NONE = ["'none'"];
const POLICY = {
  ...{ defaultSrc: NONE, baseUri: NONE, formAction: NONE, frameAncestors: NONE },
  ...{ scriptSrc: SELF, styleSrc: SELF, imgSrc: SELF, connectSrc: SELF },
};

const REFUSAL = { description: "A refusal", content: { "application/json": { schema: Problem } } };

export async function buildApp(service: Service): Promise<Api> {
  const app = Fastify({
    bodyLimit: LARGEST_JSON,
    connectionTimeout: 60_000,
    requestTimeout: 3_600_000,
    forceCloseConnections: true,
    trustProxy: service.settings.proxy ?? false,
    frameworkErrors: (error, _, reply) => refuse(error, reply),
  }).withTypeProvider<TypeBoxTypeProvider>();

  useSchemas(app);
  app.setErrorHandler((error: FastifyError, _, reply) => refuse(error, reply));
  app.setNotFoundHandler(async () => {
    throw new Refusal(404, "there is no such route; /api/openapi.json lists them");
  });
  await app.register(helmet, { contentSecurityPolicy: { useDefaults: false, directives: POLICY }, hsts: false });
  await addGuard(app, service);
  // No change is acknowledged before it is on the disk.
  app.addHook("onSend", async ({ method }, { statusCode }) => {
    if (method !== "GET" && method !== "HEAD" && statusCode < 300) await service.store.database.durable();
  });
  await describe(app, service.version);

  const groups = [instanceRoutes, taskRoutes, eventRoutes, fileRoutes, resultRoutes, accountRoutes, pageRoutes];
  for (const add of groups) add(app, service);
  if (service.passwords) for (const add of [passwordRoutes, adminRoutes]) add(app, service, service.passwords);
  return app;
}

function useSchemas(app: Api): void {
  const parseJson = app.getDefaultJsonParser("error", "error");
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, text, done) =>
    parseJson(request, text || "{}", done),
  );
  app.setValidatorCompiler<TObject>(({ schema, httpPart }) => {
    const faultOf = checker(schema, httpPart === "body" ? "the body" : "the query");
    return (given) => {
      const value = httpPart === "body" ? (given ?? {}) : typed(schema, given);
      const fault = faultOf(value);
      return fault ? { error: new Refusal(400, fault) } : { value };
    };
  });
  app.setSerializerCompiler(() => toJson);
}

/** Reads the numbers and truth values of a query. What is neither stays text, and is refused. */
function typed({ properties }: TObject, query: Record<string, unknown>): object {
  const read = (key: string, value: unknown): unknown => {
    const { type } = (properties[key] ?? {}) as { type?: string };
    if (type === "boolean" && (value === "true" || value === "false")) return value === "true";
    return (type === "number" || type === "integer") && value !== "" && typeof value === "string"
      ? Number(value)
      : value;
  };
  return Object.fromEntries(Object.entries(query).map(([key, value]) => [key, read(key, value)]));
}

function refuse(error: FastifyError, reply: FastifyReply): void {
  const { statusCode = 500, code } = error;
  const send = (status: number, body: object) => void reply.code(status).type("application/json").send(toJson(body));
  if (statusCode === 401) reply.header("www-authenticate", "Bearer");
  if (statusCode === 415) send(415, { error: "the body must be sent as Content-Type: application/json" });
  else if (statusCode < 500) send(statusCode, { error: error.message, ...(error instanceof Refusal && error.details) });
  else {
    warn(`${reply.request.method} ${reply.request.routeOptions.url}`, error.stack);
    if (["ENOSPC", "EDQUOT", "SQLITE_FULL"].includes(code)) send(507, { error: "the server's disk is full" });
    else send(500, { error: "the server failed; its log says why" });
  }
}

async function describe(app: Api, version: string): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "biqsolve", version, description: "Upload instances, solve them, and follow the tasks." },
      components: { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
    },
    transform: ({ schema, url, route }) => {
      const security = route.config?.access === "public" ? [] : [{ bearer: [] }];
      const response = { ...(schema.response as object), "4xx": REFUSAL };
      const body = route.config?.isUpload ? { type: "string", format: "binary" } : schema.body;
      return { url, schema: { ...schema, body, security, response } };
    },
  });
}
