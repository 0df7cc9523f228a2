/**
 * `npm run bench -- TOPIC ...` runs `bench/TOPIC.ts`, which prints a Markdown table. The default topic is `speed`.
 * With `--help` it prints the comment that opens that file.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../native/paths.js";

const SOURCES = join(PACKAGE_FOLDER, "bench");
const topics = readdirSync(SOURCES)
  .filter((name) => name.endsWith(".ts") && name !== "main.ts")
  .map((name) => name.slice(0, -".ts".length));
const args = process.argv.slice(2);
const named = args[0]?.startsWith("-") ? undefined : args.shift();
const topic = named ?? "speed";

try {
  if (!topics.includes(topic)) throw new Error(`the topics are ${topics.join(", ")}`);
  if (args.includes("--help")) {
    console.log(named ? helpFor(named) : `npm run bench -- TOPIC [--help]\n\nThe topics are ${topics.join(", ")}.`);
  } else {
    const { run } = (await import(`./${topic}.js`)) as { run(args: string[]): Promise<void> };
    await run(args);
  }
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

function helpFor(name: string): string {
  const [comment] = readFileSync(join(SOURCES, `${name}.ts`), "utf8").split("*/");
  return comment.replace(/^(\/\*\*| \*) ?/gm, "").trim();
}
