/** The pages, which are the same for everyone and get all their data from the API, and the API's description. */
import { readFileSync } from "node:fs";
import { Type } from "typebox";
import type { Api } from "../api.js";

const FILES = [
  ["/", "index.html", "text/html; charset=utf-8"],
  ["/app.js", "app.js", "text/javascript; charset=utf-8"],
  ["/style.css", "style.css", "text/css; charset=utf-8"],
  ["/icon.svg", "icon.svg", "image/svg+xml"],
];
const config = { access: "public" } as const;

export function pageRoutes(app: Api): void {
  for (const [path, name, type] of FILES) {
    const content = readFileSync(new URL(`web/${name}`, import.meta.url));
    app.get(path, { config, schema: { hide: true } }, async (_, reply) => reply.type(type).send(content));
  }
  const response = { 200: Type.Unknown({ description: "An OpenAPI 3.1 document" }) };
  app.get(
    "/api/openapi.json",
    { config, schema: { tags: ["Server"], summary: "Describe this API", response } },
    async () => app.swagger(),
  );
}
