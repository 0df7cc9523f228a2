import { expect, test } from "vitest";
import { Queue } from "../../src/search/queue.js";

test("a queue serves the best estimate first, and once told so the largest bound", () => {
  const nodes = { a: [9, 2], b: [7, 6], c: [8, 5], d: [9, 3], e: [7, 4] };
  const queue = new Queue();
  queue.add(
    Object.entries(nodes).map(([path, [bound, estimate]]) => ({
      path,
      node: { merges: [], depth: 1, bound, estimate, seed: 0 },
    })),
  );
  expect(queue.take()?.path).toBe("b");
  queue.orderByBound();
  expect(Array.from({ length: 4 }, () => queue.take()?.path)).toEqual(["d", "a", "c", "e"]);
});
