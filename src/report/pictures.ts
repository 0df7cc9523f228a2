/** Pictures of a solution, as SVG and HTML that need no script. */

import type { ModelData, Variable } from "../model/data.js";
import { toNumber } from "../model/exact.js";
import { entriesIn } from "../model/exact-list.js";
import { asWritten } from "../model/interpret.js";
import { LINEAR } from "../model/polynomial.js";
import { pointOf, withoutComplements } from "../model/solution.js";
import type { Answer } from "../problems/answer.js";
import { type Html, html } from "./html.js";

const MOST_CELLS = 120;
const MOST_NAMES = 1000;

export function picturesOf(model: ModelData, solution: Readonly<Record<string, number>>, answer?: Answer): Html[] {
  if (answer?.kind === "job-shop") return [schedule(answer)];
  const values = pointOf(model, solution);
  return [...productMatrix(model, values), variableGrid(model, solution)];
}

/** Sorting the variables by value turns a good cut into two heavy blocks, and a good cluster into one. */
function productMatrix({ variables, objective }: ModelData, values: readonly number[]): Html[] {
  const isRaised = (i: number): boolean => values[i] > baseOf(variables[i]);
  const order = [...values.keys()].sort((i, j) => Number(isRaised(j)) - Number(isRaised(i)));
  const side = Math.min(MOST_CELLS, order.length);
  const cellOf = new Int32Array(order.length);
  for (const [rank, i] of order.entries()) cellOf[i] = Math.floor((rank * side) / order.length);
  const sums = new Float64Array(side * side);
  entriesIn(objective.coefficients).forEach((coefficient, t) => {
    const [i, j] = [objective.first[t], objective.second[t]];
    if (j === LINEAR || i === j) return;
    sums[cellOf[i] * side + cellOf[j]] += toNumber(coefficient);
    sums[cellOf[j] * side + cellOf[i]] += toNumber(coefficient);
  });
  const largest = sums.reduce((most, sum) => Math.max(most, Math.abs(sum)), 0);
  if (!(largest > 0 && largest < Infinity)) return [];
  const paths = new Map<number, string>();
  sums.forEach((sum, at) => {
    const shade = Math.sign(sum) * Math.ceil((5 * Math.abs(sum)) / largest);
    if (shade !== 0) paths.set(shade, `${paths.get(shade) ?? ""}M${at % side} ${Math.floor(at / side)}h1v1h-1z`);
  });
  const raised = order.filter(isRaised).length;
  const border = (raised * side) / order.length;
  const cells = [...paths].map(
    ([shade, path]) =>
      html`<path class="${shade > 0 ? "positive" : "negative"}" opacity="${Math.abs(shade) / 6}" d="${path}"/>`,
  );
  return [
    html`<section><h2>Products in the objective</h2>
<svg class="matrix" viewBox="0 0 ${side} ${side}" role="img" aria-label="The objective's matrix, sorted by the solution">
${cells}<path class="border" d="M${border} 0V${side}M0 ${border}H${side}"/></svg>
<p>The ${raised} variables ${whereRaised(variables)} come first. Orange is positive and blue negative.</p></section>`,
  ];
}

/** The value at which a variable is left unfilled. */
function baseOf({ lower, continuous }: Variable): number {
  return lower === -Infinity || continuous ? 0 : lower;
}

function variableGrid(model: ModelData, solution: Readonly<Record<string, number>>): Html {
  const variables = withoutComplements(asWritten(model).variables);
  const cells = variables.slice(0, MOST_NAMES).map((variable) => {
    const { name, lower, upper, spin, stated } = variable;
    const value = solution[name];
    const label = spin || (lower === 0 && upper === 1 && !stated) ? name : `${name} = ${value}`;
    return html`<li class="${value > baseOf(variable) ? "raised" : ""}" title="${name} = ${value}">${label}</li>`;
  });
  const shown = variables.length > MOST_NAMES ? `These are the first ${MOST_NAMES} of ${variables.length}.` : "";
  return html`<section><h2>Solution</h2><ul class="variables">${cells}</ul>
<p>Filled variables are ${whereRaised(variables)}. ${shown}</p></section>`;
}

function whereRaised(variables: readonly Variable[]): string {
  return variables.every(({ lower, upper, spin }) => spin || (lower >= 0 && upper <= 1 && lower < 1))
    ? "at 1"
    : `above their lower end${variables.some((variable) => baseOf(variable) !== variable.lower) ? ", or else above 0" : ""}`;
}

function schedule({ schedule, makespan }: Answer & { kind: "job-shop" }): Html {
  const [left, width, row] = [80, 900, 28];
  const scale = width / Math.max(1, makespan);
  const machines = [...new Set(schedule.flat().map(({ machine }) => machine))].sort((a, b) => a - b);
  const labels = machines.map((machine, at) => html`<text y="${at * row + 17}">machine ${machine}</text>`);
  const bars = schedule.map((job, j) =>
    job.map(
      ({ machine, start, duration }) =>
        html`<rect x="${left + start * scale}" y="${machines.indexOf(machine) * row}" width="${duration * scale}"
height="${row - 4}" fill="hsl(${(j * 137) % 360} 55% 60%)" stroke="white"><title>job ${j + 1}: ${start} to ${start + duration}</title></rect>`,
    ),
  );
  return html`<section class="wide"><h2>Schedule</h2>
<svg viewBox="0 0 ${left + width} ${machines.length * row}" role="img" aria-label="Gantt chart">${labels}${bars}</svg>
<p>Each job has one colour. Time runs from 0 to ${makespan}.</p></section>`;
}
