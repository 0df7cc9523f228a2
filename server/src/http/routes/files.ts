/** Private files. A browser cannot add a token to a link that it follows, so it asks for a link that needs none. */
import { randomBytes } from "node:crypto";
import { Type } from "typebox";
import { found } from "../../refusal.js";
import { ById, closed } from "../../schemas/common.js";
import { FileKind } from "../../schemas/task.js";
import type { Service } from "../../service.js";
import type { Api } from "../api.js";
import { type Download, instanceDownload, sendFile, taskDownload } from "../send-file.js";

const LINK_MILLISECONDS = 60_000;

const tags = ["Files"];
const ByKind = closed({ ...ById.properties, kind: FileKind });
const LINK = { 201: closed({ url: Type.String() }, "A path that gives the file for a minute, with no token") };
export const FILE = {
  produces: ["application/octet-stream"],
  response: { 200: Type.Unknown({ description: "The file" }) },
};

export function fileRoutes(app: Api, { store, tasks }: Service): void {
  const ofInstance = (id: string, owner: string): Download =>
    instanceDownload(store, found(store.instances.owned(id, owner), "instance"));
  const ofTask = ({ id, kind }: { id: string; kind: FileKind }, owner: string): Download => {
    const task = found(store.tasks.owned(id, owner), "task");
    return taskDownload(
      store,
      task,
      found(
        tasks.summaryOf(task).files.find((held) => held === kind),
        "file",
      ),
    );
  };
  const links = new Map<string, Download>();
  const linkTo = (download: Download): { url: string } => {
    const id = randomBytes(24).toString("hex");
    links.set(id, download);
    setTimeout(() => links.delete(id), LINK_MILLISECONDS).unref();
    return { url: `/api/links/${id}` };
  };

  app.get(
    "/api/instances/:id/file",
    { schema: { tags, summary: "Download an instance as it was uploaded", params: ById, ...FILE } },
    async ({ user, params }, reply) => sendFile(reply, ofInstance(params.id, user.id)),
  );
  app.post(
    "/api/instances/:id/file/link",
    { schema: { tags, summary: "Make a link to an instance's file", params: ById, response: LINK } },
    async ({ user, params }, reply) => reply.code(201).send(linkTo(ofInstance(params.id, user.id))),
  );
  app.get(
    "/api/tasks/:id/files/:kind",
    { schema: { tags, summary: "Download one of a task's files", params: ByKind, ...FILE } },
    async ({ user, params }, reply) => sendFile(reply, ofTask(params, user.id)),
  );
  app.post(
    "/api/tasks/:id/files/:kind/link",
    { schema: { tags, summary: "Make a link to one of a task's files", params: ByKind, response: LINK } },
    async ({ user, params }, reply) => reply.code(201).send(linkTo(ofTask(params, user.id))),
  );
  app.get(
    "/api/links/:id",
    { config: { access: "public" }, schema: { tags, summary: "Follow such a link", params: ById, ...FILE } },
    async ({ params }, reply) => sendFile(reply, found(links.get(params.id), "link, or it has expired")),
  );
}
