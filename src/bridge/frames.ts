/**
 * Cuts a stream of bytes into frames. A frame is four unsigned 32-bit integers (its call, its kind, the number of its
 * doubles and the length of its text), then the doubles, and then the text, which is JSON. All are little-endian.
 */

/** A call's first frame is its request. It may then be told to stop, and be given a proposal for each question. */
const KINDS = ["request", "stop", "proposal"] as const;
const HEADER_BYTES = 16;

export interface Frame {
  readonly call: number;
  readonly kind: (typeof KINDS)[number];
  readonly doubleCount: number;
  /** The doubles and the text, in a buffer of their own, which can be moved to another thread without a copy. */
  readonly body: ArrayBuffer;
}

export function contentOf({ body, doubleCount }: Frame): { doubles: Float64Array; value: unknown } {
  const doubles = new Float64Array(body, 0, doubleCount);
  return { doubles, value: JSON.parse(Buffer.from(body, doubles.byteLength).toString()) };
}

/** Returns what takes the stream's chunks, which may end anywhere. */
export function frameReader(onFrame: (frame: Frame) => void): (chunk: Buffer) => void {
  const header = Buffer.alloc(HEADER_BYTES);
  let frame: Frame | undefined;
  let target: Uint8Array = header;
  let filled = 0;
  return (chunk) => {
    for (let at = 0; ; ) {
      const copied = chunk.copy(target, filled, at);
      at += copied;
      filled += copied;
      if (filled < target.length) return;
      if (frame) onFrame(frame);
      frame = frame ? undefined : frameFor(header);
      target = frame ? new Uint8Array(frame.body) : header;
      filled = 0;
    }
  };
}

function frameFor(header: Buffer): Frame {
  const [call, kind, doubleCount, textBytes] = [0, 4, 8, 12].map((at) => header.readUInt32LE(at));
  return { call, kind: KINDS[kind], doubleCount, body: new ArrayBuffer(8 * doubleCount + textBytes) };
}
