import { Type } from "typebox";
import { found } from "../../refusal.js";
import { ById, closed, PAGING, type Paging, someOf } from "../../schemas/common.js";
import { PublicFileKind, PublicResult } from "../../schemas/task.js";
import type { Service } from "../../service.js";
import { csvOf, publicResultOf } from "../../tasks/public-results.js";
import type { Api } from "../api.js";
import { instanceDownload, sendFile, taskDownload } from "../send-file.js";
import { FILE } from "./files.js";

const tags = ["Public results"];
const config = { access: "public" } as const;

export function resultRoutes(app: Api, { store }: Service): void {
  const querystring = someOf(PAGING);
  const list = (paging: Paging) => {
    const { rows, total } = store.tasks.listPublished(paging);
    return { results: rows.map((task) => publicResultOf(store, task)), total };
  };

  const Listed = closed({ results: Type.Array(PublicResult), total: Type.Integer() }, "A page of the table");
  app.get(
    "/api/results",
    { config, schema: { tags, summary: "List the published results", querystring, response: { 200: Listed } } },
    async ({ query }) => list(query),
  );

  app.get(
    "/api/results.csv",
    {
      config,
      schema: { tags, summary: "The same as CSV, 1,000 by default", querystring, ...FILE, produces: ["text/csv"] },
    },
    async ({ query }, reply) =>
      reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", 'attachment; filename="results.csv"')
        .send(csvOf(list({ limit: 1000, ...query }).results)),
  );

  const params = closed({ ...ById.properties, kind: PublicFileKind });
  app.get(
    "/api/results/:id/files/:kind",
    { config, schema: { tags, summary: "Download a published instance, solution or proof", params, ...FILE } },
    async ({ params: { id, kind } }, reply) => {
      const task = found(store.tasks.published(id), "result");
      if (kind !== "instance") return sendFile(reply, taskDownload(store, task, kind));
      return sendFile(reply, instanceDownload(store, found(store.instances.get(task.instance), "instance")));
    },
  );
}
