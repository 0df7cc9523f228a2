import { describe, expect, test } from "vitest";
import type { MaxCut } from "../../core/maxcut.js";
import { l1Norm } from "../../core/terms.js";
import { separateBlocks } from "../../src/presolve/blocks.js";
import { mergeDominantEdge } from "../../src/presolve/dominant-edge.js";
import { Graph } from "../../src/presolve/graph.js";
import { removeLowDegree } from "../../src/presolve/low-degree.js";
import { reducedOf } from "../../src/presolve/reduce.js";
import { fixByRoofDuality } from "../../src/presolve/roof-fixings.js";
import { foldSubgraph } from "../../src/presolve/separators.js";
import { mergeInTriangle } from "../../src/presolve/triangle.js";
import { mergeTwins } from "../../src/presolve/twins.js";
import { WindowRule } from "../../src/presolve/window.js";
import { forAll } from "../support/random-models.js";
import { bestOf, expectEquivalent, graphs } from "./support.js";

const graphOf = ({ size, objective }: MaxCut) => new Graph(size, objective, l1Norm(objective) <= 2 ** 49);
const everywhere = (rule: (graph: Graph, vertex: number) => number) => (graph: Graph) => {
  for (let vertex = 0; vertex < graph.size; vertex++) if (graph.degree[vertex] > 0) rule(graph, vertex);
};

const RULES: Record<string, (graph: Graph) => unknown> = {
  "low degree": everywhere(removeLowDegree),
  "dominant edge": everywhere(mergeDominantEdge),
  triangle: everywhere(mergeInTriangle),
  twins: mergeTwins,
  "roof duality": (graph) => fixByRoofDuality(graph, () => true),
  blocks: separateBlocks,
  pieces: everywhere(foldSubgraph),
  "windows of 4": everywhere((graph, vertex) => new WindowRule(graph, 4).mergeAround(vertex)),
  "windows of 7": everywhere((graph, vertex) => new WindowRule(graph, 7).mergeAround(vertex)),
};

describe("a reduction keeps the optimum and maps points back", () => {
  test.each(Object.keys(RULES))("%s, alone", async (name) => {
    let applied = 0;
    await forAll(graphs, 250, (problem) => {
      const graph = graphOf(problem);
      RULES[name](graph);
      applied += Number(graph.undo.steps.length > 0);
      expectEquivalent(problem, reducedOf(problem, graph));
    });
    expect(applied).toBeGreaterThan(20);
  });

  test("after any two others", async () => {
    const rules = Object.values(RULES);
    let turn = 0;
    await forAll(graphs, 250, (problem) => {
      const graph = graphOf(problem);
      const optimum = bestOf(problem).value;
      turn++;
      for (const rule of [turn, Math.floor(turn / 9), 5 * turn + 3]) {
        rules[rule % rules.length](graph);
        expectEquivalent(problem, reducedOf(problem, graph), optimum);
      }
    });
  });
});

test("dominant edges and triangles leave nothing for the QPRO+ rules as they are printed", async () => {
  let rowsSeen = 0;
  await forAll(graphs, 400, (problem) => {
    const graph = graphOf(problem);
    for (let before = -1; before !== graph.version; ) {
      before = graph.version;
      RULES["dominant edge"](graph);
      RULES.triangle(graph);
    }
    const variables = [...graph.degree.keys()].filter((vertex) => vertex > 0 && graph.degree[vertex] > 0);
    const d = (i: number, h: number) => 4 * graph.weightBetween(i, h);
    const c = (i: number) => variables.reduce((sum, h) => sum - d(i, h) / 2, -d(i, 0) / 2);
    const L = (i: number) => variables.reduce((sum, h) => sum + Math.min(0, d(i, h)), c(i));
    const U = (i: number) => variables.reduce((sum, h) => sum + Math.max(0, d(i, h)), c(i));
    for (const i of variables) {
      rowsSeen++;
      const [Li, Ui] = [L(i), U(i)];
      expect(Li < 0 && Ui > 0).toBe(true);
      for (const h of variables) {
        const [q, Lh, Uh] = [d(i, h), L(h), U(h)];
        const opposite = (Li - q >= 0 || Lh - q >= 0) && (Ui + q <= 0 || Uh + q <= 0);
        const equal = (Ui - q <= 0 || Lh + q >= 0) && (Li + q >= 0 || Uh - q <= 0);
        if (q > 0) expect(equal || Ui + Uh - q <= 0 || Li + Lh + q >= 0).toBe(false);
        if (q < 0) expect(opposite || Uh - Li + q <= 0).toBe(false);
      }
    }
  });
  expect(rowsSeen).toBeGreaterThan(100);
});
