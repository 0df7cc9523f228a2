/** An evaluation as text for people: a table of the samples, then the optimum and the totals. */

import { type Evaluation, type Grade, totalWeight } from "../../evaluate/grade.js";
import { printable } from "../../model/errors.js";
import { labelled, percent, within } from "./render.js";

const MOST_LISTED = 50;

export function evaluationAsText(evaluation: Evaluation): string {
  const { samples, summary } = evaluation;
  const weighted = samples.some(({ weight }) => weight !== undefined);
  const counted = weighted || samples.some(({ count }) => count !== 1);
  const rows = samples.slice(0, MOST_LISTED).map((grade, k) => {
    const { file = "", line, count, weight, objective, exact, gap } = grade;
    const alone = samples[k - 1]?.file !== file && samples[k + 1]?.file !== file;
    const place = alone
      ? file
      : line
        ? `${file}:${line}`
        : `${file} #${k + 1 - samples.findIndex((other) => other.file === file)}`;
    const shownGap = gap !== null && gap < 0 ? `-${percent(-gap)}` : percent(gap);
    return [
      place,
      ...(counted ? [`${weight === undefined ? count : Number(weight.toPrecision(6))}`] : []),
      exact ?? `${objective}`,
      shownGap,
      verdictOf(grade),
    ];
  });
  const table = [
    ["Solution", ...(counted ? [weighted ? "Weight" : "Count"] : []), "Objective", "Gap", "Verdict"],
    ...rows,
  ];
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : column === widths.length - 1 ? cell : cell.padStart(widths[column]);
  const lines = table.map((row) => printable(row.map(padded).join("  ")));
  if (samples.length > MOST_LISTED) lines.push(`and ${samples.length - MOST_LISTED} more (see --json)`);

  const share = (count: number, isAmong: (grade: Grade) => boolean): string =>
    `${count} (${percent(totalWeight(samples.filter(isAmong)) / totalWeight(samples))}${weighted ? " by weight" : ""})`;
  const totals: [string, string][] = [
    ["Samples", `${summary.samples}`],
    ["Feasible", share(summary.feasible, ({ feasible }) => feasible)],
    ["Optimal", summary.optimal === null ? "unknown" : share(summary.optimal, ({ verdict }) => verdict === "optimal")],
    ["Best", `${summary.best ?? "none"}`],
    ["Mean", summary.mean === null ? "none" : `${Number(summary.mean.toPrecision(12))}`],
  ];
  return [...lines, "", ...labelled([["Optimum", optimumOf(evaluation)], ...(summary.samples > 1 ? totals : [])])].join(
    "\n",
  );
}

function verdictOf({ verdict, violations, violated }: Grade): string {
  if (verdict === "unknown") return "feasible";
  if (verdict === "better") return "better than the given optimum";
  if (verdict !== "infeasible") return verdict;
  return `infeasible: breaks ${violated.slice(0, 3).join(", ")}${violations > 3 ? ` and ${violations - 3} more` : ""}`;
}

function optimumOf(evaluation: Evaluation): string {
  const { status, sense, tolerance, exact } = evaluation;
  const [optimum, bound] = [exact?.optimum ?? evaluation.optimum, exact?.bound ?? evaluation.bound];
  if (status === "infeasible") return "none: the model is infeasible";
  if (status === "given") return `${optimum} (${sense}, given)`;
  if (status === "optimal") return `${optimum} (${sense}, proven${tolerance ? ` ${within(evaluation)}` : ""})`;
  return bound === null
    ? `unknown (${sense})`
    : `unknown, at ${sense === "max" ? "most" : "least"} ${bound} (${status})`;
}
