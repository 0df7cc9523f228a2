/** The script of the report. It runs in the browser, after uPlot, and draws the data that the page holds. */
import type UPlot from "uplot";
import type { Progress, WorkerShare } from "../solve/hooks.js";

export interface ChartData {
  readonly history: readonly Progress[];
  readonly workers: readonly WorkerShare[];
}

declare const uPlot: typeof UPlot;
declare const document: { getElementById(id: string): { textContent: string; clientWidth: number } };
declare function addEventListener(event: "resize", listener: () => void): void;

const [BLUE, ORANGE] = ["#2166ac", "#d6601d"];
const { history, workers }: ChartData = JSON.parse(document.getElementById("data").textContent);

function draw(id: string, options: Omit<UPlot.Options, "width" | "height">, data: UPlot.AlignedData): void {
  const box = document.getElementById(id);
  const size = (): { width: number; height: number } => ({ width: box.clientWidth, height: 230 });
  const chart = new uPlot({ ...size(), ...options }, data, box);
  addEventListener("resize", () => chart.setSize(size()));
}

const valueAxis: UPlot.Axis = { size: (_, labels) => 24 + 7 * Math.max(3, ...(labels ?? []).map((l) => l.length)) };
const wholeSteps = Array.from({ length: 30 }, (_, k) => [1, 2, 5][k % 3] * 10 ** Math.floor(k / 3));
const countAxis: UPlot.Axis = { ...valueAxis, incrs: wholeSteps };
const timeAxis: UPlot.Axis = { space: 60, values: (_, ticks) => ticks.map((seconds) => `${seconds} s`) };
const fromZero: UPlot.Scale = { range: (_, __, most) => [0, Math.max(1, 1.05 * most)] };

function overTime(id: string, lines: Partial<Record<keyof Progress, string>>, y: UPlot.Scale, axis: UPlot.Axis): void {
  const series = Object.values(lines).map((label, at) => ({
    label,
    stroke: [BLUE, ORANGE][at],
    width: 2,
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: history.length < 8 },
  }));
  const values = Object.keys(lines).map((key) => history.map((point) => point[key as keyof Progress]));
  const x: UPlot.Scale = { time: false, range: (_, least, most) => [least < most ? least : 0, most] };
  draw(id, { scales: { x, y }, axes: [timeAxis, axis], series: [{ label: "time" }, ...series] }, [
    history.map(({ seconds }) => seconds),
    ...values,
  ]);
}

/** The first bounds are often far off, so the scale leaves out those with many times the usual gap. */
function settledRange(): UPlot.Range.MinMax {
  const gapAt = ({ objective, bound }: Progress): number => Math.abs((bound ?? 0) - (objective ?? bound ?? 0));
  const gaps = history
    .map(gapAt)
    .filter((gap) => gap > 0)
    .sort((a, b) => a - b);
  const settled = history.filter((point) => gapAt(point) <= 4 * (gaps[gaps.length >> 1] ?? 0));
  const values = settled.flatMap(({ objective, bound }) =>
    [objective ?? [], (objective === null && gaps.length > 0 ? null : bound) ?? []].flat(),
  );
  if (values.length === 0) return [0, 1];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least || Math.abs(most) / 10 || 1) / 8;
  return [least - margin, most + margin];
}

overTime("values", { objective: "incumbent", bound: "bound" }, { range: settledRange }, valueAxis);
overTime("tree", { nodes: "solved", open: "open" }, fromZero, countAxis);
draw(
  "workers",
  {
    scales: { x: { time: false, range: [0.4, workers.length + 0.6] }, y: fromZero },
    axes: [{ incrs: wholeSteps, grid: { show: false } }, countAxis],
    series: [
      { label: "worker" },
      { label: "nodes", fill: BLUE, paths: uPlot.paths.bars?.({ size: [0.6, 80] }), points: { show: false } },
    ],
  },
  [workers.map((_, at) => at + 1), workers.map(({ nodes }) => nodes)],
);
