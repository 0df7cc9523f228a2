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

test("a queue over its budget dives, and counts a shared warm start once", () => {
  const children = (path: string, bound: number) => {
    const warm = { factor: { rank: 1, values: new Float32Array(25_000) } };
    return ["0", "1"].map((side) => ({ path: path + side, node: { merges: [], depth: path.length + 1, bound, warm } }));
  };
  const queue = new Queue(1e6);
  queue.addChildren(children("", 100));
  expect(queue.bytes).toBeLessThan(1.1e5);
  let [solved, peak] = [0, 0];
  for (let task = queue.take(); task; task = queue.take(), solved++) {
    if (task.node.depth < 10) queue.addChildren(children(task.path, task.node.bound - 1));
    peak = Math.max(peak, queue.bytes);
  }
  expect([solved, queue.bytes]).toEqual([2046, 0]);
  expect(peak).toBeLessThan(1e6 + 11 * 1.1e5);
});

test("a queue deals its best nodes in turn, up to so many bytes and down to a reserve", () => {
  const deal = (size: number, peers: number, keeps: boolean, bytes: number, reserve = 0) => {
    const queue = new Queue();
    queue.add(Array.from({ length: size }, (_, at) => ({ path: `${at}`, node: { merges: [], depth: 1, bound: -at } })));
    const hands = queue.deal(peers, { keeps, bytes, reserve });
    const kept = Array.from({ length: queue.size }, () => queue.take());
    expect(queue.bytes).toBe(0);
    return [...hands, kept].map((tasks) => tasks.map(({ path }) => path).join(""));
  };
  expect(deal(8, 2, true, Infinity)).toEqual(["03", "14", "2567"]);
  expect(deal(8, 2, true, 1)).toEqual(["0", "1", "234567"]);
  expect(deal(8, 1, true, Infinity, 4)).toEqual(["02", "134567"]);
  expect(deal(2, 2, true, Infinity)).toEqual(["0", "1", ""]);
  expect(deal(5, 2, false, Infinity)).toEqual(["02", "13", "4"]);
});
