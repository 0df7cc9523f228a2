/** The API's routes, drawn from its OpenAPI document. */
import { useLoad, useTitle } from "../hooks.js";
import { Alert } from "../parts/controls.js";

interface Schema {
  type?: string;
  enum?: string[];
  description?: string;
  properties?: Record<string, Schema>;
}

interface Operation {
  tags: string[];
  summary: string;
  security: unknown[];
  parameters?: { name: string; in: string; description?: string; schema: Schema }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

function fieldsOf({ properties = {} }: Schema = {}, prefix = ""): [string, Schema][] {
  return Object.entries(properties).flatMap(([name, schema]) =>
    schema.properties ? fieldsOf(schema, `${prefix}${name}.`) : [[prefix + name, schema]],
  );
}

export function ApiPage() {
  useTitle("API");
  const { data, error } = useLoad<{ paths: Record<string, Record<string, Operation>> }>("/openapi.json");
  const routes = Object.entries(data?.paths ?? {}).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );
  const curl = 'curl -H "Authorization: Bearer $TOKEN"';
  const example = [
    `${curl} --data-binary @graph.rudy "${location.origin}/api/instances?name=graph.rudy"`,
    `${curl} --json '{"instance": "ID", "options": {"timeLimit": 60}}' ${location.origin}/api/tasks`,
    `${curl} ${location.origin}/api/tasks/ID`,
  ];
  return (
    <>
      <div class="row spread">
        <h1>API</h1>
        <a class="button" href="/api/openapi.json">
          OpenAPI document
        </a>
      </div>
      <pre class="card">{example.join("\n")}</pre>
      <Alert error={error} />
      {[...new Set(routes.map(({ tags }) => tags[0]))].map((tag) => (
        <section key={tag} class="card">
          <h2>{tag}</h2>
          {routes
            .filter(({ tags }) => tags[0] === tag)
            .map((route) => (
              <Route key={route.method + route.path} {...route} />
            ))}
        </section>
      ))}
    </>
  );
}

function Route({
  method,
  path,
  summary,
  security,
  parameters = [],
  requestBody,
}: Operation & { method: string; path: string }) {
  const fields = [
    ...parameters.map(({ name, in: place, description, schema }): [string, Schema] => [
      place === "query" ? `?${name}` : `{${name}}`,
      { description, ...schema },
    ]),
    ...fieldsOf(requestBody?.content["application/json"]?.schema),
  ];
  return (
    <details class="route">
      <summary>
        <code>
          <b>{method}</b> {path}
        </code>{" "}
        {summary}
      </summary>
      <p class="muted">{security.length > 0 ? "Needs a token." : "Needs no token."}</p>
      {fields.map(([name, schema]) => (
        <p key={name}>
          <code>{name}</code> <small>{schema.enum?.join(" | ") ?? schema.type}</small> {schema.description}
        </p>
      ))}
    </details>
  );
}
