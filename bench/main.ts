/** `npm run bench -- TOPIC ...` runs `bench/TOPIC.ts`, which prints a Markdown table. The default topic is `speed`. */
import { readdirSync } from "node:fs";

const topics = readdirSync(new URL(".", import.meta.url))
  .filter((name) => name.endsWith(".js") && name !== "main.js")
  .map((name) => name.slice(0, -".js".length));
const args = process.argv.slice(2);
const topic = args.length === 0 || args[0].startsWith("-") ? "speed" : args.shift();

try {
  if (!topic || !topics.includes(topic)) throw new Error(`the topics are ${topics.join(", ")}`);
  const { run } = (await import(`./${topic}.js`)) as { run(args: string[]): Promise<void> };
  await run(args);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
