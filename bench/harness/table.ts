export type Cell = string | number;

/** Prints the head of a Markdown table, and returns what prints a row, so that rows appear as they are measured. */
export function startTable(head: readonly string[]): (row: readonly Cell[]) => void {
  const printRow = (row: readonly Cell[]): void => console.log(`| ${row.map(shown).join(" | ")} |`);
  printRow(head);
  console.log(`|${head.map((_, column) => (column === 0 ? "---" : "--:")).join("|")}|`);
  return printRow;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Fractions get three digits, and NaN stands for a figure that was not measured. */
function shown(cell: Cell): string {
  if (typeof cell === "string") return cell.replaceAll("|", "\\|");
  if (Number.isInteger(cell)) return String(cell);
  return Number.isNaN(cell) ? "-" : Math.abs(cell) >= 100 ? cell.toFixed(0) : cell.toPrecision(3);
}
