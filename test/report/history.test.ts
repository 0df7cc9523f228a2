import { expect, test } from "vitest";
import { History } from "../../src/report/history.js";

test("a long run is thinned evenly, and keeps its first and last state", () => {
  const history = new History();
  for (let nodes = 0; nodes <= 50_000; nodes++) {
    history.add({ seconds: nodes / 5, nodes, open: 1, objective: null, bound: 1, gap: null });
  }
  const counts = history.points.map(({ nodes }) => nodes);
  expect([counts[0], counts.at(-1)]).toEqual([0, 50_000]);
  expect(counts.length).toBeLessThan(2000);
  expect(Math.max(...counts.slice(1).map((count, at) => count - counts[at]))).toBeLessThan(500);
});
