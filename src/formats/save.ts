/**
 * Writes a file whole or not at all: the text goes to a scratch file beside it, which takes its place only when
 * complete, so that a failed run leaves what was there before.
 */
import { randomUUID } from "node:crypto";
import { access, constants, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { OutputError, systemCause } from "../model/errors.js";

type Blocks = Iterable<Buffer> | AsyncIterable<Buffer>;

const BLOCK = 2 ** 16;

/** `path` may be "-" for standard output. A name that ends in `.gz` is compressed. `what` is for messages. */
export async function saveFile(path: string, chunks: Iterable<string>, what = "the model"): Promise<void> {
  const blocks = inBlocks(typeof chunks === "string" ? [chunks] : chunks);
  try {
    await (path === "-" ? print(blocks) : store(path, /\.gz$/i.test(path) ? packed(blocks) : blocks));
  } catch (error) {
    throw new OutputError(what, path === "-" ? "standard output" : path, systemCause(error));
  }
}

function* inBlocks(chunks: Iterable<string>): Generator<Buffer> {
  let block = "";
  for (const chunk of chunks) {
    block += chunk;
    if (block.length < BLOCK) continue;
    yield Buffer.from(block);
    block = "";
  }
  yield Buffer.from(block);
}

async function* packed(blocks: Iterable<Buffer>): AsyncGenerator<Buffer> {
  const gzip = createGzip();
  yield* Readable.from(blocks)
    .on("error", (error) => gzip.destroy(error))
    .pipe(gzip);
}

/** A reader that has seen enough, such as `head`, is no failure. */
async function print(blocks: Iterable<Buffer>): Promise<void> {
  const seenByCallback = (): void => {};
  process.stdout.once("error", seenByCallback);
  for (const block of blocks) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(block, done),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw error;
  }
  process.stdout.off("error", seenByCallback);
}

/** A link is followed, a file keeps its permissions, and a device or a pipe is written in place. */
async function store(path: string, blocks: Blocks): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return write(path, blocks);
  const target = existing ? await realpath(path) : path;
  if (existing) await access(target, constants.W_OK);
  const scratch = join(dirname(target), `.biqsolve-${randomUUID()}.part`);
  try {
    await write(scratch, blocks, existing?.mode);
    await rename(scratch, target);
  } catch (error) {
    await rm(scratch, { force: true }).catch(() => {});
    throw error;
  }
}

async function write(path: string, blocks: Blocks, mode?: number): Promise<void> {
  const handle = await open(path, "w", mode);
  try {
    if (mode !== undefined) await handle.chmod(mode);
    for await (const block of blocks) await handle.appendFile(block);
    if ((await handle.stat()).isFile()) await handle.datasync();
  } finally {
    await handle.close();
  }
}
