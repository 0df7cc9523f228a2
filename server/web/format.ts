/** Figures as the pages show them. */

const NONE = "–";

/** Every digit, since a rounded bound would not be one. */
export function figure(value: number | string | null | undefined): string {
  if (value === null || value === undefined) return NONE;
  const grouped = `${value}`.replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return grouped.replace("-", "−");
}

export function percent(gap: number | null | undefined): string {
  if (gap === null || gap === undefined) return NONE;
  return gap > 0 && gap < 1e-6 ? "< 0.0001%" : `${Number((100 * gap).toPrecision(3))}%`;
}

export function duration(seconds: number | undefined): string {
  if (seconds === undefined) return NONE;
  if (seconds < 100) return `${Number(seconds.toFixed(seconds < 1 ? 2 : 1))} s`;
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  const [large, small, units] =
    whole < 3600
      ? [Math.floor(whole / 60), whole % 60, ["min", "s"]]
      : [Math.floor(minutes / 60), minutes % 60, ["h", "min"]];
  return `${large} ${units[0]}${small ? ` ${small} ${units[1]}` : ""}`;
}

export function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB"][power]}`;
}

export function date(time: string | null): string {
  return time ? new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : NONE;
}

export function plural(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}
