/**
 * The part of `npm run lint` that no rule of Biome's can state: folders import one way, in the order of the table in
 * docs/architecture.md, and an exported type's name has one meaning. It runs from the checkout's top folder.
 */
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const { dirname, join } = posix;
const TABLE = "docs/architecture.md";

const layers = Array.from(readFileSync(TABLE, "utf8").matchAll(/^\| `([\w/]+)\/` \|/gm), ([, folder]) => folder);
const layerOf = (file: string): number => layers.findIndex((folder) => file.startsWith(`${folder}/`));
const files = [...new Set(layers.map((folder) => folder.split("/")[0]))].flatMap((top) =>
  readdirSync(top, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(top, name)),
);

const faults: string[] = [];
/** For each folder, the others that it imports, each with a file that does. */
const imports = new Map<string, Map<string, string>>();
const homes = new Map<string, string>();

for (const file of files.filter((name) => name !== "src/index.ts")) {
  const text = readFileSync(file, "utf8");
  const own = imports.get(dirname(file)) ?? new Map<string, string>();
  imports.set(dirname(file), own);
  if (layerOf(file) < 0) faults.push(`${file}: its folder is not in the table of ${TABLE}`);
  for (const [, path] of text.matchAll(/(?:from |import\(?\s*)["`](\.[^"`]+)["`]/g)) {
    const target = join(dirname(file), path);
    const isAbove = layerOf(target) > layerOf(file) || layerOf(target) < 0;
    if (isAbove) faults.push(`${file}: imports ${target}, which is not earlier in the table of ${TABLE}`);
    else if (dirname(target) !== dirname(file)) own.set(dirname(target), file);
  }
  // The checker shares no code with the solver, so it declares again what the proof format names.
  if (file.startsWith("src/proof/checker/")) continue;
  for (const [, name] of text.matchAll(/^export (?:abstract )?(?:interface|class|type) (\w+)/gm)) {
    if (homes.has(name)) faults.push(`${file}: ${name} is also exported by ${homes.get(name)}`);
    homes.set(name, file);
  }
}

const finished = new Set<string>();
function findCycles(path: readonly string[]): void {
  const folder = path[path.length - 1];
  if (finished.has(folder)) return;
  for (const [next, file] of imports.get(folder) ?? []) {
    if (!path.includes(next)) findCycles([...path, next]);
    else faults.push(`${file}: folders import each other: ${[...path.slice(path.indexOf(next)), next].join(" -> ")}`);
  }
  finished.add(folder);
}
for (const folder of imports.keys()) findCycles([folder]);

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
