import { open } from "node:fs/promises";
import { extname, join, parse } from "node:path";
import type { FastifyReply } from "fastify";
import { found } from "../refusal.js";
import type { FileKind } from "../schemas/task.js";
import { ifMissing, safeName, TASK_FILES } from "../store/files.js";
import type { InstanceRow } from "../store/instances.js";
import type { Store } from "../store/store.js";
import type { TaskRow } from "../store/tasks.js";

export interface Download {
  readonly path: string;
  readonly name: string;
  readonly kind: FileKind | "instance";
}

const TYPES: Partial<Record<Download["kind"], string>> = {
  result: "application/json",
  report: "text/html; charset=utf-8",
  solution: "text/plain; charset=utf-8",
  log: "text/plain; charset=utf-8",
};

/** The report draws with its own scripts. The sandbox gives it an origin of its own, which cannot see the pages' token. */
const SANDBOX = "sandbox allow-scripts; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

export function instanceDownload(store: Store, instance: InstanceRow): Download {
  return { path: store.instanceFile(instance), name: instance.file, kind: "instance" };
}

export function taskDownload(store: Store, task: TaskRow, kind: FileKind): Download {
  const file = TASK_FILES[kind];
  return { path: join(store.taskFolder(task.id), file), name: parse(safeName(task.name)).name + extname(file), kind };
}

/** A log may grow meanwhile, so only the bytes that were announced are sent. */
export async function sendFile(reply: FastifyReply, { path, name, kind }: Download): Promise<FastifyReply> {
  const handle = found(await open(path).catch(ifMissing), "file");
  const { size } = await handle.stat();
  const isShown = kind === "report" || kind === "log";
  reply.type(TYPES[kind] ?? "application/octet-stream").header("content-length", size);
  reply.header("content-disposition", `${isShown ? "inline" : "attachment"}; filename="${name}"`);
  if (kind === "report") reply.header("content-security-policy", SANDBOX);
  if (size > 0) return reply.send(handle.createReadStream({ end: size - 1 }));
  await handle.close();
  return reply.send(Buffer.alloc(0));
}
