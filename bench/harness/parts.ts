/** Runs the named parts of a benchmark, or all of them if none is named. */
export function runParts(parts: Readonly<Record<string, () => void>>, names: readonly string[]): void {
  const known = Object.keys(parts);
  if (!names.every((name) => known.includes(name))) throw new Error(`the parts are ${known.join(", ")}`);
  for (const name of names.length > 0 ? names : known) {
    parts[name]();
    console.log();
  }
}
