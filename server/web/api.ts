/** The pages' client of the API. The token is kept in the origin's storage, which other ports and sites cannot read. */

const KEY = "biqsolve-token";

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly choices: { format: string; meaning: string }[] = [],
  ) {
    super(message);
  }
}

export const hasToken = (): boolean => localStorage.getItem(KEY) !== null;

export function setToken(token: string | null): void {
  if (token === null) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, token);
  dispatchEvent(new Event("token"));
}

/** Takes the token out of the address that the server printed. Only the owner's is taken, so no link signs one in as another user. */
export async function adoptToken(): Promise<void> {
  const token = new URLSearchParams(location.search).get("token");
  if (token === null) return;
  history.replaceState(null, "", `/${location.hash}`);
  const account = await fetch("/api/account", { headers: { authorization: `Bearer ${token}` } })
    .then((response) => response.json())
    .catch(() => undefined);
  if (account?.id === "owner") setToken(token);
}

async function send(path: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  if (hasToken()) headers.set("authorization", `Bearer ${localStorage.getItem(KEY)}`);
  const response = await fetch(`/api${path}`, { ...init, headers }).catch(() => {
    throw new ApiError(0, "the server cannot be reached");
  });
  if (response.ok) return response;
  if (response.status === 401 && hasToken() && !path.startsWith("/auth/")) setToken(null);
  const { error, choices } = await response.json().catch(() => ({ error: `the server answered ${response.status}` }));
  throw new ApiError(response.status, error, choices);
}

export async function call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  const content =
    body instanceof Blob
      ? { body, headers: { "content-type": "application/octet-stream" } }
      : body && { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  const response = await send(path, { method, ...content });
  return response.status === 204 ? (undefined as Answer) : response.json();
}

/** `EventSource` cannot send a token, so the stream is read here. It resolves when the stream ends. */
export async function follow<Data>(path: string, signal: AbortSignal, onData: (data: Data) => void): Promise<void> {
  const reader = (await send(path, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const events = (rest + chunk.value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) if (event.startsWith("data: ")) onData(JSON.parse(event.slice(6)));
  }
}

/** Saves a private file, or shows it in a new tab. */
export async function openFile(path: string, isShown = false): Promise<void> {
  const { url } = await call<{ url: string }>("POST", `${path}/link`);
  const link = document.createElement("a");
  Object.assign(link, isShown ? { href: url, target: "_blank", rel: "noopener" } : { href: url, download: "" });
  link.click();
}

export function query(values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== "");
  return `?${new URLSearchParams(given.map(([key, value]) => [key, `${value}`]))}`;
}
