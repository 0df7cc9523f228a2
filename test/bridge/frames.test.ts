import fc from "fast-check";
import { expect, test } from "vitest";
import { contentOf, frameReader } from "../../src/bridge/frames.js";

const KINDS = ["request", "stop", "proposal"] as const;
const frame = fc.record({
  call: fc.nat(),
  kind: fc.constantFrom(...KINDS),
  doubles: fc.array(fc.double({ noNaN: true })),
  value: fc.fullUnicodeString(),
});

test("frames come out as they went in, wherever the stream is cut", () => {
  fc.assert(
    fc.property(fc.array(frame), fc.integer({ min: 1, max: 200 }), (frames, chunkBytes) => {
      const stream = Buffer.concat(
        frames.flatMap(({ call, kind, doubles, value }) => {
          const text = Buffer.from(JSON.stringify(value));
          const header = Uint32Array.of(call, KINDS.indexOf(kind), doubles.length, text.length);
          return [Buffer.from(header.buffer), Buffer.from(Float64Array.from(doubles).buffer), text];
        }),
      );
      const read: unknown[] = [];
      const take = frameReader((one) => {
        const { doubles, value } = contentOf(one);
        read.push({ call: one.call, kind: one.kind, doubles: [...doubles], value });
      });
      for (let at = 0; at < stream.length; at += chunkBytes) take(stream.subarray(at, at + chunkBytes));
      expect(read).toEqual(frames);
    }),
  );
});
