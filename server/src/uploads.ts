/** Takes in instances. One is accepted only when its file is on the disk and the solver has read it. */
import { createHash } from "node:crypto";
import { mkdir, open, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import pLimit from "p-limit";
import type { Quotas } from "./accounts/quotas.js";
import { Refusal } from "./refusal.js";
import type { Upload } from "./schemas/instance.js";
import { MEGABYTE, type Settings } from "./settings.js";
import { readUpload } from "./solver/reading.js";
import { newId, now } from "./store/database.js";
import { flush, safeName } from "./store/files.js";
import { type InstanceRow, LEAST_BYTES } from "./store/instances.js";
import type { Store } from "./store/store.js";

const READERS = 2;
const MOST_AT_ONCE = 64;

export class Uploads {
  private readonly readers = pLimit(READERS);
  /** The uploads under way, whose bytes count against their owner's storage already. */
  private readonly arriving = new Set<{ owner: string; bytes: number }>();

  constructor(
    private readonly limits: Settings["uploads"],
    private readonly store: Store,
    private readonly quotas: Quotas,
  ) {}

  async accept(owner: string, upload: Upload, body: Readable, announcedBytes: number): Promise<InstanceRow> {
    const { name, description = "", ...options } = upload;
    const own = () => [...this.arriving].filter((other) => other.owner === owner);
    if (own().length >= MOST_AT_ONCE) throw new Refusal(429, `you have ${MOST_AT_ONCE} uploads under way already`);
    const [id, file, arrival] = [newId(), safeName(name), { owner, bytes: 0 }];
    const folder = this.store.instanceFolder(id);
    const reserve = (bytes: number): void => {
      const { megabytes } = this.limits;
      if (bytes > megabytes * MEGABYTE) throw new Refusal(413, `an upload may have at most ${megabytes} MB`);
      if (bytes <= arrival.bytes) return;
      arrival.bytes = bytes;
      const reserved = own().reduce((sum, other) => sum + other.bytes, 0);
      if (reserved > this.quotas.freeBytes(owner)) throw new Refusal(413, this.quotas.storageFault(owner));
    };
    this.arriving.add(arrival);
    try {
      reserve(Math.max(announcedBytes, LEAST_BYTES));
      await mkdir(folder);
      const received = await receive(body, join(folder, file), reserve);
      if (received.bytes === 0) throw new Refusal(400, "the file is empty; send its bytes as the request's body");
      const reading = await this.readers(() => readUpload(folder, file, options, this.limits));
      await flush(join(folder, file), folder, dirname(folder));
      const instance = { id, owner, name, description, file, ...received, options, reading, createdAt: now() };
      this.store.instances.insert(instance);
      return instance;
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      throw error;
    } finally {
      this.arriving.delete(arrival);
    }
  }

  async delete({ id }: InstanceRow): Promise<void> {
    const tasks = this.store.tasks.countOn(id);
    if (tasks > 0)
      throw new Refusal(409, `the instance has ${tasks === 1 ? "a task" : `${tasks} tasks`} to delete first`);
    this.store.instances.delete(id);
    await this.store.removeFolders([this.store.instanceFolder(id)]);
  }
}

/** A refusal leaves the connection whole, so that it can still be sent. */
async function receive(body: Readable, path: string, reserve: (bytes: number) => void) {
  const hash = createHash("sha256");
  const handle = await open(path, "wx");
  let bytes = 0;
  try {
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      bytes += chunk.length;
      reserve(bytes);
      hash.update(chunk);
      await handle.appendFile(chunk);
    }
  } catch (error) {
    throw body.errored ? new Refusal(400, "the upload was cut short") : error;
  } finally {
    await handle.close();
  }
  return { bytes, sha256: hash.digest("hex") };
}
