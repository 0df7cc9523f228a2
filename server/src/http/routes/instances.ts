import { Type } from "typebox";
import { found, Refusal } from "../../refusal.js";
import { ById, closed, Description, Name, Nothing, PAGING, someOf } from "../../schemas/common.js";
import { Instance, Upload } from "../../schemas/instance.js";
import type { Service } from "../../service.js";
import type { InstanceRow } from "../../store/instances.js";
import type { Api } from "../api.js";

const tags = ["Instances"];

function instanceOf({ id, name, description, bytes, sha256, createdAt, options, reading }: InstanceRow): Instance {
  return { id, name, description, bytes, sha256, createdAt, options, ...reading };
}

export function instanceRoutes(app: Api, { store, uploads }: Service): void {
  const owned = (id: string, owner: string) => found(store.instances.owned(id, owner), "instance");

  app.register(async (scope: Api) => {
    // The body is the file, whatever type the client calls it.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", (_request, _payload, done) => done(null));
    scope.post(
      "/api/instances",
      {
        config: { isUpload: true },
        schema: {
          tags,
          summary: "Upload a file, which may be gzipped, and learn how it was read",
          consumes: ["application/octet-stream"],
          querystring: Upload,
          response: { 201: Instance },
        },
      },
      async ({ user, query, raw, headers }, reply) => {
        if (headers["content-type"]?.startsWith("multipart/")) {
          throw new Refusal(400, "send the file's bytes as the body, and not as a form: curl --data-binary @FILE");
        }
        // The connection is silent while the file is read.
        raw.once("end", () => raw.socket.setTimeout(0));
        const instance = await uploads.accept(user.id, query, raw, Number(headers["content-length"] ?? 0));
        return reply.code(201).send(instanceOf(instance));
      },
    );
  });

  const Listed = closed({ instances: Type.Array(Instance), total: Type.Integer() }, "A page of the list");
  app.get(
    "/api/instances",
    { schema: { tags, summary: "List your instances", querystring: someOf(PAGING), response: { 200: Listed } } },
    async ({ user, query }) => {
      const { rows, total } = store.instances.list(user.id, query);
      return { instances: rows.map(instanceOf), total };
    },
  );

  app.get(
    "/api/instances/:id",
    { schema: { tags, summary: "Get an instance", params: ById, response: { 200: Instance } } },
    async ({ user, params }) => instanceOf(owned(params.id, user.id)),
  );

  const body = someOf({ name: Name, description: Description });
  app.patch(
    "/api/instances/:id",
    { schema: { tags, summary: "Rename or describe an instance", params: ById, body, response: { 200: Instance } } },
    async ({ user, params, body }) => {
      store.instances.update(owned(params.id, user.id).id, body);
      return instanceOf(owned(params.id, user.id));
    },
  );

  app.delete(
    "/api/instances/:id",
    { schema: { tags, summary: "Delete an instance that has no tasks", params: ById, response: { 204: Nothing } } },
    async ({ user, params }, reply) => {
      await uploads.delete(owned(params.id, user.id));
      return reply.code(204).send(null);
    },
  );
}
