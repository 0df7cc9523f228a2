/** A real server in a process of its own, on loopback, and a client of its API. The tests and the benchmark use them. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Instance } from "../../src/schemas/instance.js";
import type { Options } from "../../src/schemas/options.js";
import type { NewTask, Task } from "../../src/schemas/task.js";
import { hasEnded } from "../../src/store/tasks.js";

/** npm runs the tests and the benchmark in `server/`. */
export const CHECKOUT = join(process.cwd(), "..");
export const COMMAND = join(CHECKOUT, "bin", "biqsolve.cjs");
export const PASSWORD = "a long enough password";

export const sample = (name: string): Buffer => readFileSync(join(CHECKOUT, "instances", name));

/** Asks until the answer is truthy. */
export async function until<Value>(ask: () => Value | Promise<Value>, seconds = 90): Promise<NonNullable<Value>> {
  const deadline = performance.now() + 1000 * seconds;
  for (;;) {
    const value = await ask();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`waited in vain for ${ask}`);
    await sleep(50);
  }
}

export class Client {
  constructor(
    private readonly server: { address: string },
    readonly token?: string,
  ) {}

  /** A buffer is sent as it is, and anything else as JSON. */
  fetch(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Response> {
    const isJson = body !== undefined && !Buffer.isBuffer(body);
    return fetch(this.server.address + path, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(isJson && { "content-type": "application/json" }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : (body as BodyInit | undefined),
    });
  }

  /** The request must succeed. */
  async call<Answer = Task>(method: string, path: string, body?: unknown): Promise<Answer> {
    const response = await this.fetch(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : (undefined as Answer);
  }

  /** The status and the message, as `404 there is no such task`. */
  async refusal(...request: Parameters<Client["fetch"]>): Promise<string> {
    const response = await this.fetch(...request);
    return `${response.status} ${response.ok ? await response.text() : (await response.json()).error}`;
  }

  upload(name: string, bytes: Buffer = sample(name), query = ""): Promise<Instance> {
    return this.call("POST", `/api/instances?name=${encodeURIComponent(name)}${query}`, bytes);
  }

  submit({ id }: { id: string }, options: Options = {}, more: Partial<NewTask> = {}): Promise<Task> {
    return this.call("POST", "/api/tasks", { instance: id, options, ...more });
  }

  task({ id }: { id: string }): Promise<Task> {
    return this.call("GET", `/api/tasks/${id}`);
  }

  async when(task: { id: string }, holds: (task: Task) => unknown): Promise<Task> {
    let last: Task | undefined;
    return until(async () => {
      last = await this.task(task);
      return holds(last) ? last : undefined;
    }).catch((cause) => {
      throw new Error(`waited for ${holds}, and last saw ${JSON.stringify(last)}`, { cause });
    });
  }

  ended(task: { id: string }): Promise<Task> {
    return this.when(task, hasEnded);
  }

  async solve(...request: Parameters<Client["submit"]>): Promise<Task> {
    return this.ended(await this.submit(...request));
  }

  async file({ id }: { id: string }, kind: string): Promise<string> {
    const response = await this.fetch("GET", `/api/tasks/${id}/files/${kind}`);
    if (!response.ok) throw new Error(`the ${kind} of ${id}: ${response.status}`);
    return response.text();
  }

  /** All of a task's events, once its stream has ended. */
  async events({ id }: { id: string }): Promise<Task[]> {
    const text = await (await this.fetch("GET", `/api/tasks/${id}/events`)).text();
    return [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
  }
}

export class Server {
  readonly visitor = new Client(this);
  owner = this.visitor;
  address = "";
  /** All that its processes wrote to standard error. */
  errors = "";
  private child?: ChildProcess;

  constructor(
    public settings: object = {},
    private readonly env: NodeJS.ProcessEnv = {},
    readonly data = mkdtempSync(join(tmpdir(), "biqsolve server ")),
  ) {}

  /** Rejects with what the server said, if it ends first. After the first start, the port stays the same. */
  async start(): Promise<this> {
    const rates = { user: 1e6, visitor: 1e6, password: 1e6 };
    // Jobs of low priority would hardly move on a busy machine.
    const local = { nice: 0, ...(this.settings as { local?: object }).local };
    writeFileSync(join(this.data, "settings.json"), JSON.stringify({ rates, ...this.settings, local }));
    const args = ["bin/serve.js", "--data", this.data, "--port", this.address ? new URL(this.address).port : "0"];
    const child = spawn(process.execPath, args, { env: { ...process.env, ...this.env } });
    this.child = child;
    child.stderr.on("data", (text) => (this.errors += text));
    const [, address, token] = await new Promise<string[]>((resolve, reject) => {
      let printed = "";
      child.stdout.on("data", (text) => {
        printed += text;
        const found = /^(http:\/\/127\.0\.0\.1:\d+)\/\?token=(\w+)\n/m.exec(printed);
        if (found) resolve(found);
      });
      child.on("close", (status) => reject(new Error(`status ${status}: ${this.errors}`)));
    });
    this.address = address;
    this.owner = new Client(this, token);
    return this;
  }

  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const { child } = this;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, "exit");
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.data, { recursive: true, force: true, maxRetries: 5 });
  }

  async register(name: string): Promise<Client> {
    const body = { name, email: `${name}@example.org`, password: PASSWORD };
    return new Client(this, (await this.visitor.call<{ token: string }>("POST", "/api/auth/register", body)).token);
  }
}
