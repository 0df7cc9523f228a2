/** The incumbent and the bound over time, with the gap between them shaded. */
import { useEffect, useRef, useState } from "preact/hooks";
import Plot from "uplot";
import type { Progress } from "../../src/schemas/task.js";
import { duration, figure } from "../format.js";
import { Check } from "./controls.js";

const HEIGHT = 320;

/** The first bounds are far off and would flatten the rest, so the view leaves out those over five times the later spread. */
function closeRange(history: readonly Progress[]): [number, number] | undefined {
  const figuresOf = (points: readonly Progress[]) =>
    points.flatMap(({ objective, bound }) => [objective, bound]).filter((value) => value !== null);
  const first = history.findIndex(({ nodes }) => nodes > 0);
  const later = figuresOf(history.slice(first < 0 ? Math.floor(history.length / 2) : first));
  const [low, high] = [Math.min(...later), Math.max(...later)];
  if (!(low < high)) return undefined;
  const near = figuresOf(history).filter((value) => Math.max(high - value, value - low) <= 5 * (high - low));
  return [Math.min(...near), Math.max(...near)];
}

export function Chart({ history }: { history: readonly Progress[] }) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<Plot>();
  const view = useRef<[number, number]>();
  const [isWhole, setWhole] = useState(false);

  useEffect(() => {
    const element = box.current as HTMLDivElement;
    const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(`--${name}`);
    const line = (label: string, name: string): Plot.Series => ({
      label,
      stroke: colour(name),
      width: 2.5,
      paths: Plot.paths.stepped?.({ align: 1 }),
      points: { show: (self) => self.data[0].length < 3 },
      value: (_, value) => figure(value),
    });
    const axis = { stroke: colour("muted"), grid: { stroke: colour("line"), width: 1 }, ticks: { show: false } };
    const range = (_: Plot, least: number, most: number): [number, number] => {
      const [low, high] = view.current ?? [least ?? 0, most ?? 1];
      const margin = (high - low) * 0.08 || 1;
      return [low - margin, high + margin];
    };
    const labels = (ticks: number[]) => ticks.map((tick) => figure(Number(tick.toPrecision(12))));
    const chart = new Plot(
      {
        width: element.clientWidth,
        height: HEIGHT,
        scales: { x: { time: false, range: (_, __, most) => [0, most || 1] }, y: { range } },
        cursor: { drag: { x: false, y: false }, y: false },
        series: [
          { label: "Time", value: (_, value) => duration(value ?? undefined) },
          line("Incumbent", "incumbent"),
          line("Bound", "bound"),
        ],
        bands: [
          { series: [2, 1], fill: colour("gap") },
          { series: [1, 2], fill: colour("gap") },
        ],
        axes: [
          { ...axis, space: 90, size: 30, values: (_, ticks) => ticks.map((tick) => duration(tick)) },
          {
            ...axis,
            values: (_, ticks) => labels(ticks),
            size: (_, texts) => 20 + 7 * Math.max(4, ...(texts ?? []).map((text) => text.length)),
          },
        ],
        padding: [8, 24, 0, 0],
      },
      [[], [], []],
      element,
    );
    plot.current = chart;
    const observer = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, []);

  useEffect(() => {
    view.current = isWhole ? undefined : closeRange(history);
    const column = (key: "objective" | "bound") => history.map((point) => point[key]);
    plot.current?.setData([history.map(({ seconds }) => seconds), column("objective"), column("bound")]);
  }, [history, isWhole]);

  return (
    <section class="card">
      <div class="row spread">
        <h2>Incumbent and bound</h2>
        <Check label="Whole range" checked={isWhole} onChange={() => setWhole(!isWhole)} />
      </div>
      <div class="chart" ref={box} role="img" aria-label="The incumbent and the bound over time" />
    </section>
  );
}
