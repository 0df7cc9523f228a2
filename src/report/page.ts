/** The report: one page that holds its styles, scripts and data, and that its own policy forbids to load anything. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import type { ModelData } from "../model/data.js";
import type { Result } from "../solve/result.js";
import type { ChartData } from "./charts.js";
import { Html, html } from "./html.js";
import { picturesOf } from "./pictures.js";

export interface ReportData extends ChartData {
  readonly title: string;
  readonly description: string;
  /** The result's figures, each with its label. */
  readonly summary: readonly (readonly [string, string])[];
  readonly model: ModelData;
  readonly result: Result;
}

export function reportPage({ title, description, summary, model, result, history, workers }: ReportData): string {
  const own = (path: string): Html => new Html(readFileSync(join(PACKAGE_FOLDER, path), "utf8"));
  const plotter = (path: string): Html =>
    new Html(readFileSync(createRequire(import.meta.url).resolve(`uplot/${path}`), "utf8"));
  const chart = (id: string, heading: string): Html =>
    html`<section><h2>${heading}</h2><div class="chart" id="${id}"></div></section>`;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${title} - biqsolve</title>
<style>${plotter("dist/uPlot.min.css")}${own("src/report/page.css")}</style>
<h1>${title}</h1>
<p>${description}</p>
<main>
<section class="wide"><dl>${summary.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl></section>
${chart("values", "Incumbent and bound over time")}
${chart("tree", "Nodes over time")}
${chart("workers", "Nodes solved by each worker")}
${result.solution ? picturesOf(model, result.solution, result.answer) : []}
</main>
<script type="application/json" id="data">${new Html(JSON.stringify({ history, workers }))}</script>
<script>/* ${plotter("LICENSE")} */
${plotter("dist/uPlot.iife.min.js")}</script>
<script type="module">${own("dist/src/report/charts.js")}</script>
</html>
`.source;
}
